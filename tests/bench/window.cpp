#include "tests/bench/bench.h"
#include "ui/study/commands.h"
#include "ui/views/canvas.h"
#include "ui/window/main_window.h"

#include <QCoreApplication>
#include <QElapsedTimer>
#include <QEventLoop>
#include <QTimer>

#include <QLineEdit>
#include <QTableView>
#include <algorithm>
#include <functional>
#include <iostream>

namespace reticule::bench {
namespace {

struct Row {
    QString input;
    const char* model;
    QString action;
    /// Makes the nth change.
    std::function<void(MainWindow&, int)> act;
    bool interrupts = false; ///< It acts on a search that is running.
};

std::vector<Row> rows() {
    const auto setCost = [](MainWindow& window, int n) {
        commands::setCosts(window.study(), {2 * unitCost, (25 + n) * unitCost / 10, unitCost});
    };
    const auto pan = [](MainWindow& window, int n) {
        window.findChild<Canvas*>("History")->zoomBy(n % 20 < 10 ? 1.4 : 1 / 1.4);
    };
    return {{"families-300", "dl-switching", "Change of family",
             [](MainWindow& window, int n) { commands::showFamily(window.study(), n + 1); }},
            {"families-300", "dl-switching", "Toggle",
             [](MainWindow& window, int) {
                 commands::flip(window.study(), window.study().scene()->network().reticulations()[0]);
             }},
            {"dated-100x300", "dtl", "Change of cost", setCost},
            {"dated-500x1000", "dtl", "Zoom step", pan},
            {"supports-36x40", "dl", "Collapse slider",
             [](MainWindow& window, int n) {
                 window.study().change("", [&](StudyState& state) { state.settings.collapse = 2.5 * (n + 1); });
             }},
            {"supports-36x40", "dtl", "Probable",
             [](MainWindow& window, int n) {
                 window.study().change("", [&](StudyState& state) {
                     state.settings.method = Method::Probability;
                     state.settings.collapse = 0.01 * n; // so that it is worked out anew
                 });
             }},
            {"level-80", "dl-switching", "Stop", [](MainWindow& window, int) { window.study().activity().stopAll(); },
             true}};
}

void waitUntil(const std::function<bool()>& condition) {
    QTimer tick;
    tick.start(1);
    while (!condition()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

template <class Widget> Widget& widgetOf(const MainWindow& window, const QString& name) {
    const QList<Widget*> all = window.findChildren<Widget*>();
    return **std::ranges::find(all, name, &QWidget::accessibleName);
}

/// The longest that the window does not answer, in milliseconds, from an action until all its work is done.
double longestStall(Study& study, const std::function<void()>& act) {
    QElapsedTimer timer;
    timer.start();
    act();
    qint64 longest = 0;
    waitUntil([&] {
        longest = std::max(longest, timer.restart());
        return !study.isBehind() && study.activity().isIdle();
    });
    QCoreApplication::processEvents();
    return static_cast<double>(std::max(longest, timer.elapsed()));
}

} // namespace

void timeWindow(const QString& folder, const QString& filter) {
    std::cout << "\n| Input | Model | Action | Median ms | Slowest ms |\n| --- | --- | --- | --- | --- |\n";
    for (const Row& row : rows()) {
        if (!row.input.contains(filter)) continue;
        const auto [species, genes] = filesOf(row.input, folder);
        MainWindow window;
        window.resize(1440, 900);
        window.show();
        Study& study = window.study();
        study.load(
            [&row, inputs = Inputs{readFile(species.toStdString()), {readFile(genes.toStdString())}}] {
                return StudyState{inputs, {findModel(row.model)}};
            },
            {});
        std::vector<double> times;
        for (int n = 0; n < (row.interrupts ? 5 : 40); ++n) {
            if (row.interrupts && n > 0) study.resume();
            waitUntil([&] { return (row.interrupts && study.scene()->interim) || study.activity().isIdle(); });
            QElapsedTimer timer;
            timer.start();
            row.act(window, n);
            waitUntil([&] { return !study.isBehind() && !study.scene()->interim; });
            auto* canvas = window.findChild<Canvas*>("History");
            canvas->repaint();
            if (row.action != "Zoom step") waitUntil([&] { return !canvas->isRendering(); });
            times.push_back(static_cast<double>(timer.nsecsElapsed()) / 1e6);
        }
        std::cout << qPrintable(QString("| %1 | `%2` | %3 | %4 | %5 |")
                                    .arg(row.input, row.model, row.action)
                                    .arg(median(times), 0, 'f', 0)
                                    .arg(std::ranges::max(times), 0, 'f', 0))
                  << '\n'
                  << std::flush;
    }
}

void timeStalls(const QString& folder, const QString& filter) {
    const QString input = "families-20000";
    if (!input.contains(filter)) return;
    std::cout << "\n| Input | Action | Longest stall, ms |\n| --- | --- | --- |\n";
    const std::pair files = filesOf(input, folder);
    const Inputs inputs{readFile(files.first.toStdString()), {readFile(files.second.toStdString())}};
    MainWindow window;
    window.resize(1440, 900);
    window.show();
    Study& study = window.study();
    const auto time = [&](const char* action, const std::function<void()>& act) {
        const double stall = longestStall(study, act);
        std::cout << "| " << qPrintable(input) << " | " << action << " | " << stall << " |\n" << std::flush;
    };
    time("Open", [&] { study.load([&] { return StudyState{inputs, {findModel("dl")}}; }, {}); });
    time("Sort by cost", [&] { widgetOf<QTableView>(window, "Families").sortByColumn(1, Qt::DescendingOrder); });
    time("Filter", [&] { widgetOf<QLineEdit>(window, "Filter families").setText("1"); });
    time("Change of family", [&] { commands::showFamily(study, 10); });
    time("Change of cost, sorted and filtered", [&] {
        commands::setCosts(study, {3 * unitCost, 3 * unitCost, unitCost});
    });
}

} // namespace reticule::bench
