#include "ui/render/graphviz.h"

#include "ui/render/qt_text.h"

#include <QByteArray>
#include <QCoreApplication>
#include <QProcess>
#include <QTextStream>

namespace reticule {

GraphPlacement placeGraph(const GraphSkeleton& skeleton, const Progress& progress, QStringList command) {
    QByteArray request;
    QTextStream out(&request);
    out << sizeOf(skeleton.sizes) << ' ' << sizeOf(skeleton.edges) << '\n';
    for (const Point size : skeleton.sizes) out << size.x << ' ' << size.y << '\n';
    for (const auto& [from, to] : skeleton.edges) out << from << ' ' << to << '\n';
    out.flush();

    progress.report(-1, "Laying out the graph");
    if (command.isEmpty()) command = {QCoreApplication::applicationFilePath(), qt(layoutArgument)};
    QProcess child;
    child.start(command[0], command.mid(1));
    child.write(request);
    child.closeWriteChannel();
    while (child.state() != QProcess::NotRunning && !child.waitForFinished(20))
        if (progress.cancel.stop_requested()) child.kill();
    progress.check();

    if (child.exitStatus() == QProcess::NormalExit && child.exitCode() == graphvizIsMissing)
        throw Refusal(
            "Graphviz's library, libgvc, could not be loaded. Install Graphviz, or export the graph as DOT or "
            "SIF, which need no layout.");

    QTextStream in(child.readAllStandardOutput());
    const auto readPoint = [&] {
        Point p;
        in >> p.x >> p.y;
        return p;
    };
    GraphPlacement placement;
    for (std::size_t i = 0; i < skeleton.sizes.size(); ++i) placement.centres.push_back(readPoint());
    for (std::size_t e = 0; e < skeleton.edges.size(); ++e) {
        int points = 0;
        in >> points;
        for (Path& spline = placement.splines.emplace_back();
             sizeOf(spline) < points && in.status() == QTextStream::Ok;)
            spline.push_back(readPoint());
    }
    if (child.exitStatus() != QProcess::NormalExit || child.exitCode() != 0 || in.status() != QTextStream::Ok)
        throw Refusal("Graphviz could not lay out this graph. Show less of it, or export it as DOT or SIF, which need "
                      "no layout.");
    return placement;
}

} // namespace reticule
