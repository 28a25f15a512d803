#pragma once

#include <stdexcept>

/// Asserts in every build. It throws, so that a broken invariant ends one job and loses no one's work.
#define INVARIANT(condition) ((condition) ? void() : throw std::logic_error("the invariant " #condition " is broken"))
