#include "core/layout/drawing/palette.h"

#include <array>
#include <cmath>

namespace reticule {
namespace {

// In the order of Ink. Every ink that carries meaning has 4.5:1 against both paper and tube.
// The subfamily in orange comes last, since transfers have that colour.
constexpr std::array<std::uint32_t, 21> light{0xffffff, 0xffffff, 0x1c2733, 0x5f6770, 0xdfe3e8, 0xe8eef4, 0x9fafc0,
                                              0xfbefd3, 0xb8923c, 0x0b5fbf, 0xb34400, 0x8f1050, 0x0b5fbf, 0xffc533,
                                              0x0b5fbf, 0x9c2a78, 0x00704f, 0x6a5a00, 0x53389e, 0x00687d, 0xa84b00};
constexpr std::array<std::uint32_t, 21> dark{0x171b21, 0x171b21, 0xe6ebf0, 0xa3adb8, 0x2c333c, 0x27313d, 0x5a6b7e,
                                             0x40361d, 0xa88a45, 0x6cb2ff, 0xff9a5c, 0xff8fc3, 0x6cb2ff, 0x8f6d00,
                                             0x6cb2ff, 0xf293d3, 0x4fd1a5, 0xd9c64a, 0xb7a3ff, 0x5fd0e6, 0xffa24d};

double channel(std::uint32_t rgb, unsigned shift) { return (rgb >> shift) & 0xFFU; }

} // namespace

double luminanceOf(std::uint32_t rgb) {
    const auto linear = [&](unsigned shift) {
        const double value = channel(rgb, shift) / 255;
        return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * linear(16) + 0.7152 * linear(8) + 0.0722 * linear(0);
}

std::uint32_t rgbOf(Colour colour, Theme theme) {
    const auto& inks = theme.dark ? dark : light;
    std::uint32_t rgb = 0;
    for (const unsigned shift : {16U, 8U, 0U})
        rgb |=
            static_cast<std::uint32_t>(std::lround(std::lerp(
                channel(inks[0], shift), channel(inks[static_cast<std::size_t>(colour.ink)], shift), colour.strength)))
            << shift;
    if (!theme.grey) return rgb;
    const double luminance = luminanceOf(rgb);
    return 0x010101U *
           static_cast<std::uint32_t>(std::lround(
               255 * (luminance <= 0.0031308 ? 12.92 * luminance : 1.055 * std::pow(luminance, 1 / 2.4) - 0.055)));
}

} // namespace reticule
