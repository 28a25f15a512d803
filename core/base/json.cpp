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

std::string& JsonRow::valueOf(std::string_view key) {
    const auto found = std::ranges::find(fields_, key, &Field::key);
    std::string& value = found != fields_.end() ? found->value : fields_.emplace_back(Field{key}).value;
    value.clear();
    return value;
}

void JsonRow::setText(std::string_view key, std::string_view text) {
    const auto isPlain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    std::string& value = valueOf(key);
    if (!std::ranges::all_of(text, isPlain)) {
        value = jsonText(text);
        return;
    }
    value += '"';
    value += text;
    value += '"';
}

void JsonRow::setNumber(std::string_view key, double number) {
    constexpr double smallBelow = 1e9;
    if (!(std::abs(number) < smallBelow) || number != static_cast<int>(number))
        return setWord(key, jsonNumber(number).dump());
    std::array<char, 16> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<int>(number)).ptr;
    setWord(key, {digits.data(), end});
}

void JsonRow::setWord(std::string_view key, std::string_view word) { valueOf(key) += word; }

void JsonRow::erase(std::string_view key) {
    if (const auto found = std::ranges::find(fields_, key, &Field::key); found != fields_.end()) fields_.erase(found);
}

void JsonRow::appendTo(std::string& text) const {
    text += '{';
    for (const Field& field : fields_) {
        if (&field != fields_.data()) text += ',';
        text += '"';
        text += field.key;
        text += '"';
        text += ':';
        text += field.value;
    }
    text += '}';
}

JsonPieces jsonArrayOf(int count, const std::function<void(int, JsonRow&)>& fill) {
    constexpr int elementsEach = 10'000;
    JsonPieces pieces(1 + count / elementsEach);
    inParallel(sizeOf(pieces), 0, {}, {}, [&](int piece) {
        std::string text = piece == 0 ? "[" : "";
        JsonRow element;
        for (int i = piece * elementsEach; i < std::min(count, (piece + 1) * elementsEach); ++i) {
            fill(i, element);
            text += i == 0 ? "\n  " : ",\n  ";
            element.appendTo(text);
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
