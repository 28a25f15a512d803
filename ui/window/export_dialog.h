#pragma once

#include "ui/study/exports.h"
#include "ui/views/canvas.h"
#include "ui/window/files.h"

#include <QComboBox>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QStackedWidget>
#include <QWidget>

#include <functional>
#include <memory>
#include <optional>

namespace reticule {

/// Previews a figure laid out for its paper, or a table or tree as text, and saves or copies it.
class ExportDialog : public QDialog {
    Q_OBJECT
public:
    ExportDialog(Study& study, Files& files, std::vector<Exportable> exportables, const QString& first,
                 QWidget* parent);

private:
    const Exportable& exportable() const { return exportables_[what_->currentRow()]; }
    /// Null for a figure's format.
    const Exportable::Text* text() const;
    Room paper() const;
    double printedWidth() const;
    void changePaper();
    void listFormats();
    void preview();
    void showSize();
    void save();

    Files& files_;
    std::vector<Exportable> exportables_;
    QListWidget* what_;
    QComboBox* format_;
    QDoubleSpinBox* width_;
    QDoubleSpinBox* height_;
    QLabel* size_;
    QStackedWidget* previews_ = new QStackedWidget;
    Canvas* figure_;
    QPlainTextEdit* words_;
    QPushButton* save_;
    QPushButton* copy_;
    DrawingPtr drawing_;
    std::shared_ptr<const std::string> made_;
    Job job_;
};

/// Puts a figure on the clipboard, as SVG and as a picture.
void copyFigure(Job& job, DrawingPtr drawing, std::optional<double> widthMm, std::function<void()> then);

} // namespace reticule
