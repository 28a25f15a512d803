#pragma once

#include "ui/views/study_view.h"

#include <QComboBox>
#include <QLabel>
#include <QSlider>

#include <map>
#include <memory>

namespace reticule {

/// The plain gene tree, where it is rooted and its weak edges are collapsed.
class GeneTreeView : public StudyView {
    Q_OBJECT
public:
    explicit GeneTreeView(Study& study);

    /// Beside another view it has no controls, and is not rooted.
    void makePlain();

protected:
    void refresh() override;

private:
    using RootCosts = std::map<Signature, Cost>;
    void draw();
    void showSettings();
    void chooseRoot(int choice);
    void click(const Item& item);
    void hover(const Item& item);
    void refreshHighlights();
    GeneId selectedGene() const;

    Canvas* figure_;
    QComboBox* root_;
    QSlider* collapse_;
    QLabel* threshold_;
    QLabel* note_;
    ScenePtr drawn_;
    GeneId drawnGene_ = noGene;
    AnswerPtr priced_; ///< Whose rooting costs those are.
    std::shared_ptr<const RootCosts> rootCosts_;
    bool isPlain_ = false;
    Job drawing_;
    Job pricing_;
};

} // namespace reticule
