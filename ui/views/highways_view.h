#pragma once

#include "core/analyses/highways.h"
#include "ui/views/family_shares.h"
#include "ui/views/study_view.h"

#include <QLabel>
#include <QSpinBox>
#include <QTableView>
#include <QToolButton>

#include <memory>
#include <optional>

namespace reticule {

/// Proposes transfer highways, or searches for them, and scores them by the cost of all families.
class HighwaysView : public StudyView {
    Q_OBJECT
public:
    explicit HighwaysView(Study& study);

signals:
    void familyOpened();
    void adopted();
    void saveRequested(const std::string& newick);

protected:
    void refresh() override;

private:
    class Tree;
    struct Question {
        Batch batch;
        std::vector<std::pair<std::string, std::string>> candidates;
        int steps = 0; ///< Of a search, if one was asked for.

        bool operator==(const Question&) const = default;
    };
    struct Scores {
        Question question;
        std::shared_ptr<const Species> tree;
        std::vector<Highway> candidates;
        std::vector<HighwayRow> rows;
        std::vector<HighwayRow> searched;
    };
    static Scores answerTo(const Question& question, const Scores* last, const Progress& progress);
    void showAnswer(std::shared_ptr<const Scores> answer);
    void showRow(int row);
    void propose(SpeciesId donor, SpeciesId recipient);
    void askForHighway();
    void search(int steps);
    void adoptRow();
    std::string newickOfRow() const;

    Tree* figure_;
    QTableView* table_;
    RowModel* model_;
    FamilyShares* shares_;
    QLabel* note_;
    QSpinBox* steps_;
    QToolButton* clear_;
    std::vector<QToolButton*> rowButtons_;
    std::optional<Question> asked_;
    std::shared_ptr<const Scores> answer_;

    int row_ = 0;
    Job scoring_;
    Job drawing_;
};

} // namespace reticule
