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

    explicit operator bool() const { return text != nullptr; }
    bool operator==(const SourceFile&) const = default;
    Position positionOf(std::size_t offset) const;
};

/// Reads UTF-8 or UTF-16, with or without a mark, and else Windows-1252.
SourceFile decode(std::string name, std::string_view bytes);
SourceFile readFile(const std::string& path);
/// A file, or all the files of a folder in the order of their names.
std::vector<SourceFile> readFiles(const std::string& path);

/// A file's name without its folder and extension.
std::string stemOf(const std::string& path);

} // namespace reticule
