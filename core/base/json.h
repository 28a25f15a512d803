#pragma once

#include "core/base/costs.h"

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace reticule {

using Json = nlohmann::ordered_json;

/// A whole number is written without a point.
Json jsonNumber(double value);
Json jsonCost(Cost cost);

/// Indented. Bytes that are no UTF-8 are replaced.
std::string jsonText(const Json& value);

// Histories run to millions of nodes, which as one value would take ten times the memory of their text. These put
// together what the library has written piece by piece.

/// An array's text, in pieces.
using JsonPieces = std::vector<std::string>;

/// An object of plain values, on one line. It is written several times as fast as a `Json`.
class JsonRow {
public:
    /// It is appended to `text`. Keys are plain words, each given once.
    explicit JsonRow(std::string& text) : text_(text) {}

    void addText(std::string_view key, std::string_view text);
    void addNumber(std::string_view key, double number);
    /// For true, false and null.
    void addWord(std::string_view key, std::string_view word);
    void close();

private:
    /// With room for a value of that many bytes, which goes where this points.
    char* addKey(std::string_view key, std::size_t bytes);

    std::string& text_;
    bool isEmpty_ = true;
};

/// `fill(i, element)` makes each element. A long array is written on all cores.
JsonPieces jsonArrayOf(int count, const std::function<void(int, JsonRow&)>& fill);
/// Of texts that are written already.
JsonPieces jsonArrayOf(std::vector<std::string> elements);
/// The text of an object that is not empty, with arrays as its last keys.
std::string jsonText(const Json& object, const std::vector<std::pair<std::string_view, const JsonPieces*>>& arrays);

} // namespace reticule
