#pragma once

#include "ui/views/row_model.h"
#include "ui/views/study_view.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>
#include <QTableView>
#include <QToolButton>

#include <functional>
#include <memory>

namespace reticule {

/// How each gene found its species, and the ways to help those that found none.
class MatchingPanel : public StudyView {
    Q_OBJECT
public:
    explicit MatchingPanel(Study& study);

signals:
    void mapRequested();

protected:
    void refresh() override;

private:
    struct Row {
        const GeneMatch* match;
        int family;
        SpeciesId suggestion = noSpecies;
    };
    struct Listing {
        std::shared_ptr<const Dataset> data;
        std::vector<Row> rows; ///< The unknown genes first.
        std::string summary;
    };
    static Listing listingOf(const std::shared_ptr<const Dataset>& data, const Progress& progress);
    RowModel::Cell cellOf(int row, int column) const;
    void edit(const QString& title, const std::function<void(Inputs&)>& change);
    void acceptSuggestions();
    /// Gives a row's gene another species, or with none forgets the choice. A parasite keeps its other hosts.
    static void assign(const Listing& listing, const Row& row, const std::string& species, Inputs& inputs);
    void addReadingBar();
    void showReading();

    QLabel* summary_;
    QComboBox* rule_;
    QLineEdit* pattern_;
    QCheckBox* prune_;
    QCheckBox* pruneSpecies_;
    QToolButton* forget_;
    QToolButton* accept_;
    QTableView* table_;
    RowModel* model_;
    QCheckBox* replicates_ = nullptr;
    QSpinBox* burnIn_ = nullptr;
    QCheckBox* cophylogeny_ = nullptr;
    Listing listing_;
    Job job_;
};

} // namespace reticule
