#include "core/io/scanner.h"

#include "core/base/text.h"

#include <algorithm>

namespace reticule {

bool Scanner::take(char c) {
    if (peek() != c) return false;
    ++at_;
    return true;
}

int Scanner::line() {
    if (at_ < countedTo_) {
        countedTo_ = 0;
        line_ = 1;
    }
    line_ += static_cast<int>(std::ranges::count(text_.substr(countedTo_, at_ - countedTo_), '\n'));
    countedTo_ = at_;
    return line_;
}

void Scanner::skipSpace(bool acrossLines) {
    while (isSpace(peek()) && (acrossLines || peek() != '\n')) ++at_;
}

void Scanner::skipSpaceAndComments() {
    for (skipSpace(); peek() == '['; skipSpace()) takeComment();
}

std::string_view Scanner::takeComment() {
    const std::size_t start = at_;
    for (int depth = 0; !atEnd();) {
        if (peek() == '[') ++depth;
        if (peek() == ']') --depth;
        ++at_;
        if (depth == 0) return text_.substr(start + 1, at_ - start - 2);
    }
    refuse("This comment never closes. Add the missing ].", start);
}

std::string Scanner::takeQuoted() {
    const std::size_t start = at_;
    const char quote = text_[at_];
    ++at_;
    std::string out;
    while (!atEnd() && peek() != '\n') {
        const char c = text_[at_];
        ++at_;
        if (c == quote && !take(quote)) return out; // a doubled quote stands for one
        out += c;
    }
    refuse(concat("This quote never closes. Add the missing ", quote, " after the name."), start);
}

std::string_view Scanner::takeUntil(std::string_view stops) {
    const std::string_view taken = rest().substr(0, rest().find_first_of(stops));
    at_ += taken.size();
    return taken;
}

} // namespace reticule
