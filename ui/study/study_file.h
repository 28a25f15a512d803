#pragma once

#include "ui/study/state.h"

// The .reticule format: docs/formats.md describes it.
namespace reticule {

/// Raise it when a study of this version could not be read by the last, and keep reading the older ones.
inline constexpr int studyFormat = 2;

bool isStudy(const SourceFile& file);
std::string writeStudy(const StudyState& state);
StudyState readStudy(const SourceFile& file);

} // namespace reticule
