#include "app/outputs.h"

#include "app/console.h"
#include "core/base/text.h"

namespace reticule::cli {

std::vector<Output> outputsOf(const ExportPaths& paths, Export::Scope scope) {
    std::vector<Output> outputs;
    for (const auto& [flag, path] : paths) {
        if (path.empty()) continue;
        std::vector<const Export*> rows;
        std::vector<std::string> suffixes;
        for (const Export& row : exportTable()) {
            if (row.flag != flag || row.scope != scope) continue;
            rows.push_back(&row);
            suffixes.emplace_back(row.suffix);
        }
        const std::string suffix = folded(path.substr(path.rfind('.') + 1));
        const auto chosen = rows.size() == 1 ? rows.begin() : std::ranges::find(rows, suffix, &Export::suffix);
        if (chosen == rows.end())
            throw WrongUsage(concat(flag, ": the file's name must end in one of .", joined(suffixes, ", ."), "."));
        outputs.push_back({*chosen, path});
    }
    return outputs;
}

void prepareOutputs(const std::vector<Output>& outputs, const Settings& settings, const Network& network) {
    for (const auto& [what, path] : outputs) {
        const std::string obstacle = what->whyNot != nullptr ? what->whyNot(settings, network) : "";
        if (!obstacle.empty() && what->misuse) throw WrongUsage(concat(what->flag, ": ", obstacle));
        if (!obstacle.empty()) throw Refusal(concat(what->format, " cannot be written. ", obstacle));
        if (what->figure != nullptr || what->holdsFigures) startFigures();
    }
}

void writeAlone(const Export& what, const std::string& path, const ExportSubject& subject, const FigureFlags& figure,
                const Progress& progress) {
    if (what.figure != nullptr)
        return writeDrawing(path, what.figure(subject, progress), what.figureFormat, figure.paper());
    std::vector<std::string> warnings;
    writeOutput(path, what.text(subject, progress, &warnings));
    for (const std::string& warning : warnings) sayOnce("Warning: " + warning);
}

} // namespace reticule::cli
