#include "core/histories/event.h"

#include <stdexcept>

namespace reticule {

namespace {

struct Kind {
    std::string_view name;
    std::string_view plural;
    int EventCounts::*count;
};

Kind kindOf(Event event) {
    switch (event) {
    case Event::Leaf: return {"leaf", "leaves", nullptr};
    case Event::Speciation: return {"speciation", "speciations", &EventCounts::speciations};
    case Event::Duplication: return {"duplication", "duplications", &EventCounts::duplications};
    case Event::Transfer: return {"transfer", "transfers", &EventCounts::transfers};
    case Event::Conversion: return {"conversion", "conversions", &EventCounts::conversions};
    case Event::Coalescence: return {"coalescence", "coalescences", &EventCounts::coalescences};
    case Event::Loss: return {"loss", "losses", &EventCounts::losses};
    case Event::Pass: return {"pass", "passes", nullptr};
    }
    throw std::logic_error("an event has no kind");
}

} // namespace

std::string_view nameOf(Event event) { return kindOf(event).name; }

std::string_view pluralOf(Event event) { return kindOf(event).plural; }

void EventCounts::add(Event event) {
    if (const auto count = kindOf(event).count) ++(this->*count);
}

int EventCounts::of(Event event) const {
    const auto count = kindOf(event).count;
    return count == nullptr ? 0 : this->*count;
}

} // namespace reticule
