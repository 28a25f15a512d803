// The main window's menus, which are also the list of its keys.
#include "core/base/text.h"
#include "ui/panels/family_panel.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/study/recent.h"
#include "ui/views/controls.h"
#include "ui/views/history_view.h"
#include "ui/window/export_dialog.h"
#include "ui/window/main_window.h"
#include "ui/window/manual.h"
#include "ui/window/problems.h"

#include <QAction>
#include <QActionGroup>
#include <QClipboard>
#include <QCoreApplication>
#include <QEvent>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QList>
#include <QMenu>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QStatusBar>

#include <functional>

namespace reticule {
namespace {

/// The platform's keys for something, and one that every platform gets.
QList<QKeySequence> keysFor(QKeySequence::StandardKey standard, const QKeySequence& always) {
    QList<QKeySequence> keys{always};
    for (const QKeySequence& key : QKeySequence::keyBindings(standard))
        if (!keys.contains(key)) keys << key;
    return keys;
}

} // namespace

QAction* MainWindow::addCommand(QMenu* menu, const QString& text, const QList<QKeySequence>& keys,
                                const std::function<void()>& run, std::function<bool()> applies) {
    QAction* action = menu->addAction(text, this, run);
    action->setShortcuts(keys);
    action->setObjectName(QString(text).remove('&'));
    addAction(action);
    if (applies)
        commandRefreshers_.emplace_back([action, applies = std::move(applies)] { action->setEnabled(applies()); });
    return action;
}

void MainWindow::refreshCommands() {
    for (const auto& refresh : commandRefreshers_) refresh();
}

// On X11 a text field takes Ctrl+E for itself, as a second End key.
bool MainWindow::eventFilter(QObject* /*watched*/, QEvent* event) {
    return event->type() == QEvent::ShortcutOverride &&
           dynamic_cast<QKeyEvent&>(*event).keyCombination() == (Qt::CTRL | Qt::Key_E);
}

void MainWindow::addMenus() {
    QCoreApplication::instance()->installEventFilter(this);
    addFileMenu();
    addEditMenu();
    addViewMenu();
    addSpeciesMenu();
    addHistoryMenu();
    addHelpMenu();
}

void MainWindow::addFileMenu() {
    QMenu* menu = menuBar()->addMenu("&File");
    const auto isOpen = [this] { return !study_.state().inputs.empty(); };
    addCommand(menu, "&Open…", keysFor(QKeySequence::Open, {"Ctrl+O"}), [this] { files_.askToOpen(); });
    addCommand(menu, "Open a &folder of gene trees…", {}, [this] { files_.askForFolder(); });
    addCommand(
        menu, "Open a gene &map…", {}, [this] { files_.askForMap(); },
        [this] { return !study_.state().inputs.genes.empty(); });
    QMenu* recent = menu->addMenu("Open &recent");
    connect(menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QStringList& paths : recentFiles())
            recent->addAction(asPlainCaption(recentName(paths)), this, [this, paths] { files_.open(paths); });
        recent->setEnabled(!recent->isEmpty());
    });
    addCommand(menu, "Start page and e&xamples", keysFor(QKeySequence::New, {"Ctrl+N"}), [this] { showStartPage(); });
    menu->addSeparator();
    addCommand(
        menu, "&Save study", keysFor(QKeySequence::Save, {"Ctrl+S"}), [this] { files_.save(false); }, isOpen);
    addCommand(
        menu, "Save study &as…", keysFor(QKeySequence::SaveAs, {"Ctrl+Shift+S"}), [this] { files_.save(true); },
        isOpen);
    addCommand(
        menu, "&Export…", {{"Ctrl+E"}}, [this] { askToExport(); },
        [this] { return study_.scene()->figure != nullptr; });
    menu->addSeparator();
    addCommand(
        menu, "&Close study", keysFor(QKeySequence::Close, {"Ctrl+W"}),
        [this] { files_.whenSafe([this] { study_.load([] { return StudyState(); }, {}); }); }, isOpen);
    addCommand(menu, "&Quit", keysFor(QKeySequence::Quit, {"Ctrl+Q"}), [this] {
        close();
    })->setMenuRole(QAction::QuitRole);
}

