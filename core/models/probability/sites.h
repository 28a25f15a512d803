#pragma once

#include "core/models/model.h"

#include <span>
#include <vector>

namespace reticule {

/// The places that a gene lineage moves down through: branches, or branches in time slices. They are all that tells
/// the probable models apart. A site comes after those below it.
class Sites {
public:
    Sites(const Species& species, const Model& model, const Switching& switching);

    struct Site {
        SpeciesId at;
        int slice;
        double duration; ///< In mean branch lengths.
        int first;       ///< The sites below it. One that it lacks is `none()`.
        int second;
    };

    /// Sites that exchange genes, as a range. Nothing in one depends on a later layer.
    struct Layer {
        int begin;
        int end;
    };

    int size() const { return sizeOf(sites_); }
    /// One past the last, so that a row with a spare cell needs no test for it.
    int none() const { return size(); }
    const Site& operator[](int site) const { return sites_[site]; }
    const std::vector<Layer>& layers() const { return layers_; }
    int tipOf(SpeciesId species) const { return tips_[species]; }
    /// The chance that a family starts here.
    double origin(int site) const { return origins_[site]; }

    bool hasTransfers() const { return recipients_ != Recipients::None; }
    /// Whether a site and those below it can be in one layer.
    bool isNested() const { return recipients_ != Recipients::Contemporary; }
    /// One over the weight of all its recipients, or 0 if it has none.
    const std::vector<double>& spread() const { return spread_; }
    /// As a recipient.
    const std::vector<double>& weights() const { return weights_; }
    /// For each site of a layer, the sum of `values` over its recipients. A site is a recipient of its own recipients,
    /// so this is its own transpose. It may overwrite `values`.
    void sumOverRecipients(const Layer& layer, double* values, double* sums) const;
    /// For each site of a layer, the weighted mean of `values` over its recipients.
    void meanOverRecipients(const Layer& layer, const double* values, double* means, double* scratch) const;

    template <class Use> void forEachRecipient(int donor, const Use& use) const {
        const Layer& layer = layers_[isNested() ? 0 : sites_[donor].slice];
        for (int site = layer.begin; site < layer.end; ++site)
            if (site != donor && (!isNested() || !ancestry_->related(sites_[donor].at, sites_[site].at))) use(site);
    }

private:
    enum class Recipients : std::uint8_t { None, Unrelated, Contemporary };

    void addBranches(const Species& species, const Switching& switching);
    void addSlices(const Species& species);
    void weighRecipients();
    void weighOrigins();

    const Ancestry* ancestry_;
    Recipients recipients_ = Recipients::None;
    std::vector<Site> sites_;
    std::vector<Layer> layers_;
    std::vector<int> tips_;
    std::vector<double> origins_;
    std::vector<double> weights_;
    std::vector<double> spread_;
};

} // namespace reticule
