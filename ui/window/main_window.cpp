#include "ui/window/main_window.h"

#include "ui/panels/family_panel.h"
#include "ui/panels/figure_panel.h"
#include "ui/panels/inspector.h"
#include "ui/panels/matching_panel.h"
#include "ui/panels/model_bar.h"
#include "ui/panels/selection_panel.h"
#include "ui/panels/text_panel.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"
#include "ui/views/costs_view.h"
#include "ui/views/events_view.h"
#include "ui/views/gene_tree_view.h"
#include "ui/views/graph_view.h"
#include "ui/views/highways_view.h"
#include "ui/views/history_view.h"
#include "ui/views/overview_view.h"
#include "ui/views/practice_view.h"
#include "ui/views/shuffle_view.h"
#include "ui/window/advice_banner.h"
#include "ui/window/export_dialog.h"
#include "ui/window/problems.h"
#include "ui/window/start_page.h"
#include "ui/window/status_bar.h"

#include <QApplication>
#include <QByteArray>
#include <QDialog>
#include <QFile>
#include <QFileInfo>
#include <QFont>
#include <QHBoxLayout>
#include <QIcon>
#include <QLocale>
#include <QMenuBar>
#include <QSettings>
#include <QSignalBlocker>
#include <QSize>
#include <QStatusBar>
#include <QTimer>
#include <QVBoxLayout>

#include <map>
#include <utility>

