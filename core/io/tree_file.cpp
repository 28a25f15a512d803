#include "core/io/tree_file.h"

#include "core/base/text.h"
#include "core/io/newick_file.h"
#include "core/io/nexus_reader.h"
#include "core/io/sample_file.h"
#include "core/io/xml.h"

namespace reticule {
namespace {

TreeFile readXml(const SourceFile& file, Nodes nodes) {
    pugi::xml_document document;
    xml::load(document, file);
    const pugi::xml_node root = document.document_element();
    TreeFile out{.format = xml::nameOf(root).starts_with("rec") ? "recPhyloXML" : "phyloXML"};
    const auto addTreesOf = [&](const pugi::xml_node& holder) {
        for (const pugi::xml_node& phylogeny : xml::children(holder, "phylogeny")) {
            ParsedTree tree = xml::readPhylogeny(phylogeny, file);
            // A reconciliation has a root, whatever its attribute says.
            const pugi::xml_attribute rooted = phylogeny.attribute("rooted");
            tree.markedUnrooted = holder == root && !rooted.as_bool(true);
            out.add({.tree = std::move(tree), .isSpeciesTree = xml::nameOf(holder) == "spTree"}, nodes);
        }
    };
    addTreesOf(root);
    for (const pugi::xml_node& holder : root.children()) addTreesOf(holder);
    return out;
}

} // namespace

Format formatOf(const SourceFile& file) {
    const std::string_view start = trimmed(*file.text).substr(0, 6);
    if (folded(start) == "#nexus") return Format::Nexus;
    return start.starts_with('<') ? Format::Xml : start.starts_with('{') ? Format::Study : Format::Newick;
}

TreeFile readTrees(const SourceFile& file, Nodes nodes) {
    const std::string_view text = trimmed(*file.text);
    if (text.empty()) throw NoTree({file.name}, "The file is empty. Check that the program that wrote it finished.");
    if (text.starts_with("{\\rtf")) throw NoTree({file.name}, "This is rich text. Save it as plain text.");
    if (text.find("reconciled G-s:") != std::string_view::npos)
        throw Refusal({file.name}, "This is a result of ALE, whose trees are draws of one reconciled family. Give the "
                                   ".ale file as the genes, or draw ALE's recPhyloXML.");
    if (isAle(file)) return {.format = "ALE", .trees = {{.tree = amalgamationOf(readAle(file))}}};
    const Format format = formatOf(file);
    if (format == Format::Study)
        throw NoTree({file.name}, "This is JSON, not a tree. Open a study in the window or with `reticule draw`.");
    TreeFile out = format == Format::Xml     ? readXml(file, nodes)
                   : format == Format::Nexus ? readNexus(file, nodes)
                                             : readNewick(file, nodes);
    if (out.trees.empty())
        throw NoTree({file.name},
                     text.starts_with('>')
                         ? "This is a FASTA file of sequences, not a tree. Build a tree from it first, with IQ-TREE or "
                           "RAxML for example."
                         : "The file holds no tree. Give a tree in Newick, Nexus or phyloXML, such as ((A,B),C);");
    if (out.brokenCount == sizeOf(out.trees) || out.brokenCount >= 100)
        for (const TreeEntry& entry : out.trees)
            if (entry.broken) throw Refusal(*entry.broken);
    return out;
}

} // namespace reticule
