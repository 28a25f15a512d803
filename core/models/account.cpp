#include "core/models/account.h"

#include "core/base/text.h"

namespace reticule {

std::vector<std::string> Account::caveatTexts() const {
    std::vector<std::string> texts;
    texts.reserve(caveats.size());
    for (const Caveat& caveat : caveats) texts.push_back(caveat.text);
    return texts;
}

std::vector<std::string> Account::warnings() const {
    std::vector<std::string> texts;
    for (const Caveat& caveat : caveats)
        if (caveat.kind->warns) texts.push_back(caveat.text);
    return texts;
}

std::string Account::methods() const {
    std::vector<std::string> sentences = caveatTexts();
    sentences.insert(sentences.begin(), method);
    return joined(sentences, " ");
}

} // namespace reticule
