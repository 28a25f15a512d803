#pragma once

#include "ui/views/player.h"
#include "ui/views/study_view.h"

#include <QCheckBox>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>
#include <QWidget>

namespace reticule {

/// The history canvas with its search box, its menu and its player.
class HistoryView : public StudyView {
    Q_OBJECT
public:
    explicit HistoryView(Study& study);

    void focusSearch();

    Player& player() const { return *player_; }
    /// Without its controls, and as large as fits.
    void setPresenting(bool presenting);

protected:
    void refresh() override;

private:
    /// Steps through this family's matches, and from the last to the next family that has any.
    void search(int step);
    /// The names in the figure that hold some text, then the genes that it does not name.
    std::vector<std::pair<Item, Box>> matchesOf(const std::string& wanted) const;
    void searchOtherFamilies(const std::string& wanted, int matches, bool goes);
    QToolButton* formButton(const QString& text, const QString& tip, Form form);

    HistoryCanvas* figure_;
    Player* player_;
    QWidget* bar_ = new QWidget;
    QLineEdit* search_;
    QLabel* found_;
    QCheckBox* asTree_;
    QToolButton* back_;
    QToolButton* lineages_;
    QToolButton* summary_;
    QToolButton* play_;
    int match_ = 0;
    const FamilyEntry* searched_ = nullptr; ///< What `found_` speaks of.
    std::optional<int> bound_;              ///< The family that a search is on its way to.
    Job searching_;
};

} // namespace reticule
