#include "tests/bench/bench.h"

#include <QByteArray>
#include <QElapsedTimer>
#include <QFile>
#include <QIODevice>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonValue>
#include <QProcess>
#include <QRegularExpression>
#include <QTemporaryDir>

#include <iostream>
#include <numeric>

namespace reticule::bench {
namespace {

constexpr int runs = 7;

struct Row {
    QString input;
    QString command;
    QString output = "--json out.json";
};

std::vector<Row> rows() {
    std::vector<Row> all;
    for (const char* size : {"50x100", "100x300", "200x1000", "500x1000"})
        all.push_back({QString("dated-") + size, "reconcile --model dtl"});
    all.insert(all.end(), {{"dated-500x1000", "reconcile --model dtl-undated"},
                           {"dated-200x1000", "reconcile --model dtl --root best"},
                           {"dated-500x1000", "reconcile --model dtl --root best"},
                           {"dated-5000x2400", "reconcile --model dtl --root best"},
                           {"dated-200x1000", "reconcile --model dl"},
                           {"dated-200x1000", "reconcile --model dl --root best"},
                           {"dated-200x1000", "reconcile --model dtl --graph graph.svg"},
                           {"dated-200x1000", "reconcile --model dtl --method probability"},
                           {"dated-500x1000", "reconcile --model dtl-undated --method probability"},
                           {"replicates-40x200", "reconcile --model dtl --method probability --replicates"},
                           {"replicates-40x200", "reconcile --model dtl-undated --method probability --replicates"},
                           {"dated-50x100", "costs --model dtl"}});
    for (const char* input : {"level-10", "level-15", "level-20", "level-24", "level-40", "blocks-60"})
        all.push_back({input, "reconcile --model dl-switching"});
    all.push_back({"blocks-60", "reconcile --model dl-switching --root best"});
    all.push_back({"level-80", "reconcile --model dl-switching --time-limit 10"});
    for (const char* input : {"families-2000", "families-20000"})
        all.insert(all.end(), {{input, "reconcile --root best", ""},
                               {input, "reconcile --root best --json all.json", ""},
                               {input, "overview --model dtl --root best", ""}});
    for (const char* input : {"species-4000", "species-40000"}) all.push_back({input, "overview", ""});
    for (const char* shape : {"ladder", "polytomy", "copies"})
        for (const char* size : {"-10000", "-100000"})
            all.push_back({QString(shape) + size, "reconcile --model dl --root keep"});
    all.insert(all.end(), {{"highways-11x1100",
                            "highways --candidate S1,S6 --candidate S9,S5 --candidate S2,S7 --candidate S3,S10"},
                           {"highways-11x1100", "highways --search 2"}});
    return all;
}

/// That of a run on one family, or its bounds.
QString costIn(const QString& path) {
    QFile out(path);
    if (!out.open(QIODevice::ReadOnly)) return {};
    const QJsonValue family = QJsonDocument::fromJson(out.readAll())["families"][0];
    if (family["error"].isString()) return "refused";
    if (!family["cost"].isDouble()) return {};
    const QString cost = QString::number(family["cost"].toDouble());
    return family["exact"] == true ? cost : QString("%1 to %2").arg(family["lower_bound"].toDouble()).arg(cost);
}

} // namespace

void timeProcesses(const QString& folder, const QString& filter) {
    std::cout << "| Input | Command | Cost | Seconds | MB |\n| --- | --- | --- | --- | --- |\n";
    const QTemporaryDir scratch;
    for (const auto& [input, command, output] : rows()) {
        if (!input.contains(filter)) continue;
        const auto [species, genes] = filesOf(input, folder);
        QFile::remove(scratch.filePath("out.json"));
        std::vector<double> seconds;
        QByteArray kilobytes;
        while (seconds.size() < runs && std::accumulate(seconds.begin(), seconds.end(), 0.0) < 8) {
            QProcess process; // GNU time gives the peak memory
            process.setWorkingDirectory(scratch.path());
            QElapsedTimer timer;
            timer.start();
            process.start("/usr/bin/time", QStringList{"-f", "%M", RETICULE_PROGRAM} + command.split(' ') +
                                               QStringList{"--species", species, "--genes", genes} +
                                               output.split(' ', Qt::SkipEmptyParts));
            process.waitForFinished(-1);
            const QByteArray said = process.readAllStandardError();
            // Whether the largest input fits depends on the machine.
            if (process.exitCode() != 0 && !said.contains("GB of memory"))
                qFatal("%s failed: %s", qPrintable(command), said.constData());
            seconds.push_back(static_cast<double>(timer.nsecsElapsed()) / 1e9);
            kilobytes = said.trimmed().split('\n').back();
        }
        const QString cost = costIn(scratch.filePath("out.json"));
        std::cout << qPrintable(QString("| %1 | `%2` | %3 | %4 | %5 |")
                                    .arg(input,
                                         QString(command).replace(QRegularExpression("( --candidate \\S+)+"),
                                                                  " --candidate …"),
                                         cost)
                                    .arg(median(seconds), 0, 'f', 3)
                                    .arg(kilobytes.toInt() / 1000))
                  << '\n'
                  << std::flush;
    }
}

} // namespace reticule::bench
