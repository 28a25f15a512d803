#pragma once

#include "core/io/xml.h"
#include "core/phylo/species.h"

#include <map>
#include <unordered_map>

namespace reticule::recphylo {

/// Species nodes that share a label, as when GeneRax names ancestors after their supports. An event at such a label is
/// placed by the events below it in its lineage, or else by those above.
class Namesakes {
public:
    Namesakes(const Species& species, const SourceFile& file);

    /// Where a family's events at shared labels are. Refuses one that fits two nodes.
    std::map<pugi::xml_node, SpeciesId> place(const pugi::xml_node& topClade) const;

private:
    /// An event, in the tree of all a family's events. Parents come first.
    struct Step {
        pugi::xml_node event;
        std::string label;
        int parent = -1; ///< None at the root and after a transfer, where nothing ties it to the event before.
        std::vector<int> children{};
        SpeciesId at = noSpecies;
    };

    static std::vector<Step> stepsOf(const pugi::xml_node& topClade);
    bool fits(const Step& step, SpeciesId x) const;
    SpeciesId byName(const Step& step) const;
    SpeciesId fromBelow(const std::vector<Step>& steps, const Step& step) const;
    std::vector<SpeciesId> fromAbove(const std::vector<Step>& steps, const Step& step) const;

    const Network& tree_;
    const Ancestry& ancestry_;
    const SourceFile& file_;
    std::unordered_map<std::string, std::vector<SpeciesId>> shared_;
};

} // namespace reticule::recphylo
