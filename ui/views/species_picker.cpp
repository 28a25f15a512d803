#include "ui/views/species_picker.h"

#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QAbstractItemView>
#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QListWidget>
#include <QObject>
#include <QPushButton>
#include <QVBoxLayout>

#include <QListView>
#include <QStringListModel>
#include <algorithm>
#include <array>

namespace reticule {
namespace {

QDialog* openDialog(QWidget* parent, const QString& title, QBoxLayout* layout) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setMinimumWidth(380);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    layout->addWidget(buttons);
    dialog->setLayout(layout);
    dialog->open();
    return dialog;
}

} // namespace

void pickSpecies(QWidget* parent, const QString& question, const std::vector<std::string>& names,
                 const std::vector<std::string>& checked, std::function<void(const std::vector<std::string>&)> chosen) {
    auto* list = named(new QListWidget, "Species");
    list->setSelectionMode(QAbstractItemView::MultiSelection);
    for (const std::string& name : names) {
        list->addItem(qt(name));
        list->item(list->count() - 1)->setSelected(std::ranges::find(checked, name) != checked.end());
    }
    auto* filter = named(new QLineEdit, "Filter species");
    filter->setPlaceholderText("Filter");
    QObject::connect(filter, &QLineEdit::textChanged, list, [list](const QString& text) {
        for (int i = 0; i < list->count(); ++i)
            list->setRowHidden(i, !list->item(i)->text().contains(text, Qt::CaseInsensitive));
    });
    auto* layout = new QVBoxLayout;
    layout->addWidget(plainLabel(question + " Click each one, or press Space on it."));
    layout->addWidget(filter);
    layout->addWidget(list);
    QDialog* dialog = openDialog(parent, "Choose an outgroup", layout);
    // Choosing none is how an outgroup is taken away, and otherwise would do nothing.
    const auto offerOk = [=, hadOne = !checked.empty()] {
        dialog->findChild<QDialogButtonBox*>()
            ->button(QDialogButtonBox::Ok)
            ->setEnabled(hadOne || !list->selectedItems().isEmpty());
    };
    QObject::connect(list, &QListWidget::itemSelectionChanged, dialog, offerOk);
    offerOk();
    list->setFocus();
    QObject::connect(dialog, &QDialog::accepted, parent, [list, names, chosen = std::move(chosen)] {
        std::vector<std::string> selected;
        for (int i = 0; i < list->count(); ++i)
            if (list->item(i)->isSelected()) selected.push_back(names[i]);
        chosen(selected);
    });
}

void pickPair(QWidget* parent, const std::vector<std::string>& branches, std::function<void(int, int)> chosen) {
    const std::array boxes{named(new QComboBox, "From"), named(new QComboBox, "To")};
    auto* layout = new QVBoxLayout;
    QStringList names;
    for (const std::string& name : branches) names << qt(name);
    for (QComboBox* box : boxes) {
        // Neither the box nor its list may measure every name of a large tree.
        auto* list = new QListView;
        list->setUniformItemSizes(true);
        box->setView(list);
        box->setStyleSheet("combobox-popup: 0");
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(50);
        box->setModel(new QStringListModel(names, box));
        layout->addWidget(plainLabel(box->accessibleName()));
        layout->addWidget(box);
    }
    boxes[1]->setCurrentIndex(1);
    QObject::connect(openDialog(parent, "Propose a highway", layout), &QDialog::accepted, parent,
                     [boxes, chosen = std::move(chosen)] {
                         chosen(boxes[0]->currentIndex(), std::max(0, boxes[1]->currentIndex()));
                     });
}

} // namespace reticule