namespace reticule {
namespace {

constexpr int viewsWithGraph = 2; // the first tabs, which have the graph and its companions below them

QTabWidget* tabs(const QString& name, const std::vector<std::pair<QString, QWidget*>>& pages) {
    auto* made = named(new QTabWidget, name);
    made->setDocumentMode(true);
    made->tabBar()->setAccessibleName(name);
    made->tabBar()->setExpanding(false);
    for (const auto& [title, page] : pages) made->addTab(page, title);
    return made;
}

QFont fontForClass(double scale) {
    QFont large = QApplication::font();
    large.setPointSizeF(large.pointSizeF() * scale);
    return large;
}

QWidget* makeWhyForClass(Study& study) {
    auto* content = new QWidget;
    content->setFont(fontForClass(1.4));
    auto* column = new QVBoxLayout(content);
    column->addWidget(new SelectionPanel(study, true));
    column->addStretch(1);
    return scrolling(content, "Why");
}

} // namespace

MainWindow::MainWindow() {
    setWindowIcon(QIcon(":/resources/icons/reticule.png"));
    setAcceptDrops(true);
    setAnimated(false); // else the figure is laid out for each frame of a toolbar that unfolds
    addToolBar(modelBar_ = new ModelBar(study_));
    modelBar_->addWidget(
        button("Export…", "Save or copy a figure, a tree or a table (Ctrl+E)", [this] { askToExport(); }));
    setStatusBar(new StatusBar(study_));
    pages_ = new QStackedWidget;
    pages_->addWidget(start_ = new StartPage(study_.activity()));
    pages_->addWidget(makeWorkspace());
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(recovered_ = new Banner("Recovery", false));
    column->addWidget(problems_ = new Problems(study_));
    column->addWidget(advice_ = new AdviceBanner(study_));
    column->addWidget(notes_ = new Banner("Notes", false));
    column->addWidget(pages_, 1);
    addMenus();
    statusBar()->addPermanentWidget(presenter_ = makePresenter());
    connectParts();

    const QSettings settings;
    if (!restoreGeometry(settings.value("geometry").toByteArray()))
        resize(QSize(1440, 900).boundedTo(screen()->availableSize() - QSize(0, 30)));
    columns_->restoreState(settings.value("columns").toByteArray());
    rows_->restoreState(settings.value("rows").toByteArray());
    showsBelow_ = settings.value("showsBelow", true).toBool();
    showStartPage();
    showTitle();
    offerRecovery();
}

// The widgets refer to the study, which as a member would otherwise go first.
MainWindow::~MainWindow() {
    const QSignalBlocker quiet(study_);
    disconnect(&study_.undoStack(), nullptr, this, nullptr);
    // A field that is being edited reports its value as it goes, to a parent that is by then half destroyed.
    for (QWidget* widget : findChildren<QWidget*>()) widget->blockSignals(true);
    for (QDialog* dialog : findChildren<QDialog*>(Qt::FindDirectChildrenOnly)) delete dialog;
    delete statusBar();
    delete centralWidget();
    delete modelBar_;
}

QWidget* MainWindow::makeWorkspace() {
    auto* overview = new OverviewView(study_);
    auto* highways = new HighwaysView(study_);
    auto* matching = new MatchingPanel(study_);
    views_ = tabs("Views", {{"History", history_ = new HistoryView(study_)},
                            {"Gene tree", new GeneTreeView(study_)},
                            {"Costs", new CostsView(study_)},
                            {"Chance", new ShuffleView(study_)},
                            {"Overview", overview},
                            {"Highways", highways},
                            {"Practice", practice_ = new PracticeView(study_)}});
    below_ = tabs("Details", {{"Graph", graph_ = new GraphView(study_)},
                              {"Events", new EventsView(study_)},
                              {"Genes", matching},
                              {"Text", new TextPanel(study_)}});
    side_ = tabs("Side panel", {{"Result", makeInspector(study_)},
                                {"Figure", scrolling(new FigurePanel(study_), "Figure controls")},
                                {"Why?", why_ = makeWhyForClass(study_)}});
    side_->setTabVisible(side_->indexOf(why_), false);

    rows_ = new QSplitter(Qt::Vertical);
    rows_->addWidget(views_);
    rows_->addWidget(below_);
    rows_->setCollapsible(0, false);
    rows_->setSizes({7000, 3000});
    columns_ = new QSplitter;
    columns_->addWidget(families_ = new FamilyPanel(study_));
    columns_->addWidget(rows_);
    columns_->addWidget(side_);
    columns_->setCollapsible(1, false);
    columns_->setStretchFactor(1, 1);
    columns_->setSizes({215, 780, 275});

    const auto showHistory = [this] { views_->setCurrentWidget(history_); };
    connect(overview, &OverviewView::familyOpened, this, showHistory);
    connect(highways, &HighwaysView::familyOpened, this, showHistory);
    connect(highways, &HighwaysView::adopted, this, [this, showHistory] {
        showHistory();
        statusBar()->showMessage(
            "That row is now the species network, and the model transfers along it. Undo goes back.", 8000);
    });
    connect(highways, &HighwaysView::saveRequested, this, [this](const std::string& newick) {
        files_.saveAs(this, "highways.enwk", "Extended Newick (*.enwk)",
                      [newick](const QString&, const Progress&) { return QByteArray::fromStdString(newick); });
    });
    connect(matching, &MatchingPanel::mapRequested, &files_, &Files::askForMap);
    for (const QTabWidget* holder : {views_, below_})
        connect(holder, &QTabWidget::currentChanged, this, &MainWindow::arrange);
    connect(graph_, &GraphView::restingChanged, this, &MainWindow::arrange);

    return columns_;
}

void MainWindow::connectParts() {
    connect(start_, &StartPage::openRequested, &files_, &Files::askToOpen);
    connect(start_, &StartPage::recentChosen, &files_, &Files::open);
    connect(start_, &StartPage::exampleChosen, &files_, &Files::openExample);
    connect(start_, &StartPage::returnRequested, this, &MainWindow::showStudy);
    connect(start_, &StartPage::typingRequested, this, [this] {
        files_.startTyping();
        showBelow("Text");
    });
    connect(problems_, &Problems::filesRequested, &files_, &Files::askToOpen);
    connect(problems_, &Problems::matchingRequested, this, [this] { showBelow("Genes"); });
    connect(&files_, &Files::failed, problems_, &Problems::refuse);
    connect(&copying_, &Job::failed, problems_, &Problems::refuse);
    connect(&files_, &Files::written, this,
            [this](const QString& path) { statusBar()->showMessage("Saved " + path, 5000); });
    connect(&study_, &Study::loaded, this, [this] {
        notes_->clear();
        views_->setCurrentWidget(history_);
        showStudy();
        showTitle();
    });
    connect(&study_, &Study::sceneChanged, this, [this, hadData = false]() mutable {
        const bool hasData = study_.scene()->data != nullptr;
        if (!hasData) showStartPage();
        else if (!hadData) showStudy();
        hadData = hasData;
        arrange();
    });
    for (const auto signal : {&Study::stateChanged, &Study::saved, &Study::sceneChanged})
        connect(&study_, signal, this, &MainWindow::showTitle);
}

void MainWindow::offerRecovery() {
    const QString orphan = Recovery::orphan();
    if (orphan.isEmpty()) return recovered_->clear();
    const auto recover = [this, orphan] {
        recovered_->clear();
        recovery_.recover(orphan);
    };
    const auto discard = [this, orphan] {
        QFile::remove(orphan);
        offerRecovery();
    };
    recovered_->say(QString("Reticule did not close properly, and has your unsaved work from %1.")
                        .arg(QLocale().toString(QFileInfo(orphan).lastModified(), QLocale::ShortFormat)),
                    {{"Recover", [this, recover] { files_.whenSafe(recover); }}, {"Discard", discard}});
}

void MainWindow::showStudy() {
    if (!study_.state().inputs.species && !study_.state().inputs.reconciliations) return;
    pages_->setCurrentWidget(columns_);
    arrange();
    history_->canvas()->setFocus();
}

void MainWindow::showStartPage() {
    setPresenting(false);
    start_->setCanReturn(study_.scene()->data != nullptr);
    pages_->setCurrentWidget(start_);
    arrange();
}

void MainWindow::showBelow(const QString& title) {
    setPresenting(false);
    showsBelow_ = true;
    if (views_->currentIndex() >= viewsWithGraph) views_->setCurrentWidget(history_);
    for (int i = 0; i < below_->count(); ++i)
        if (below_->tabText(i) == title) below_->setCurrentIndex(i);
    if (rows_->sizes()[1] == 0) rows_->setSizes({7000, 3000});
    arrange();
}

void MainWindow::showTitle() {
    const StudyState& state = study_.state();
    QStringList files;
    for (const SourceFile& file : {state.inputs.reconciliations, state.inputs.species,
                                   state.inputs.genes.size() == 1 ? state.inputs.genes[0] : SourceFile()})
        if (file) files << QFileInfo(qt(file.name)).fileName();
    const QString name = !study_.path().isEmpty() ? QFileInfo(study_.path()).fileName()
                         : !state.name.empty()    ? qt(state.name)
                                                  : files.join(" + ");
    setWindowTitle(name.isEmpty() ? "Reticule[*]" : QString(name).replace("[*]", "[*][*]") + "[*] – Reticule");
    setWindowModified(study_.isModified());
    refreshCommands();
}

void MainWindow::arrange() {
    const bool inStudy = pages_->currentWidget() == columns_;
    const auto& dataset = study_.scene()->data;
    modelBar_->setVisible(inStudy);
    // All these would give a student the answer.
    const bool showsPanels = !presenting_ && !isPractising();
    advice_->setWanted(inStudy && showsPanels);
    notes_->say(inStudy && showsPanels ? qt(study_.scene()->state.notes) : "");
    families_->setVisible(showsPanels && dataset && dataset->families.size() > 1);
    side_->setVisible(showsPanels || (presenting_ && presentsWhy_ && !isPractising()));
    side_->tabBar()->setVisible(!presenting_);
    side_->setMinimumWidth((presenting_ ? 54 : 38) * fontMetrics().averageCharWidth());
    presenter_->setVisible(presenting_);
    below_->tabBar()->setVisible(!presenting_);
    below_->setVisible(showsBelow() && views_->currentIndex() < viewsWithGraph);
    below_->setMaximumHeight(below_->currentWidget() == graph_ && graph_->isResting()
                                 ? below_->tabBar()->sizeHint().height() + 2 * fontMetrics().lineSpacing()
                                 : QWIDGETSIZE_MAX);
    views_->tabBar()->setVisible(!presenting_);
    refreshCommands();
}

bool MainWindow::isPractising() const {
    return pages_->currentWidget() == columns_ && views_->currentWidget() == practice_;
}

void MainWindow::setPresenting(bool presenting) {
    if (std::exchange(presenting_, presenting) == presenting) return;
    for (QWidget* part : std::initializer_list<QWidget*>{modelBar_, statusBar()})
        part->setFont(presenting ? fontForClass(1.6) : QFont());
    study_.setHovers(!presenting);
    side_->setTabVisible(side_->indexOf(why_), presenting);
    side_->setCurrentIndex(presenting ? side_->indexOf(why_) : 0);
    if (presenting) below_->setCurrentWidget(graph_);
    menuBar()->setVisible(!presenting);
    for (Canvas* canvas : views_->findChildren<Canvas*>()) canvas->setProjected(presenting);
    history_->setPresenting(presenting);
    practice_->setPresenting(presenting);
    arrange();
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, presenting));
    statusBar()->clearMessage();
}

