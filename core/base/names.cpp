#include "core/base/names.h"

#include "core/base/text.h"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <utf8proc.h>

namespace reticule {

namespace {

utf8proc_int32_t dashAsHyphen(utf8proc_int32_t code, void* /*data*/) {
    constexpr utf8proc_int32_t minusSign = 0x2212;
    return code == minusSign || utf8proc_category(code) == UTF8PROC_CATEGORY_PD ? '-' : code;
}

bool isWholeNumber(std::string_view text) { return !text.empty() && std::ranges::all_of(text, isDigit); }

/// One number, or several between slashes, of which some may be missing.
bool isSupport(std::string_view text) {
    const auto isValue = [](std::string_view part) {
        if (part.ends_with('%')) part.remove_suffix(1);
        return parseNumber(part) || part == "-" || part == "*" || part == "NA";
    };
    return std::ranges::all_of(splitAt(text, "/"), isValue);
}

} // namespace

std::string composed(std::string_view name) {
    const auto isAscii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
    if (std::ranges::all_of(name, isAscii)) return std::string(name);
    utf8proc_uint8_t* bytes = nullptr;
    const utf8proc_ssize_t size = utf8proc_map_custom(reinterpret_cast<const utf8proc_uint8_t*>(name.data()),
                                                      static_cast<utf8proc_ssize_t>(name.size()), &bytes,
                                                      UTF8PROC_COMPOSE, dashAsHyphen, nullptr);
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
    if (size < 0) return std::string(name); // a flag's value need not be UTF-8
    return {bytes, bytes + size};
}

std::string loosened(std::string_view name) {
    std::string out = folded(name);
    std::ranges::replace_if(
        out, [](char c) { return c == '.' || c == '-'; }, '_');
    return out;
}

std::string_view withoutAdditions(std::string_view name) {
    if (name.size() > 1 && (name.ends_with('*') || name.ends_with('+'))) name.remove_suffix(1);
    const std::size_t id = name.rfind("ott");
    if (id == std::string_view::npos || id < 2 || isLetterOrDigit(name[id - 1]) || !isWholeNumber(name.substr(id + 3)))
        return name;
    name = name.substr(0, id - 1);
    // Open Tree tells homonyms apart as in "Morus (genus in Archaeplastida)".
    const std::size_t bracket = name.find('(');
    return name.ends_with(')') && bracket != std::string_view::npos && bracket > 1 ? name.substr(0, bracket - 1) : name;
}

std::optional<double> supportIn(std::string_view label) {
    label = label.substr(0, label.find(':'));
    if (label.ends_with('%')) label.remove_suffix(1);
    const std::size_t afterSlash = label.rfind('/') + 1; // 0 if there is none
    return parseNumber(label.substr(afterSlash));
}

std::string_view cladeNameIn(std::string_view label) {
    const std::size_t colon = label.find(':');
    if (colon != std::string_view::npos && isSupport(label.substr(0, colon))) label.remove_prefix(colon + 1);
    label = trimmed(label);
    if (isSupport(label)) return {};
    // Those of ASTRAL and NHX, GRAMPA's serial numbers, and the fossil bounds of MCMCTree.
    const bool isAnnotation = label.find('=') != std::string_view::npos || label.find_first_of("[<>@&{") == 0 ||
                              (label.ends_with(')') && label.find('(') <= 2);
    return isAnnotation || label.starts_with("mrcaott") ? std::string_view() : label;
}

} // namespace reticule
