#include "core/base/json.h"

#include "core/base/ids.h"
#include "core/base/invariant.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace reticule {

Json jsonNumber(double value) {
    constexpr double exactBelow = 9e15;
    const bool isWhole = value == std::floor(value) && std::abs(value) < exactBelow;
    return isWhole ? Json(std::llround(value)) : Json(value);
}

Json jsonCost(Cost cost) {
    return cost % unitCost == 0 ? Json(cost / unitCost) : Json(static_cast<double>(cost) / unitCost);
}

std::string jsonText(const Json& value) { return value.dump(1, ' ', false, Json::error_handler_t::replace); }

char* JsonRow::addKey(std::string_view key, std::size_t bytes) {
    constexpr std::size_t punctuation = 4;
    const std::size_t start = text_.size();
    text_.resize(start + key.size() + punctuation + bytes);
    char* next = text_.data() + start;
    *next++ = std::exchange(isEmpty_, false) ? '{' : ',';
    *next++ = '"';
    next = std::ranges::copy(key, next).out;
    *next++ = '"';
    *next++ = ':';
    return next;
}

void JsonRow::addText(std::string_view key, std::string_view text) {
    const auto isPlain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    if (!std::ranges::all_of(text, isPlain)) return addWord(key, jsonText(text));
    char* next = addKey(key, text.size() + 2);
    *next++ = '"';
    *std::ranges::copy(text, next).out = '"';
}

void JsonRow::addNumber(std::string_view key, double number) {
    constexpr double smallBelow = 1e9;
    if (!(std::abs(number) < smallBelow) || number != static_cast<int>(number))
        return addWord(key, jsonNumber(number).dump());
    std::array<char, 16> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<int>(number)).ptr;
    addWord(key, {digits.data(), end});
}

void JsonRow::addWord(std::string_view key, std::string_view word) {
    std::ranges::copy(word, addKey(key, word.size()));
}

void JsonRow::close() { text_ += isEmpty_ ? "{}" : "}"; }

JsonPieces jsonArrayOf(int count, const std::function<void(int, JsonRow&)>& fill) {
    constexpr int elementsEach = 10'000;
    constexpr std::size_t usualBytes = 80;
    JsonPieces pieces(1 + count / elementsEach);
    inParallel(sizeOf(pieces), 0, {}, {}, [&](int piece) {
        std::string text = piece == 0 ? "[" : "";
        const int first = piece * elementsEach;
        const int end = std::min(count, first + elementsEach);
        text.reserve(usualBytes * (end - first));
        for (int i = first; i < end; ++i) {
            text += i == 0 ? "\n  " : ",\n  ";
            JsonRow element(text);
            fill(i, element);
            element.close();
        }
        pieces[piece] = std::move(text);
    });
    pieces.emplace_back("]");
    return pieces;
}

JsonPieces jsonArrayOf(std::vector<std::string> elements) {
    JsonPieces pieces{"[\n"};
    for (std::string& element : elements) {
        if (pieces.size() > 1) pieces.emplace_back(",\n");
        pieces.push_back(std::move(element));
    }
    pieces.emplace_back("]");
    return pieces;
}

std::string jsonText(const Json& object, const std::vector<std::pair<std::string_view, const JsonPieces*>>& arrays) {
    constexpr std::string_view end = "\n}";
    constexpr std::size_t roomForKeys = 256;
    std::string text = jsonText(object);
    INVARIANT(text.ends_with(end));
    text.resize(text.size() - end.size());
    std::size_t bytes = text.size() + roomForKeys;
    for (const auto& [key, pieces] : arrays)
        for (const std::string& piece : *pieces) bytes += piece.size();
    text.reserve(bytes);
    for (const auto& [key, pieces] : arrays) {
        text.append(",\n ").append(jsonText(key)).append(": ");
        for (const std::string& piece : *pieces) text += piece;
    }
    text += end;
    return text;
}

} // namespace reticule
