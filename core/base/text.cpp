#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <locale>
#include <sstream>

namespace reticule {
namespace {

// UTF-8: a character of two bytes is 110xxxxx 10xxxxxx.
constexpr unsigned twoByteLead = 0xC0;
constexpr unsigned twoByteLeadMask = 0xE0;
constexpr unsigned continuation = 0x80;
constexpr unsigned continuationMask = 0xC0;
constexpr unsigned bitsPerContinuation = 6;

bool isContinuation(char byte) { return (static_cast<unsigned char>(byte) & continuationMask) == continuation; }

std::string withCommas(std::string digits) {
    for (int at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) digits.insert(at, ",");
    return digits;
}

/// Capitals of the Latin, Greek and Cyrillic blocks, which take two bytes in UTF-8.
unsigned lowerCase(unsigned code) {
    if ((code >= 0xC0 && code <= 0xDE && code != 0xD7) || (code >= 0x391 && code <= 0x3A9) ||
        (code >= 0x410 && code <= 0x42F))
        return code + 0x20;
    if ((code >= 0x100 && code <= 0x137) || (code >= 0x14A && code <= 0x177)) return code | 1U;
    if ((code >= 0x139 && code <= 0x148) || (code >= 0x179 && code <= 0x17E)) return code + (code & 1U);
    return code;
}

} // namespace

std::string decimal(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

std::string decimal(double value, int decimals) {
    std::array<char, 400> buffer; // NOLINT(*-member-init): filled below, and called for every coordinate
    const auto written =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::fixed, decimals);
    std::string out(buffer.data(), written.ptr);
    if (decimals > 0) {
        out.erase(out.find_last_not_of('0') + 1);
        if (out.back() == '.') out.pop_back();
    }
    return out == "-0" ? "0" : out;
}

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = 0;
#ifdef __cpp_lib_to_chars
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
#else // libc++ before 20 reads no decimals with from_chars
    std::istringstream in{std::string(text)};
    in.imbue(std::locale::classic());
    if (text.find_first_not_of("0123456789.eE+-") != std::string_view::npos || !(in >> value) || !in.eof())
        return std::nullopt;
#endif
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::string counted(long long count, std::string_view one, std::string_view many) {
    const std::string number = withCommas(std::to_string(count));
    if (count == 1) return concat(number, ' ', one);
    return many.empty() ? concat(number, ' ', one, 's') : concat(number, ' ', many);
}

std::string readable(std::string_view digits) {
    if (digits.size() <= 9) return withCommas(std::string(digits));
    static constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    int lead = (std::stoi(std::string(digits.substr(0, 3))) + 5) / 10; // two digits, rounded
    std::size_t exponent = digits.size() - 1;
    if (lead == 100) {
        lead = 10;
        ++exponent;
    }
    std::string out = concat(lead / 10, '.', lead % 10, " × 10");
    for (const char digit : std::to_string(exponent)) out += raised[digit - '0'];
    return out;
}

std::string percentage(double share, bool certain) {
    if (certain) return "100%";
    if (share > 0.99) return ">99%";
    return share < 0.01 ? "<1%" : concat(std::lround(share * 100), '%');
}

std::string shortened(std::string_view text, std::size_t bytes) {
    if (text.size() <= bytes) return std::string(text);
    while (bytes > 0 && isContinuation(text[bytes])) --bytes;
    return concat(text.substr(0, bytes), "…");
}

std::string inQuotes(std::string_view text) { return concat("“", shortened(text, 80), "”"); }

std::string capitalised(std::string_view text) {
    std::string out(text);
    if (!out.empty() && out[0] >= 'a' && out[0] <= 'z') out[0] = static_cast<char>(out[0] - 'a' + 'A');
    return out;
}

std::string spaced(std::string_view name) {
    std::string out(name);
    std::ranges::replace(out, '_', ' ');
    return out;
}

std::string folded(std::string_view name) {
    std::string out(name);
    for (std::size_t i = 0; i < out.size(); ++i) {
        const unsigned byte = static_cast<unsigned char>(out[i]);
        if (byte >= 'A' && byte <= 'Z') {
            out[i] = static_cast<char>(byte - 'A' + 'a');
        } else if (byte == ' ') {
            out[i] = '_';
        } else if ((byte & twoByteLeadMask) == twoByteLead && i + 1 < out.size()) {
            const unsigned high = byte & ~twoByteLeadMask;
            const unsigned low = static_cast<unsigned char>(out[i + 1]) & ~continuationMask;
            const unsigned code = lowerCase((high << bitsPerContinuation) | low);
            out[i] = static_cast<char>(twoByteLead | (code >> bitsPerContinuation));
            out[i + 1] = static_cast<char>(continuation | (code % (1U << bitsPerContinuation)));
            ++i;
        }
    }
    return out;
}

std::string_view trimmed(std::string_view text) {
    while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
    while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
    return text;
}

std::vector<std::string> splitAt(std::string_view text, std::string_view separators) {
    std::vector<std::string> parts;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(separators), text.size());
        if (const auto part = trimmed(text.substr(0, end)); !part.empty()) parts.emplace_back(part);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    std::string out;
    for (std::size_t i = 0; i < parts.size(); ++i) out.append(i > 0 ? separator : "").append(parts[i]);
    return out;
}

} // namespace reticule
