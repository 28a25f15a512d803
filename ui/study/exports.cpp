#include "ui/study/exports.h"

#include "core/io/graph_writer.h"
#include "core/io/newick_writer.h"
#include "core/io/result_json.h"
#include "core/io/tables.h"
#include "core/layout/analyses/overview_figure.h"
#include "core/layout/captions.h"
#include "core/layout/gene_tree_figure.h"
#include "core/phylo/displayed_tree.h"
#include "ui/render/export.h"
#include "ui/render/figures.h"
#include "ui/render/painter.h"

#include <algorithm>
#include <cmath>

namespace reticule {
namespace {

using DrawingPtr = std::shared_ptr<const Drawing>;

Switching switchingOf(const Scene& scene) { return scene.result ? scene.result->switching : Switching(); }
GeneTree originalOf(const Scene& scene) { return scene.result ? scene.result->request.family->tree : GeneTree(); }

void addFamilyExports(std::vector<Exportable>& all, const ScenePtr& scene) {
    all[0].texts.push_back({"recPhyloXML", "xml", [=](const Progress&) {
                                return writeRecPhyloXml(scene->network(), switchingOf(*scene),
                                                        {{scene->entry()->name, *scene->history()}});
                            }});
    if (scene->result)
        all[0].texts.push_back({"JSON", "json", [=](const Progress&) {
                                    return resultJson(scene->result->request.settings, scene->data->matchingSummary,
                                                      scene->data->warnings,
                                                      {familyJson(*scene->result, *scene->chosen, nullptr)});
                                }});
    if (scene->result && scene->result->isCounted())
        all.push_back(
            {"Reconciliation graph",
             "graph",
             [=](const Progress& progress) {
                 return std::make_shared<const Drawing>(
                     compactGraphOf(*scene->result, *scene->history(), scene->conditionCount(), progress));
             },
             {{"DOT, the whole graph", "dot",
               [=](const Progress&) { return writeDot(scene->result->histories->graph(), scene->network()); }},
              {"SIF, the whole graph", "sif",
               [=](const Progress&) { return writeSif(scene->result->histories->graph(), scene->network()); }}}});
    all.push_back(
        {"Gene tree",
         "gene-tree",
         [=](const Progress&) {
             const GeneTreeSubject subject{
                 scene->network(),
                 *scene->history(),
                 scene->result.get(),
                 nullptr,
                 noGene,
                 scene->result ? captionOf(*scene->result, *scene->chosen, scene->conditionCount()) : Caption()};
             return std::make_shared<const Drawing>(
                 drawGeneTree(subject, scene->state.figure, measureIn(scene->state.figure.fontFamily)));
         },
         {{"Newick", "nwk", [=](const Progress&) { return writeGeneTree(*scene->history(), originalOf(*scene)); }},
          {"NHX", "nhx",
           [=](const Progress&) { return writeNhx(*scene->history(), originalOf(*scene), scene->network()); }}}});
    if (scene->result && scene->result->model().switching)
        all.push_back({"Displayed tree",
                       "displayed-tree",
                       {},
                       {{"Newick", "nwk", [=](const Progress&) {
                             return writeNetwork(displayedTree(scene->network(), switchingOf(*scene)).tree);
                         }}}});
    if (scene->result)
        all.push_back({"Events", "events", {}, {{"TSV", "tsv", [=](const Progress&) {
                                                     return eventsHeader() +
                                                            eventsRows(*scene->result, *scene->history());
                                                 }}}});
    all.push_back({"Orthologs", "orthologs", {}, {{"TSV", "tsv", [=](const Progress& progress) {
                                                       return orthologsHeader() +
                                                              orthologsRows(scene->entry()->name, *scene->history(),
                                                                            scene->network(), progress);
                                                   }}}});
}

Exportable overviewExport(const ScenePtr& scene) {
    const Batch batch = batchOf(scene->state, *scene->data);
    return {"Overview",
            "overview",
            [=](const Progress& progress) {
                const FigureOptions& options = scene->state.figure;
                return std::make_shared<const Drawing>(drawOverview(overviewOf(batch, progress), *batch.species,
                                                                    batch.settings, options,
                                                                    measureIn(options.fontFamily))
                                                           .drawing);
            },
            {{"TSV", "tsv",
              [=](const Progress& progress) { return overviewTable(overviewOf(batch, progress), scene->network()); }}}};
}

} // namespace

std::vector<Exportable> exportablesOf(const ScenePtr& scene, const std::map<QString, DrawingPtr>& showing) {
    std::vector<Exportable> all;
    if (!scene->figure) return all;
    all.push_back(
        {"History", "history", [=](const Progress&) { return DrawingPtr(scene->figure, &scene->figure->drawing); }});
    if (scene->chosen && scene->entry() != nullptr) addFamilyExports(all, scene);
    if (!scene->state.inputs.genes.empty()) all.push_back(overviewExport(scene));
    for (const auto& [title, drawing] : showing) {
        auto found = std::ranges::find(all, title, &Exportable::title);
        if (found == all.end()) found = all.insert(found, {title, title.toLower().replace(' ', '-')});
        found->figure = [shown = drawing](const Progress&) { return shown; };
    }
    return all;
}

Scene withPrintableText(const Scene& scene, double widthMm, const Progress& progress) {
    // Larger text widens the figure, so it takes a few rounds.
    for (Scene tried = scene;;) {
        const double points = smallestPoints(tried.figure->drawing, widthMm);
        if (points >= leastReadablePoints) return tried;
        StudyState state = tried.state;
        FigureOptions& figure = state.figure;
        if (std::min(figure.geneSize, figure.speciesSize) >= mostTextSize)
            throw Refusal("Even the largest text is under 6 pt at this width. In the Figure tab, leave out gene names "
                          "or empty species, or fold clades; or print it wider.");
        const double least =
            std::ceil(2 * std::min(figure.geneSize, figure.speciesSize) * leastReadablePoints / points) / 2;
        for (double* size : {&figure.geneSize, &figure.speciesSize})
            *size = std::min(std::max(*size, least), mostTextSize);
        tried = buildScene(state, tried, progress);
    }
}

} // namespace reticule
