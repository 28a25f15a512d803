#pragma once

#include <cstdint>

namespace reticule {

/// What a colour is for. Shapes name an ink, and the theme gives it a value.
enum class Ink : std::uint8_t {
    None,
    Paper,
    Text,
    Muted,
    Rule,
    Tube,
    TubeEdge,
    Band,
    BandEdge,
    Duplication,
    Transfer,
    Conversion,
    Accent,
    Glow,
    Family ///< The first of `familyInks`.
};
inline constexpr int familyInks = 7;
inline Ink familyInk(int index) { return static_cast<Ink>(static_cast<int>(Ink::Family) + index % familyInks); }

struct Colour {
    Colour(Ink of = Ink::None, double share = 1)
        : ink(of), strength(share) {} // NOLINT(*-explicit-*): an ink is a colour
    Ink ink;
    double strength; ///< The rest is paper.
};

struct Theme {
    bool dark = false;
    bool grey = false;

    bool operator==(const Theme&) const = default;
};

/// As 0xRRGGBB.
std::uint32_t rgbOf(Colour colour, Theme theme);
/// As WCAG 2 defines it.
double luminanceOf(std::uint32_t rgb);

} // namespace reticule
