#pragma once

#include <filesystem>

namespace reticule {

/// The bytes that the process can have: the least of the machine's memory and of the limits set on it.
double memoryLimit();

/// The tightest limit of the process's control group and of those around it, as containers, Slurm and systemd set them.
/// Infinite if there is none. `root` is the folder that holds proc and sys.
double controlGroupLimit(const std::filesystem::path& root);

} // namespace reticule