void MainWindow::addEditMenu() {
    QMenu* menu = menuBar()->addMenu("&Edit");
    QAction* undo = study_.undoStack().createUndoAction(this, "&Undo");
    QAction* redo = study_.undoStack().createRedoAction(this, "&Redo");
    undo->setShortcuts(keysFor(QKeySequence::Undo, {"Ctrl+Z"}));
    redo->setShortcuts(keysFor(QKeySequence::Redo, {"Ctrl+Shift+Z"}));
    menu->addActions({undo, redo});
    addActions({undo, redo});
    menu->addSeparator();
    addCommand(
        menu, "&Copy figure or table", keysFor(QKeySequence::Copy, {"Ctrl+C"}),
        [this] {
            if (const auto* table = qobject_cast<QTableView*>(focusWidget()); table != nullptr && table->isVisible()) {
                QGuiApplication::clipboard()->setText(tsvOf(*table));
                const std::string rows = counted(table->model()->rowCount(), "row");
                return statusBar()->showMessage(qt(concat("Copied ", rows, ", to paste into a spreadsheet.")), 5000);
            }
            if (activeCanvas()->isCurrent())
                copyFigure(copying_, activeCanvas()->drawing(), {},
                           [this] { statusBar()->showMessage("Copied the figure, as SVG and as a picture.", 5000); });
        },
        [this] { return study_.scene()->figure != nullptr; });
    addCommand(
        menu, "Copy &methods", {{"Ctrl+M"}},
        [this] {
            QGuiApplication::clipboard()->setText(qt(study_.scene()->account.methods()));
            statusBar()->showMessage("Copied a paragraph with the model, the costs, the version and the paper to cite.",
                                     5000);
        },
        [this] { return study_.scene()->answer != nullptr && !isPractising(); });
    addCommand(menu, "&Paste trees", keysFor(QKeySequence::Paste, {"Ctrl+V"}), [this] {
        if (const QMimeData* pasted = QGuiApplication::clipboard()->mimeData()) files_.take(*pasted);
    });
    const auto isEditable = [this] { return study_.scene()->data && !study_.state().inputs.reconciliations; };
    addCommand(
        menu, "Edit trees as &text", {{"Ctrl+T"}}, [this] { showBelow("Text"); }, isEditable);
    addCommand(
        menu, "Match &genes to species", {{"Ctrl+G"}}, [this] { showBelow("Genes"); }, isEditable);
    menu->addSeparator();
    addCommand(
        menu, "&Find a gene or species", keysFor(QKeySequence::Find, {"Ctrl+F"}),
        [this] {
            setPresenting(false);
            views_->setCurrentWidget(history_);
            history_->focusSearch();
        },
        [this] { return pages_->currentWidget() == columns_; });
    addCommand(menu, "&Stop", {Qt::Key_Escape}, [this] {
        if (study_.activity().foremost() != nullptr) study_.activity().stopAll();
        else if (presenting_) setPresenting(false);
        else study_.select({});
    });
}

