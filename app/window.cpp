#include "app/console.h"
#include "ui/window/main_window.h"

#include <QApplication>

#include <algorithm>
#include <array>

namespace reticule::cli {

int runWindow(int argc, char** argv) {
#ifdef __linux__
    // Qt would abort, with advice on reinstalling itself.
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty)) {
        say("Error: There is no display to open the window on. Run it on a desktop, or use a subcommand: `reticule "
            "--help` lists them.");
        return refused;
    }
    // Qt would try X11, unless the session has also said that it is Wayland.
    if (std::ranges::all_of(std::array{"DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty))
        qputenv("QT_QPA_PLATFORM", "wayland");
#endif
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("reticule");
    QApplication::setApplicationName("reticule");
    QApplication::setApplicationVersion(RETICULE_VERSION);
    QApplication::setDesktopFileName("org.reticule.Reticule");
    MainWindow window;
    window.show();
    window.files().openPaths({argv + 1, argv + argc});
    return QApplication::exec();
}

} // namespace reticule::cli
