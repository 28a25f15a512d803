#include "core/base/text.h"
#include "core/io/recphyloxml.h"
#include "core/io/recphyloxml_species.h"

#include <set>
#include <sstream>

namespace reticule {
namespace {

std::set<int> speciesTreesOf(const pugi::xml_document& document, const SourceFile& file,
                             recphylo::TreeNumbers& numbers) {
    std::set<int> trees;
    for (const pugi::xml_node& phylogeny : recphylo::phylogeniesIn(document, "spTree"))
        trees.insert(numbers.of(xml::readPhylogeny(phylogeny, file)));
    return trees;
}

/// A family with no name takes its file's.
void addFamily(pugi::xml_node all, const pugi::xml_node& phylogeny, const SourceFile& file) {
    pugi::xml_node copy = all.append_child("recGeneTree").append_copy(phylogeny);
    if (xml::textOf(copy, "name").empty()) copy.prepend_child("name").text() = stemOf(file.name).c_str();
}

} // namespace

SourceFile joinRecPhyloXml(const std::vector<SourceFile>& files) {
    pugi::xml_document joined;
    pugi::xml_node all = joined.append_child("recPhylo");
    recphylo::TreeNumbers numbers;
    std::set<int> species;
    for (const SourceFile& file : files) {
        readRecPhyloXml(file); // so that a fault is told with its own file and line
        pugi::xml_document document;
        xml::load(document, file);
        const std::set<int> own = speciesTreesOf(document, file, numbers);
        if (species.empty()) {
            species = own;
            for (const pugi::xml_node& phylogeny : recphylo::phylogeniesIn(document, "spTree"))
                all.append_child("spTree").append_copy(phylogeny);
        } else if (own != species) {
            throw Refusal({file.name}, concat("Its species tree is not that of ", inQuotes(stemOf(files[0].name)),
                                              ". Open files of one run together, and others one at a time."));
        }
        for (const pugi::xml_node& phylogeny : recphylo::phylogeniesIn(document, "recGeneTree"))
            addFamily(all, phylogeny, file);
    }
    std::ostringstream out;
    joined.save(out, "");
    return decode(counted(sizeOf(files), "reconciliation"), out.view());
}

} // namespace reticule
