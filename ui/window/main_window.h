#pragma once

#include "ui/study/recovery.h"
#include "ui/window/files.h"
#include "ui/window/theme.h"

#include <QAction>
#include <QCloseEvent>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QEvent>
#include <QList>
#include <QMainWindow>
#include <QMenu>
#include <QSplitter>
#include <QStackedWidget>
#include <QTabWidget>
#include <QWidget>

#include <functional>

namespace reticule {

class AdviceBanner;
class Banner;
class Canvas;
class FamilyPanel;
class GraphView;
class HistoryView;
class ModelBar;
class PracticeView;
class Problems;
class StartPage;

/// Puts the views and panels of one study together. Its menus are in menus.cpp.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    MainWindow();
    ~MainWindow() override;
    MainWindow(const MainWindow&) = delete;
    MainWindow& operator=(const MainWindow&) = delete;

    Study& study() { return study_; }
    Files& files() { return files_; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeWorkspace();
    void connectParts();
    void offerRecovery();
    void showStudy();
    void showStartPage();
    void showBelow(const QString& title);
    void showTitle();
    void arrange();
    void setPresenting(bool presenting);
    QWidget* makePresenter();
    bool isPractising() const;
    /// Whether the pane under the figure is wanted, in the present mode.
    bool& showsBelow() { return presenting_ ? presentsGraph_ : showsBelow_; }
    void askToExport();
    /// The one that has the focus, or else the main view's, or else the history's.
    Canvas* activeCanvas() const;

    void addMenus();
    void addFileMenu();
    void addEditMenu();
    void addViewMenu();
    void addSpeciesMenu();
    void addHistoryMenu();
    void addHelpMenu();
    /// It is enabled while `applies` holds. Its keys work in presentation mode too, where there is no menu bar.
    QAction* addCommand(QMenu* menu, const QString& text, const QList<QKeySequence>& keys,
                        const std::function<void()>& run, std::function<bool()> applies = {});
    void refreshCommands();

    Appearance appearance_;
    Study study_;
    Files files_{study_, *this};
    Recovery recovery_{study_};
    Job copying_{study_.activity(), "Copying"};
    ModelBar* modelBar_ = nullptr;
    Problems* problems_ = nullptr;
    Banner* recovered_ = nullptr;
    Banner* notes_ = nullptr;
    AdviceBanner* advice_ = nullptr;
    StartPage* start_ = nullptr;
    QStackedWidget* pages_ = nullptr;
    QSplitter* columns_ = nullptr;
    QSplitter* rows_ = nullptr;
    FamilyPanel* families_ = nullptr;
    HistoryView* history_ = nullptr;
    GraphView* graph_ = nullptr;
    QTabWidget* views_ = nullptr;
    QTabWidget* below_ = nullptr;
    QTabWidget* side_ = nullptr;
    PracticeView* practice_ = nullptr;
    QWidget* why_ = nullptr;       ///< The side panel of a presentation.
    QWidget* presenter_ = nullptr; ///< Its buttons.
    std::vector<std::function<void()>> commandRefreshers_;
    bool presenting_ = false;
    bool showsBelow_ = true;
    bool presentsGraph_ = false;
    bool presentsWhy_ = false;
    bool closing_ = false;
};

} // namespace reticule
