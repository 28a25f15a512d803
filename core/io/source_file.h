#pragma once

#include "core/base/refusal.h"

#include <memory>
#include <string_view>
#include <vector>

namespace reticule {

/// A file's text, in UTF-8 with \n line ends. Copies share it.
struct SourceFile {
    std::string name;
    std::shared_ptr<const std::string> text;
    bool inFolder = false; ///< It came with its folder, and was not asked for by name.

    explicit operator bool() const { return text != nullptr; }
    bool operator==(const SourceFile&) const = default;
    Position positionOf(std::size_t offset) const;
};

/// Reads UTF-8 or UTF-16, with or without a mark, and else Windows-1252. It unpacks gzip first.
SourceFile decode(std::string name, std::string_view bytes);
/// "-" is standard input, as often as it is asked for.
SourceFile readFile(const std::string& path);
/// A file, or all the files of a folder in the order of their names.
std::vector<SourceFile> readFiles(const std::string& path);

std::string baseNameOf(const std::string& path);
/// A file's name without its folder and extension, of which .gz is no more than a part.
std::string stemOf(const std::string& path);

} // namespace reticule
