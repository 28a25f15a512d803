#include "ui/panels/figure_panel.h"

#include "core/base/text.h"
#include "ui/render/print.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFontDatabase>
#include <QInputDialog>
#include <QLineEdit>
#include <QSignalBlocker>
#include <QSizePolicy>
#include <QToolButton>

#include <algorithm>
#include <array>
#include <map>

namespace reticule {

FigurePanel::FigurePanel(Study& owner) : StudyView(owner) {
    column()->setContentsMargins(9, 9, 9, 9);
    column()->addLayout(form_);
    column()->addStretch();
    form_->setVerticalSpacing(5);
    addText();
    addCaption();
    addNumber("Genes, labels", "Size of genes, labels", &FigureOptions::geneSize, leastTextSize, mostTextSize, 1);
    addNumber("Species names", "Size of species names", &FigureOptions::speciesSize, leastTextSize, mostTextSize, 1);
    addNumber("Line weight", "Line weight", &FigureOptions::lineWeight, leastLineWeight, mostLineWeight, 0.1);

    addSwitch("Legend", "The keys to the marks that are drawn", &FigureOptions::legend);
    addSubfamilyColours();
    addSwitch("Greyscale", "For print without colour", &FigureOptions::greyscale);
    addSwitch("Root at the top", "Time runs downwards", &FigureOptions::rootAtTop);
    addSwitch("Hide species without genes",
              "Only a stub remains where the gene was lost. Clades that a reticulation arc joins stay.",
              &FigureOptions::hideEmpty);
    addSwitch("Name genes", "Leave them out for a smaller figure", &FigureOptions::geneNames);
    addSwitch("Even if they repeat the species", "Turn it off to leave out gene names that only repeat the species",
              &FigureOptions::repeatedNames, [this] { return study().state().figure.geneNames; });
    addSwitch("Name ancestral species", "Print the labels of inner nodes", &FigureOptions::innerLabels);
    addSwitch("Print supports", "For each event that is not in every optimal history", &FigureOptions::supports,
              [this] {
                  return scene().chosen && std::ranges::any_of(scene().history()->nodes, [](const HistoryNode& node) {
                             return node.support.has_value();
                         });
              });
    addSwitch("Time to scale", "In a dated tree. Otherwise its dates are evenly spaced.", &FigureOptions::timeToScale,
              [this] {
                  return scene().chosen && scene().history()->isDated() &&
                         !scene().state.inputs.speciesOptions.datesAreRanks;
              });
    addTimeAxis();
    addButtons();
    connect(&owner, &Study::stateChanged, this, &FigurePanel::invalidate);
}

void FigurePanel::refresh() {
    for (const auto& show : showers_) show(study().state().figure);
}

void FigurePanel::edit(const QString& title, const std::function<void(FigureOptions&)>& change,
                       const QString& gesture) {
    study().change(
        title, [&](StudyState& state) { change(state.figure); }, gesture);
}

void FigurePanel::addText() {
    auto* title = named(new QLineEdit, "Title");
    form_->addRow("Title", title);
    connect(title, &QLineEdit::textEdited, this, [this](const QString& text) {
        edit(
            "Change of title", [&](FigureOptions& figure) { figure.title = text.toStdString(); }, "title");
    });
    auto* font = named(new QComboBox, "Font");
    font->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    form_->addRow("Font", font);
    connect(font, &QComboBox::textActivated, this, [this](const QString& family) {
        edit("Change of font", [&](FigureOptions& figure) { figure.fontFamily = family.toStdString(); });
    });
    showers_.emplace_back([=](const FigureOptions& figure) {
        if (title->text() != qt(figure.title)) title->setText(qt(figure.title));
        if (font->count() == 0) font->addItems(QFontDatabase::families(QFontDatabase::Latin));
        if (font->findText(qt(figure.fontFamily)) < 0) font->addItem(qt(figure.fontFamily));
        font->setCurrentText(qt(figure.fontFamily));
    });
}

void FigurePanel::addCaption() {
    auto* words = named(new QLineEdit, "Caption");
    words->setToolTip("Type here to replace the caption that Reticule writes");
    QCheckBox* shown = checkBox("Caption", "The words under the figure", [this](bool on) {
        edit("Change of caption", [&](FigureOptions& figure) {
            if (on) figure.caption.reset();
            else figure.caption = "";
        });
    });
    form_->addRow(shown, words);
    connect(words, &QLineEdit::textEdited, this, [this](const QString& text) {
        const auto change = [&](FigureOptions& figure) {
            if (text.isEmpty()) figure.caption.reset();
            else figure.caption = text.toStdString();
        };
        edit("Change of caption", change, "caption");
    });
    showers_.emplace_back([=](const FigureOptions& figure) {
        const QString text = qt(figure.caption.value_or(""));
        const bool isShown = !figure.caption || !text.isEmpty();
        shown->setChecked(isShown);
        words->setPlaceholderText(isShown ? "Automatic" : "None");
        if (words->text() != text) words->setText(text);
    });
}

void FigurePanel::addSubfamilyColours() {
    const QString name = "Colour subfamilies";
    constexpr std::array<std::optional<bool>, 3> choices{std::nullopt, true, false};
    auto* box = named(new QComboBox, name);
    box->addItems({"Coloured on screen", "Coloured in exports too", "Not coloured"});
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    form_->addRow("Subfamilies", box);
    connect(box, &QComboBox::activated, this, [=, this](int choice) {
        edit(name, [&](FigureOptions& figure) { figure.colourSubfamilies = choices[choice]; });
    });
    showers_.emplace_back([=](const FigureOptions& figure) {
        box->setCurrentIndex(static_cast<int>(std::ranges::find(choices, figure.colourSubfamilies) - choices.begin()));
    });
}

void FigurePanel::addTimeAxis() {
    auto* unit = named(new QLineEdit, "Time unit");
    unit->setPlaceholderText("Unit, as Ma");
    QCheckBox* linear =
        checkBox("Linear time", "A strictly linear axis: crowded stretches are not widened",
                 [this](bool on) { edit("Linear time", [&](FigureOptions& figure) { figure.linearTime = on; }); });
    form_->addRow(linear, unit);
    connect(unit, &QLineEdit::textEdited, this, [this](const QString& text) {
        const auto change = [&](FigureOptions& figure) { figure.timeUnit = text.toStdString(); };
        edit("Change of time unit", change, "unit");
    });
    showers_.emplace_back([=, this](const FigureOptions& figure) {
        const bool hasDates = scene().data && scene().data->species->whyUndated.empty();
        form_->setRowVisible(unit, hasDates && !scene().state.inputs.speciesOptions.datesAreRanks);
        linear->setChecked(figure.linearTime);
        if (unit->text() != qt(figure.timeUnit)) unit->setText(qt(figure.timeUnit));
    });
}

void FigurePanel::addNumber(const QString& label, const QString& name, double FigureOptions::*field, double least,
                            double most, double step) {
    auto* box = named(new QDoubleSpinBox, name);
    box->setRange(least, most);
    box->setSingleStep(step);
    box->setDecimals(1);
    box->setKeyboardTracking(false);
    form_->addRow(label, box);
    connect(box, &QDoubleSpinBox::valueChanged, this, [=, this](double size) {
        edit(
            "Change of size", [&](FigureOptions& figure) { figure.*field = size; }, name);
    });
    showers_.emplace_back([=](const FigureOptions& figure) {
        const QSignalBlocker blocker(box);
        box->setValue(figure.*field);
    });
}

void FigurePanel::addSwitch(const QString& name, const QString& tip, bool FigureOptions::*field,
                            std::function<bool()> applies) {
    QCheckBox* box =
        checkBox(name, tip, [=, this](bool on) { edit(name, [&](FigureOptions& figure) { figure.*field = on; }); });
    form_->addRow(box);
    showers_.emplace_back([=, applies = std::move(applies)](const FigureOptions& figure) {
        box->setChecked(figure.*field);
        box->setEnabled(!applies || applies());
    });
}

void FigurePanel::addButtons() {
    QToolButton* names = button("Display names…", "Show genes and species under other names", [this] { editNames(); });
    QToolButton* order =
        button("Reorder species", "Order the species so that this history's arrows and bands are short",
               [this] { edit("Reordering species", [](FigureOptions& figure) { figure.rotated.reset(); }); });
    QToolButton* unfold = button("Unfold all clades", "Show every folded clade again",
                                 [this] { edit("Unfolding", [](FigureOptions& figure) { figure.folded.clear(); }); });
    for (QToolButton* each : {names, order, unfold}) {
        each->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        form_->addRow(each);
    }
    form_->addRow(plainLabel("Right-click a branch of the figure to colour, fold, rotate or rename it."));
    showers_.emplace_back([=](const FigureOptions& figure) {
        order->setEnabled(figure.rotated.has_value());
        unfold->setEnabled(!figure.folded.empty());
    });
}

void FigurePanel::editNames() {
    std::map<std::string, std::string> names = study().state().figure.displayNames;
    if (scene().data)
        for (const SpeciesId x : scene().network().leaves()) names.emplace(scene().network()[x].name, "");
    QStringList lines;
    for (const auto& [name, shown] : names) lines << qt(concat(name, " = ", shown));
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setOption(QInputDialog::UsePlainTextEditForTextInput);
    dialog->setWindowTitle("Display names");
    dialog->setLabelText(
        "A line for each gene or species: its name in the file, then = or a tab, then the name to show.");
    dialog->setTextValue(lines.join('\n'));
    connect(dialog, &QInputDialog::textValueSelected, this, [this](const QString& text) {
        edit("Renaming", [&](FigureOptions& figure) {
            figure.displayNames.clear();
            for (const QString& line : text.split('\n')) {
                const QString separator = line.contains('\t') ? "\t" : line.contains(" =") ? " =" : "=";
                if (const QString shown = line.section(separator, 1).simplified(); !shown.isEmpty())
                    figure.displayNames[line.section(separator, 0, 0).trimmed().toStdString()] = shown.toStdString();
            }
        });
    });
    dialog->open();
}

} // namespace reticule
