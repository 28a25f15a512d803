#include "core/models/questions.h"

#include <array>

namespace reticule {

namespace {

enum Topic : std::uint8_t { Copies, Parents, Discordance, AnyRoute, KnownRoutes };
constexpr std::array topicWords{"Where were genes duplicated and lost?", "Which parent of a hybrid gave the family?",
                                "Why do single-copy loci disagree?", "Where did genes move?",
                                "Did genes use the network's arcs?"};

Topic topicOf(const Model& model) {
    if (model.transfers == Transfers::Anywhere) return AnyRoute;
    if (model.transfers == Transfers::AlongArcs) return KnownRoutes;
    if (!model.has(Event::Loss)) return Discordance;
    return model.switching ? Parents : Copies;
}

} // namespace

std::vector<Question> questions() {
    std::vector<Question> all;
    all.reserve(topicWords.size());
    for (const char* words : topicWords) all.push_back({words});
    for (const Model& model : models()) all[topicOf(model)].models.push_back(&model);
    std::erase_if(all, [](const Question& question) { return question.models.empty(); });
    return all;
}

} // namespace reticule
