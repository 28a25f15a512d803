#include "core/io/tree_file.h"

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace reticule {

namespace {

// The number of nodes, and for each its parent, a byte that says which other fields it has, and those.
constexpr unsigned hasLabel = 1;
constexpr unsigned hasQuotes = 2;
constexpr unsigned hasSpecies = 4;
constexpr unsigned hasLength = 8;
constexpr unsigned hasSupport = 16;
constexpr unsigned hasGamma = 32;

class Packer {
public:
    template <class Number> void put(Number number) {
        bytes_.append(reinterpret_cast<const char*>(&number), sizeof number);
    }

    void putText(const std::string& text) {
        put(sizeOf(text));
        bytes_ += text;
    }

    void putNode(const ParsedNode& node) {
        const unsigned fields = (node.label.empty() ? 0 : hasLabel) | (node.quotedBytes == 0 ? 0 : hasQuotes) |
                                (node.species.empty() ? 0 : hasSpecies) | (node.length ? hasLength : 0) |
                                (node.support ? hasSupport : 0) | (node.gamma ? hasGamma : 0);
        put(node.parent);
        put(static_cast<std::uint8_t>(fields));
        if (!node.label.empty()) putText(node.label);
        if (node.quotedBytes != 0) put(node.quotedBytes);
        if (!node.species.empty()) put(sizeOf(node.species));
        for (const std::string& name : node.species) putText(name);
        if (node.length) put(*node.length);
        if (node.support) put(*node.support);
        if (node.gamma) put(*node.gamma);
    }

    const std::string& bytes() const { return bytes_; }

private:
    std::string bytes_;
};

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : bytes_(bytes) {}

    template <class Number> Number take() {
        Number number{};
        std::memcpy(&number, bytes_.data(), sizeof number);
        bytes_.remove_prefix(sizeof number);
        return number;
    }

    std::string_view takeText() {
        const int size = take<int>();
        const std::string_view text = bytes_.substr(0, size);
        bytes_.remove_prefix(size);
        return text;
    }

    void takeNode(ParsedNode& node) {
        node.parent = take<int>();
        const unsigned fields = take<std::uint8_t>();
        if ((fields & hasLabel) != 0) node.label = takeText();
        if ((fields & hasQuotes) != 0) node.quotedBytes = take<int>();
        if ((fields & hasSpecies) != 0) node.species.resize(take<int>());
        for (std::string& name : node.species) name = takeText();
        if ((fields & hasLength) != 0) node.length = take<double>();
        if ((fields & hasSupport) != 0) node.support = take<double>();
        if ((fields & hasGamma) != 0) node.gamma = take<double>();
    }

private:
    std::string_view bytes_;
};

} // namespace

void TreeEntry::pack() {
    if (tree.nodes.empty()) return;
    Packer packer;
    packer.put(sizeOf(tree.nodes));
    for (const ParsedNode& node : tree.nodes) packer.putNode(node);
    packedNodes = packer.bytes(); // a copy has no spare room
    tree.nodes = std::vector<ParsedNode>();
}

ParsedTree TreeEntry::unpacked() const {
    ParsedTree whole = tree;
    if (packedNodes.empty()) return whole;
    Unpacker unpacker(packedNodes);
    whole.nodes.resize(unpacker.take<int>());
    for (ParsedNode& node : whole.nodes) unpacker.takeNode(node);
    return whole;
}

} // namespace reticule
