#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

namespace reticule {

/// A way out that the program can offer: as a flag on the command line, as a button in the window.
enum class Cure {
    None,
    Outgroup,
    ResolveSpecies,
    MatchGenes,
    MapGenes, ///< Pruning would leave nothing.
    NameRule,
    SeveralHosts,
    UndatedModel,
    NetworkModel,
    EqualCosts
};

struct Position {
    std::string file;
    int line = 0;
    int column = 0;
};

/// Input that cannot be used. The message is for the user: it names the cause, and the cure unless `cure` does.
class Refusal : public std::runtime_error {
public:
    explicit Refusal(const std::string& message, Cure cure = Cure::None) : std::runtime_error(message), cure_(cure) {}
    Refusal(const Position& position, const std::string& message, Cure cure = Cure::None);

    Cure cure() const { return cure_; }
    const Position& position() const { return position_; }
    /// The message, followed by the flags that cure it.
    std::string withFlags() const;
    /// For a cure whose flags only the thrower knows.
    void setFlags(const std::string& sentence) { flags_ = std::make_shared<const std::string>(" " + sentence); }

private:
    Cure cure_;
    Position position_;
    std::shared_ptr<const std::string> flags_;
};

inline constexpr std::size_t maxFileBytes = std::size_t{256} << 20U;
inline constexpr int maxLeaves = 200'000;
inline constexpr int maxReticulations = 10'000;

} // namespace reticule
