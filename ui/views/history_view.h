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
    void showPreview(const DrawingPtr& preview) { figure_->setPreview(preview); }
    Player& player() const { return *player_; }
    /// Without its controls, and as large as fits.
    void setPresenting(bool presenting);

protected:
    void refresh() override;

private:
    void search(int step);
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
};

} // namespace reticule
