#include "tests/bench/bench.h"
#include "ui/render/graphviz.h"

#include <QApplication>
#include <QDir>
#include <QTemporaryDir>

/// reticule_bench [PART OF AN INPUT'S NAME] [FOLDER]. Inputs that the folder has already are used as they are.
int main(int argc, char** argv) {
    if (argc == 2 && argv[1] == reticule::layoutArgument) return reticule::serveLayout();
    const QTemporaryDir scratch;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"})
        qputenv(variable, scratch.path().toUtf8());
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_LOGGING_RULES", "*.warning=false");
    const QApplication application(argc, argv);
    const QStringList arguments = QApplication::arguments();
    const QString folder = QDir(arguments.value(2, scratch.path())).absolutePath();
    reticule::bench::timeProcesses(folder, arguments.value(1));
    reticule::bench::timeWindow(folder, arguments.value(1));
    reticule::bench::timeStalls(folder, arguments.value(1));
}
