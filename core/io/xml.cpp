// phyloXML: Han & Zmasek 2009, BMC Bioinformatics 10:356.
#include "core/io/xml.h"

#include "core/base/ids.h"
#include "core/base/text.h"
#include "core/io/tree_file.h"

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>

namespace reticule::xml {
namespace {

ParsedNode readClade(const pugi::xml_node& clade, bool isLeaf) {
    ParsedNode node{.label = textOf(clade, "name")};
    const pugi::xml_node taxonomy = child(clade, "taxonomy");
    const pugi::xml_node leafEvent = child(child(clade, "eventsRec"), "leaf");
    for (const std::string& name :
         {textOf(taxonomy, "scientific_name"), textOf(taxonomy, "code"), textOf(taxonomy, "common_name"),
          cleaned(leafEvent.attribute("speciesLocation").value())})
        if (!name.empty()) node.species.push_back(name);
    const std::string species = node.species.empty() ? "" : node.species[0];
    for (const std::string& name :
         {cleaned(leafEvent.attribute("geneName").value()), textOf(child(clade, "sequence"), "name"), species})
        if (node.label.empty()) node.label = name;
    if (isLeaf && !child(child(clade, "eventsRec"), "loss").empty()) node.label += lostSuffix;
    node.quotedBytes = static_cast<int>(node.label.size());
    node.length = parseNumber(clade.attribute("branch_length").empty() ? textOf(clade, "branch_length")
                                                                       : clade.attribute("branch_length").value());
    node.support = parseNumber(textOf(clade, "confidence"));
    return node;
}

} // namespace

void load(pugi::xml_document& document, const SourceFile& file) {
    const pugi::xml_parse_result result =
        document.load_buffer(file.text->data(), file.text->size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
        throw Refusal(file.positionOf(static_cast<std::size_t>(result.offset)),
                      concat("The XML is not well formed: ", result.description(),
                             ". Mend the tag here, or check that the file is whole."));
}

std::string_view nameOf(const pugi::xml_node& node) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children(const pugi::xml_node& node, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node& each : node.children())
        if (nameOf(each) == name) found.push_back(each);
    return found;
}

pugi::xml_node child(const pugi::xml_node& node, std::string_view name) {
    return node.find_child([&](const pugi::xml_node& each) { return nameOf(each) == name; });
}

std::string cleaned(std::string_view text) {
    std::u32string codes = boost::locale::conv::utf_to_utf<char32_t>(text.data(), text.data() + text.size());
    std::ranges::replace_if(
        codes, [](char32_t code) { return code < U' ' || code == 0xFFFE || code == 0xFFFF; }, U' ');
    return std::string(trimmed(boost::locale::conv::utf_to_utf<char>(codes)));
}

std::string textOf(const pugi::xml_node& node, std::string_view childName) {
    return cleaned(child(node, childName).text().get());
}

ParsedTree readPhylogeny(const pugi::xml_node& phylogeny, const SourceFile& file) {
    ParsedTree tree{.name = textOf(phylogeny, "name"), .position = {file.name}};
    if (child(phylogeny, "clade").empty())
        throw Refusal(file.positionOf(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, phylogeny.offset_debug()))),
                      "This <phylogeny> has no <clade>. Remove it, or export the tree again.");
    // Visiting the last child first and then reversing puts children before parents, in file order.
    std::vector<std::pair<pugi::xml_node, int>> stack{{child(phylogeny, "clade"), -1}};
    for (int leaves = 0; !stack.empty();) {
        const auto [clade, parent] = stack.back();
        stack.pop_back();
        const std::vector<pugi::xml_node> below = children(clade, "clade");
        for (const pugi::xml_node& each : below) stack.emplace_back(each, sizeOf(tree.nodes));
        tree.nodes.push_back(readClade(clade, below.empty()));
        tree.nodes.back().parent = parent;
        if (below.empty()) ++leaves;
        if (leaves > maxLeaves)
            throw TooLarge(tree.position, concat("A tree has more than ", counted(maxLeaves, "leaf", "leaves"),
                                                 ", which is the limit. Split it."));
    }
    std::ranges::reverse(tree.nodes);
    for (ParsedNode& node : tree.nodes)
        if (node.parent >= 0) node.parent = sizeOf(tree.nodes) - 1 - node.parent;
    return tree;
}

} // namespace reticule::xml
