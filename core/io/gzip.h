#pragma once

#include <string>
#include <string_view>

namespace reticule {

inline bool isGzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }
/// Every member, as bgzip and cat make several. Refuses what is damaged or too large, under the file's name.
std::string gunzip(const std::string& name, std::string_view bytes);

} // namespace reticule
