#pragma once

#include <string>
#include <string_view>

namespace reticule {

/// A regular file is replaced whole or not at all. A pipe or a device is written in place, and an open descriptor such
/// as /dev/fd/3 is appended to. Refuses in words if that fails.
void writeBytes(const std::string& path, std::string_view bytes);

} // namespace reticule
