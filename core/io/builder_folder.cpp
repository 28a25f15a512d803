#include "core/io/builder_folder.h"

#include "core/base/ids.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

namespace reticule {

namespace {

enum class Holds : std::uint8_t { Tree, Sample, Other };

/// How a file's name goes on after that of the alignment. RAxML 8 has it before, and that ends in a dot.
struct Affix {
    std::string_view text;
    Holds holds = Holds::Other;
};

/// The better choice comes first.
constexpr auto affixes = std::to_array<Affix>({
    {".treefile", Holds::Tree},
    {".contree", Holds::Tree},
    {".raxml.support", Holds::Tree},
    {".raxml.supportFBP", Holds::Tree},
    {".raxml.supportTBE", Holds::Tree},
    {".raxml.bestTree", Holds::Tree},
    {".raxml.bestTreeCollapsed", Holds::Tree},
    {"RAxML_bipartitions.", Holds::Tree},
    {"RAxML_bipartitionsBranchLabels.", Holds::Tree},
    {"RAxML_bestTree.", Holds::Tree},
    {".ufboot", Holds::Sample},
    {".boottrees", Holds::Sample},
    {".raxml.bootstraps", Holds::Sample},
    {"RAxML_bootstrap.", Holds::Sample},
    {".raxml.mlTrees"},
    {".raxml.startTree"},
    {".raxml.bestModel"},
    {".raxml.log"},
    {".raxml.rba"},
    {".raxml.ckp"},
    {".raxml.reduced.phy"},
    {".raxml.lastTree.TMP"},
    {".raxml.bestPartitionTrees"},
    {".raxml.rfDistances"},
    {".bionj"},
    {".parstree"},
    {".iqtree"},
    {".log"},
    {".mldist"},
    {".ckp"},
    {".model"},
    {".splits.nex"},
    {".splits"},
    {".uniqueseq.phy"},
    {".best_scheme.nex"},
    {".best_model.nex"},
    {".best_scheme"},
    {".runtrees"},
    {".treels"},
    {".state"},
    {".sitelh"},
    {".rate"},
    {"RAxML_result."},
    {"RAxML_parsimonyTree."},
    {"RAxML_info."},
    {"RAxML_log."},
});

struct RunFile {
    std::string run; ///< The folder and the alignment.
    int affix = 0;
};

std::optional<RunFile> runFileOf(const std::string& path) {
    std::string name = baseNameOf(path);
    const std::string folder = path.substr(0, path.size() - name.size());
    if (name.ends_with(".gz")) name.erase(name.rfind('.'));
    for (int i = 0; i < sizeOf(affixes); ++i) {
        const std::string_view affix = affixes[i].text;
        if (name.size() <= affix.size()) continue;
        if (affix.ends_with('.') && name.starts_with(affix)) return RunFile{folder + name.substr(affix.size()), i};
        if (name.ends_with(affix)) return RunFile{folder + name.substr(0, name.size() - affix.size()), i};
    }
    return std::nullopt;
}

} // namespace

std::vector<BuilderRole> builderRoles(const std::vector<SourceFile>& files, bool replicates) {
    const Holds wanted = replicates ? Holds::Sample : Holds::Tree;
    const auto rankOf = [&](const RunFile& file) { return std::pair(affixes[file.affix].holds != wanted, file.affix); };
    std::vector<std::optional<RunFile>> found(files.size());
    std::map<std::string, int> chosen;
    for (int i = 0; i < sizeOf(files); ++i) {
        if (files[i].inFolder) found[i] = runFileOf(files[i].name);
        if (!found[i] || affixes[found[i]->affix].holds == Holds::Other) continue;
        int& best = chosen.emplace(found[i]->run, i).first->second;
        if (rankOf(*found[i]) < rankOf(*found[best])) best = i;
    }
    std::vector<BuilderRole> roles(files.size());
    for (int i = 0; i < sizeOf(files); ++i) {
        // A file that has the run's own name is its alignment.
        const auto run = chosen.find(found[i] ? found[i]->run : files[i].name);
        if (run != chosen.end()) roles[i] = {baseNameOf(run->first), run->second == i};
    }
    return roles;
}

} // namespace reticule
