#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace reticule {

/// Code that tells kinds apart does so in a switch with no default, so that a new kind does not compile until it is
/// handled everywhere.
enum class Event : std::uint8_t { Leaf, Speciation, Duplication, Transfer, Conversion, Coalescence, Loss, Pass };

/// As JSON and SVG classes spell it.
std::string_view nameOf(Event event);
std::string_view pluralOf(Event event);

/// The kinds that a model may charge for, in the order that they are listed in.
inline constexpr std::array chargeableEvents{Event::Duplication, Event::Transfer, Event::Conversion, Event::Coalescence,
                                             Event::Loss};

struct EventCounts {
    int speciations = 0;
    int duplications = 0;
    int transfers = 0;
    int conversions = 0;
    int losses = 0; ///< Without those that conversions replace.
    int coalescences = 0;

    /// A conversion does not take its loss away here.
    void add(Event event);
    /// Leaves and passes are not counted.
    int of(Event event) const;
    bool operator==(const EventCounts&) const = default;
};

} // namespace reticule