void MainWindow::addViewMenu() {
    QMenu* menu = menuBar()->addMenu("&View");
    const auto inStudy = [this] { return pages_->currentWidget() == columns_; };
    for (int i = 0; i < views_->count(); ++i)
        addCommand(
            menu, views_->tabText(i), {QKeySequence(QString("Ctrl+%1").arg(i + 1))},
            [this, i] { views_->setCurrentIndex(i); }, inStudy);
    QAction* below = addCommand(
        menu, "&Graph and details", {Qt::Key_G},
        [this] {
            showsBelow() = !showsBelow();
            arrange();
        },
        inStudy);
    below->setCheckable(true);
    commandRefreshers_.emplace_back([this, below] { below->setChecked(showsBelow()); });
    QAction* why = addCommand(
        menu, "Presentation with &Why?", {Qt::Key_W},
        [this] {
            presentsWhy_ = !presenting_ || !presentsWhy_;
            setPresenting(true);
            arrange();
        },
        inStudy);
    why->setCheckable(true);
    commandRefreshers_.emplace_back([this, why] { why->setChecked(presenting_ && presentsWhy_); });
    menu->addSeparator();
    addCommand(
        menu, "Zoom &in", keysFor(QKeySequence::ZoomIn, {"Ctrl+="}), [this] { activeCanvas()->zoomBy(1.25); }, inStudy);
    addCommand(
        menu, "Zoom &out", keysFor(QKeySequence::ZoomOut, {"Ctrl+-"}), [this] { activeCanvas()->zoomBy(0.8); },
        inStudy);
    addCommand(
        menu, "&Fit", {Qt::Key_F, {"Ctrl+0"}}, [this] { activeCanvas()->fitWhole(); }, inStudy);
    menu->addSeparator();
    addCommand(
        menu, "&Presentation", {Qt::Key_F5, Qt::Key_F11}, [this] { setPresenting(!presenting_); }, inStudy);
    QMenu* themes = menu->addMenu("&Theme");
    auto* group = new QActionGroup(this);
    for (const auto& [name, choice] :
         {std::pair("As the desktop", Appearance::System), {"Light", Appearance::Light}, {"Dark", Appearance::Dark}}) {
        QAction* action =
            group->addAction(addCommand(themes, name, {}, [this, theme = choice] { appearance_.choose(theme); }));
        action->setCheckable(true);
        action->setChecked(appearance_.choice() == choice);
    }
}

void MainWindow::addSpeciesMenu() {
    QMenu* menu = menuBar()->addMenu("&Species");
    const auto hasSpecies = [this] { return static_cast<bool>(study_.state().inputs.species); };
    const auto afresh = [this](void (Problems::*cure)()) {
        return [this, cure] {
            study_.forgetTriedInputs();
            (problems_->*cure)();
        };
    };
    const auto addOption = [&](const QString& text, bool SpeciesOptions::*field) {
        QAction* action = addCommand(
            menu, text, {},
            [=, this] {
                study_.forgetTriedInputs();
                commands::editInputs(study_, QString(text).remove('&'), [field](Inputs& inputs) {
                    inputs.speciesOptions.*field = !(inputs.speciesOptions.*field);
                });
            },
            hasSpecies);
        action->setCheckable(true);
        connect(menu, &QMenu::aboutToShow, this,
                [=, this] { action->setChecked(study_.state().inputs.speciesOptions.*field); });
    };
    addCommand(menu, "Root on an &outgroup…", {}, afresh(&Problems::askForOutgroup), hasSpecies);
    addCommand(menu, "&Choose a phylogeny of the file…", {}, afresh(&Problems::askForPhylogeny),
               [this] { return study_.scene()->data && study_.scene()->data->speciesTrees > 1; });
    addOption("Resolve &polytomies in file order", &SpeciesOptions::resolvePolytomies);
    addOption("Inner labels are &ranks in time", &SpeciesOptions::datesAreRanks);
    QAction* hosts = addCommand(
        menu, "Parasites and &hosts", {},
        [this] {
            study_.forgetTriedInputs();
            commands::editInputs(study_, "Parasites and hosts",
                                 [](Inputs& inputs) { inputs.cophylogeny = !inputs.cophylogeny; });
        },
        hasSpecies);
    hosts->setCheckable(true);
    connect(menu, &QMenu::aboutToShow, this, [=, this] { hosts->setChecked(study_.state().inputs.cophylogeny); });
    addCommand(menu, "S&wap species and gene files", {}, afresh(&Problems::swapFiles),
               [=, this] { return hasSpecies() && study_.state().inputs.genes.size() <= 1; });
    menu->addSeparator();
    const auto hasToggles = [this] { return commands::hasToggles(*study_.scene()); };
    QMenu* flips = menu->addMenu("&Flip");
    for (int i = 0; i < 9; ++i) {
        const auto exists = [=, this] { return hasToggles() && i < sizeOf(study_.scene()->network().reticulations()); };
        QAction* flip = addCommand(flips, QString("Reticulation %1").arg(i + 1), {Qt::Key_1 + i},
                                   [this, i] { commands::flip(study_, study_.scene()->network().reticulations()[i]); });
        commandRefreshers_.emplace_back([=, this] {
            flip->setVisible(exists());
            if (exists())
                flip->setText(
                    asPlainCaption(qt(study_.scene()->network()[study_.scene()->network().reticulations()[i]].name)));
            flips->setEnabled(hasToggles());
        });
    }
    addCommand(
        menu, "&Best switching", {Qt::Key_B}, [this] { commands::clearPins(study_); }, hasToggles);
    addCommand(
        menu, "&Next tied switching", {Qt::Key_N}, [this] { commands::nextSwitching(study_); }, hasToggles);
    addCommand(
        menu, "Show as &tree", {Qt::Key_T},
        [this] {
            study_.change("Show as tree", [](StudyState& state) { state.figure.asTree = !state.figure.asTree; });
        },
        hasToggles);
}

