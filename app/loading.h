#pragma once

#include "app/subcommands.h"

#include <map>

namespace reticule::cli {

/// The files that the input flags name, read and matched.
struct Loaded {
    std::shared_ptr<const Dataset> data;
    Settings settings;
    std::vector<int> selected;     ///< The families that --family asks for, counted from 0.
    std::map<int, GeneId> genes{}; ///< By family, the one that --gene names.

    /// Reports the selected families that were refused, and returns the others. `status` says if there were any.
    Batch batch(int jobs, int& status) const;
    /// For the first selected family.
    Request request() const;
    /// Says on standard error where the selected families point to another model.
    void adviseOnModel(const Progress& progress) const;
};

/// Says on standard error how genes were matched, and what the user should know about the files.
Loaded load(const InputFlags& flags, const Progress& progress);

Cost costOfFlag(std::string_view flag, const std::string& value);
/// Reads NAME=PARENT.
std::map<std::string, std::string> pairsOfFlag(std::string_view flag, const std::vector<std::string>& values);

/// Tells of failed families, but not of thousands.
class Failures {
public:
    void add(int family, const std::string& message);
    int finish() const;

private:
    int count_ = 0;
};

} // namespace reticule::cli
