#include "core/io/source_file.h"

#include "core/base/text.h"
#include "core/io/gzip.h"

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <utility>

namespace reticule {
namespace {

namespace fs = std::filesystem;
namespace conv = boost::locale::conv;

fs::path pathOf(const std::string& utf8) { return std::u8string(utf8.begin(), utf8.end()); }

std::string textOf(const fs::path& path) {
    const std::u8string utf8 = path.u8string();
    return {utf8.begin(), utf8.end()};
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
    std::u16string units;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
        units += static_cast<char16_t>(static_cast<unsigned char>(bytes[i + (bigEndian ? 0 : 1)]) << 8U |
                                       static_cast<unsigned char>(bytes[i + (bigEndian ? 1 : 0)]));
    return conv::utf_to_utf<char>(units);
}

std::string fromWindows1252(std::string_view bytes) {
    constexpr std::u32string_view from0x80 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    std::u32string codes;
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        codes += code >= 0x80 && code < 0xA0 ? from0x80[code - 0x80U] : char32_t{code};
    }
    return conv::utf_to_utf<char>(codes);
}

std::string toUtf8(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return fromUtf16(bytes, bytes[0] == '\xFE');
    std::array<std::size_t, 2> zeros{};
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
    for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
    if (4 * std::max(zeros[0], zeros[1]) > sample) return fromUtf16(bytes, zeros[0] > zeros[1]);
    if (std::ranges::all_of(bytes, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; }))
        return std::string(bytes);
    try {
        return conv::utf_to_utf<char>(bytes.data(), bytes.data() + bytes.size(), conv::stop);
    } catch (const conv::conversion_error&) {
        return fromWindows1252(bytes);
    }
}

/// Evens out line ends and spaces, and drops what is invisible or no XML file could hold.
void tidy(std::string& text) {
    static constexpr std::array<std::string_view, 4> invisible{"\xEF\xBB\xBF", "\xE2\x80\x8B", "\xEF\xBF\xBE",
                                                               "\xEF\xBF\xBF"};
    std::size_t out = 0;
    const auto put = [&](char c) {
        text[out] = c;
        ++out;
    };
    for (std::size_t in = 0; in < text.size(); ++in) {
        const std::string_view rest = std::string_view(text).substr(in);
        const auto byte = static_cast<unsigned char>(rest[0]);
        if (byte == '\r') {
            if (!rest.starts_with("\r\n")) put('\n');
        } else if (byte < ' ' && byte != '\n' && byte != '\t') {
            put(' ');
        } else if (rest.starts_with("\xC2\xA0")) { // a no-break space
            ++in;
            put(' ');
        } else if (byte >= 0x80 && std::ranges::find(invisible, rest.substr(0, 3)) != invisible.end()) {
            in += 2;
        } else {
            put(rest[0]);
        }
    }
    text.resize(out);
}

void checkSize(const std::string& name, std::uintmax_t size) {
    if (size > maxFileBytes)
        throw Refusal({name},
                      concat("The file is larger than ", maxFileBytes >> 20U, " MB, which is the limit. Split it."));
}

SourceFile readStream(const std::string& name, std::istream& in) {
    std::string bytes;
    std::array<char, 1U << 16U> block{};
    while (in.read(block.data(), block.size()) || in.gcount() > 0) {
        bytes.append(block.data(), static_cast<std::size_t>(in.gcount()));
        checkSize(name, bytes.size());
    }
    return decode(name, bytes);
}

} // namespace

Position SourceFile::positionOf(std::size_t offset) const {
    const std::string_view before = std::string_view(*text).substr(0, offset);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const auto characters =
        std::ranges::count_if(line, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; });
    return {name, static_cast<int>(std::ranges::count(before, '\n')) + 1, static_cast<int>(characters) + 1};
}

SourceFile decode(std::string name, std::string_view bytes) {
    name = toUtf8(name); // a path may be any bytes, and goes into JSON and XML
    const std::string unpacked = isGzip(bytes) ? gunzip(name, bytes) : "";
    if (isGzip(bytes)) bytes = unpacked;
    if (bytes.starts_with("BZh91AY") || bytes.starts_with("\3757zXZ") || bytes.starts_with("\x28\xB5\x2F\xFD"))
        throw Refusal({name}, "This file is compressed, but not with gzip. Unpack it first.");
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw Refusal({name}, "This is an archive or an Office document. Unpack it, or save it as plain text or CSV.");
    std::string text = toUtf8(bytes);
    if (text.find('\0') < text.find_last_not_of('\0'))
        throw Refusal({name}, "This is not a text file. Save the trees as Newick, Nexus or phyloXML.");
    tidy(text);
    return {std::move(name), std::make_shared<const std::string>(std::move(text))};
}

SourceFile readFile(const std::string& path) {
    if (path == "-") {
        static const SourceFile input = readStream("stdin", std::cin);
        return input;
    }
    std::error_code error;
    if (fs::is_directory(pathOf(path), error)) throw Refusal({path}, "This is a folder. Name a file in it.");
    std::ifstream in(pathOf(path), std::ios::binary);
    if (!in)
        throw Refusal({path}, fs::exists(pathOf(path), error) ? "This file cannot be read. Check its permissions."
                                                              : "There is no such file. Check its name and folder.");
    if (const auto size = fs::file_size(pathOf(path), error); !error) checkSize(path, size);
    return readStream(path, in);
}

std::vector<SourceFile> readFiles(const std::string& path) {
    std::error_code error;
    if (path == "-" || !fs::is_directory(pathOf(path), error)) return {readFile(path)};
    std::vector<std::string> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(pathOf(path), error))
        if (entry.is_regular_file(error) && !textOf(entry.path().filename()).starts_with('.'))
            found.push_back(textOf(entry.path()));
    if (found.empty()) throw Refusal({path}, "This folder holds no files. Name the folder that holds the gene trees.");
    // By bytes, as scripts rely on the numbers that this gives the families.
    std::ranges::sort(found);
    std::vector<SourceFile> files;
    for (const std::string& name : found) {
        try {
            files.push_back(readFile(name));
        } catch (const Refusal&) {
            files.push_back(decode(name, "")); // listed among the files that hold no tree
        }
        files.back().inFolder = true;
    }
    return files;
}

std::string baseNameOf(const std::string& path) { return path.substr(path.find_last_of("/\\") + 1); }

std::string stemOf(const std::string& path) {
    std::string name = baseNameOf(path);
    if (name.ends_with(".gz") && name != ".gz") name.erase(name.rfind('.'));
    return name.rfind('.') == 0 ? name : name.substr(0, name.rfind('.'));
}

} // namespace reticule