QWidget* MainWindow::makePresenter() {
    auto* presenter = new QWidget;
    auto* row = new QHBoxLayout(presenter);
    row->setContentsMargins({});
    for (const auto& [text, command] : {std::pair("Play", "Play"),
                                        {"Graph", "Graph and details"},
                                        {"Why?", "Presentation with Why?"},
                                        {"Leave", "Presentation"}}) {
        QAction* action = findChild<QAction*>(command);
        QToolButton* made = button(text, "Key: " + action->shortcut().toString(), [action] { action->trigger(); });
        made->setCheckable(action->isCheckable());
        made->setFocusPolicy(Qt::NoFocus); // Space and the arrows are the figure's
        commandRefreshers_.emplace_back([action, made] {
            made->setChecked(action->isChecked());
            made->setEnabled(action->isEnabled());
        });
        row->addWidget(made);
    }
    return presenter;
}

Canvas* MainWindow::activeCanvas() const {
    if (auto* focused = qobject_cast<Canvas*>(focusWidget()); focused != nullptr && focused->isVisible())
        return focused;
    Canvas* shown = dynamic_cast<StudyView&>(*views_->currentWidget()).canvas();
    return shown != nullptr ? shown : history_->canvas();
}

void MainWindow::askToExport() {
    if (study_.isBehind())
        return statusBar()->showMessage("The picture is not up to date yet. Export it when it is.", 5000);
    std::map<QString, Redraw> showing;
    for (const QTabWidget* holder : {views_, below_})
        if (const Canvas* canvas = dynamic_cast<StudyView&>(*holder->currentWidget()).canvas();
            canvas != nullptr && canvas->isVisible() && canvas->isCurrent())
            showing[canvas->accessibleName()] = canvas->redraw();
    std::vector<Exportable> exportables =
        exportablesOf(study_.scene(), showing, {study_.selection().node, families_->listed()});
    if (exportables.empty()) return;
    const Canvas* shown = dynamic_cast<StudyView&>(*views_->currentWidget()).canvas();
    const QString first = shown != nullptr ? shown->accessibleName() : views_->tabText(views_->currentIndex());
    (new ExportDialog(study_, files_, std::move(exportables), first, this))->open();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (study_.isModified() && !closing_) {
        event->ignore();
        return files_.whenSafe([this] {
            closing_ = true;
            QTimer::singleShot(0, this, &QWidget::close);
        });
    }
    setPresenting(false);
    QSettings settings;
    settings.setValue("geometry", saveGeometry());
    settings.setValue("showsBelow", showsBelow_);
    // A pane that is out of sight has no size worth keeping.
    if (families_->isVisible()) settings.setValue("columns", columns_->saveState());
    if (below_->isVisible()) settings.setValue("rows", rows_->saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->hasUrls() || event->mimeData()->hasText()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    files_.take(*event->mimeData());
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace reticule
