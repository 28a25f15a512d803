#pragma once

#include "ui/views/study_view.h"

#include <QFormLayout>

#include <functional>

namespace reticule {

/// The controls of the history figure. All are saved with the study.
class FigurePanel : public StudyView {
    Q_OBJECT
public:
    explicit FigurePanel(Study& study);

protected:
    void refresh() override;

private:
    void edit(const QString& title, const std::function<void(FigureOptions&)>& change, const QString& gesture = {});
    void addText();
    void addCaption();
    void addNumber(const QString& label, const QString& name, double FigureOptions::*field, double least, double most,
                   double step);
    void addSubfamilyColours();
    void addTimeAxis();
    /// It is enabled only where `applies` says that it would change the figure.
    void addSwitch(const QString& name, const QString& tip, bool FigureOptions::*field,
                   std::function<bool()> applies = {});
    void addButtons();
    void editNames();

    QFormLayout* form_ = new QFormLayout;
    std::vector<std::function<void(const FigureOptions&)>> showers_;
};

} // namespace reticule