void MainWindow::addHistoryMenu() {
    QMenu* menu = menuBar()->addMenu("H&istory");
    const auto hasOthers = [this] { return study_.scene()->answer && study_.scene()->chosen->choices != "1"; };
    const auto hasHistory = [this] { return study_.scene()->chosen && pages_->currentWidget() == columns_; };
    const auto hasFamilies = [this] { return study_.scene()->data && study_.scene()->data->families.size() > 1; };
    addCommand(
        menu, "&Next history", {{"Alt+Right"}}, [this] { commands::stepHistory(study_, 1); }, hasOthers);
    addCommand(
        menu, "&Previous history", {{"Alt+Left"}}, [this] { commands::stepHistory(study_, -1); }, hasOthers);
    addCommand(
        menu, "&Random history", {Qt::Key_R}, [this] { commands::showRandomHistory(study_); }, hasOthers);
    addCommand(
        menu, "&Median history", {Qt::Key_M}, [this] { commands::showMedian(study_); }, hasOthers);
    menu->addSeparator();
    addCommand(
        menu, "Next &family", {{"Alt+Down"}}, [this] { families_->step(1); }, hasFamilies);
    addCommand(
        menu, "Previous f&amily", {{"Alt+Up"}}, [this] { families_->step(-1); }, hasFamilies);
    menu->addSeparator();
    addCommand(
        menu, "Select the next &event", {Qt::Key_E}, [this] { commands::selectNextEvent(study_, 1); }, hasHistory);
    addCommand(
        menu, "Select the previous e&vent", {{"Shift+E"}}, [this] { commands::selectNextEvent(study_, -1); },
        hasHistory);
    addCommand(
        menu, "Select the &branch, or the one above", {Qt::Key_U}, [this] { commands::selectBranchAbove(study_); },
        hasHistory);
    addCommand(
        menu, "P&lay", {Qt::Key_P},
        [this] {
            views_->setCurrentWidget(history_);
            history_->player().playOrPause();
        },
        hasHistory);
}

void MainWindow::addHelpMenu() {
    QMenu* menu = menuBar()->addMenu("&Help");
    addCommand(menu, "&Manual", {Qt::Key_F1}, [this] { showManual(this, "tutorial"); });
    addCommand(menu, "Choosing a m&odel", {}, [this] { showManual(this, "choosing"); });
    addCommand(menu, "&Keys", {}, [this] { showManual(this, "window"); });
    addCommand(menu, "&About Reticule", {}, [this] {
        auto* box = new QMessageBox(
            QMessageBox::NoIcon, "About Reticule",
            "Reticule " RETICULE_VERSION
            "\nGene histories inside species trees and networks.\n\nFree software under the MIT licence. "
            "It is built on Qt, Boost and Graphviz.\nEdit ▸ Copy methods gives the paper to cite for a model.",
            QMessageBox::Ok, this);
        box->setIconPixmap(windowIcon().pixmap(64));
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->open();
    })->setMenuRole(QAction::AboutRole);
}

} // namespace reticule
