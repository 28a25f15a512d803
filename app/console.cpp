#include "app/console.h"

#include "ui/render/output_file.h"
#include "ui/render/print.h"
#include "ui/render/qt_text.h"

#include <QByteArray>
#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QGuiApplication>

#include <algorithm>
#include <array>
#include <iostream>
#include <mutex>
#include <set>
#include <utility>

#if __has_include(<unistd.h>)
#include <unistd.h>
#else
#include <io.h>
#endif

namespace reticule::cli {
namespace {

constexpr std::string_view familyPlaceholder = "{family}";

/// Writes to standard error in place of the last progress line.
void overwrite(const std::string& text, bool isProgress) {
    static std::mutex mutex;
    static bool showsProgress = false;
    const std::scoped_lock lock(mutex);
    std::cerr << (std::exchange(showsProgress, isProgress) ? "\r\x1b[K" : "") + text << std::flush;
}

bool isStandardOutput(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

} // namespace

void say(const std::string& message) { overwrite(message + '\n', false); }

void sayOnce(const std::string& message) {
    static std::mutex mutex;
    static std::set<std::string> said;
    const std::scoped_lock lock(mutex);
    if (said.insert(message).second) say(message);
}

Progress consoleProgress() {
    if (isatty(2) == 0) return {};
    return {.listener = [next = QDeadlineTimer(400)](double share, const std::string& task) mutable {
        if (!next.hasExpired()) return;
        next.setRemainingTime(100);
        overwrite(concat(task, share < 0 ? "…" : concat("… ", decimal(100 * share, 0), '%')), true);
    }};
}

void writeOutput(const std::string& path, std::string_view bytes) {
    overwrite("", false);
    if (isStandardOutput(path)) {
        if (!(std::cout << bytes << std::flush))
            throw Refusal("Standard output could not be written. Check that its disk has room.");
    } else if (!path.empty()) {
        writeBytes(path, bytes);
    }
}

std::unique_ptr<OutputFile> openOutput(const std::string& path) {
    if (!isStandardOutput(path)) return std::make_unique<OutputFile>(path);
    return std::make_unique<OutputFile>(path, [](std::string_view bytes) { writeOutput("-", bytes); });
}

void printTable(const std::vector<std::vector<std::string>>& rows) {
    const auto widthOf = [](const std::string& cell) { return static_cast<std::size_t>(qt(cell).size()); };
    std::vector<std::size_t> widths(rows[0].size());
    for (const auto& row : rows)
        for (std::size_t i = 0; i + 1 < row.size(); ++i) widths[i] = std::max(widths[i], widthOf(row[i]));
    std::string out;
    for (const auto& row : rows)
        for (std::size_t i = 0; i < row.size(); ++i)
            out += row[i] + (i + 1 < row.size() ? std::string(widths[i] + 2 - widthOf(row[i]), ' ') : "\n");
    writeOutput("-", out);
}

bool isPerFamily(const std::string& path) { return path.find(familyPlaceholder) != std::string::npos; }

std::string pathFor(std::string path, int family) {
    while (isPerFamily(path))
        path.replace(path.find(familyPlaceholder), familyPlaceholder.size(), std::to_string(family + 1));
    return path;
}

void startFigures() {
    static int argc = 1;
    static std::string name = "reticule";
    static std::array<char*, 2> argv{name.data(), nullptr};
    if (QCoreApplication::instance() != nullptr) return;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    qputenv("QT_LOGGING_RULES", "*.warning=false");
    new QGuiApplication(argc, argv.data()); // main deletes it
}

void writeFigure(const FigureFlags& flags, const Drawing& drawing) {
    for (const auto& [path, format] :
         {std::pair(flags.svg, FigureFormat::Svg), {flags.pdf, FigureFormat::Pdf}, {flags.png, FigureFormat::Png}})
        if (!path.empty()) writeDrawing(path, drawing, format, flags.paper());
}

void writeDrawing(const std::string& path, const Drawing& drawing, FigureFormat format, const Room& paper) {
    const std::optional<double> widthMm = printedWidthMm(drawing, paper);
    writeOutput(path, encode(drawing, format, widthMm).toStdString());
    for (const std::string& liberty : drawing.liberties) sayOnce("Note: " + liberty);
    for (const std::string& warning : fontWarnings(drawing)) sayOnce("Warning: " + warning);
    if (format == FigureFormat::Pdf) {
        const std::string shrunk = pdfWarning(drawing, widthMm.value_or(naturalWidthMm(drawing)));
        if (!shrunk.empty()) sayOnce("Warning: " + shrunk);
    }
    if (!widthMm) return;
    const double points = smallestPoints(drawing, *widthMm);
    if (isTooSmall(points))
        sayOnce(concat("Warning: at this size the smallest text is ", decimal(points, 1),
                       " pt. Most journals ask for at least 6. Give it more --width or --height, or draw a history "
                       "with --form summary."));
}

} // namespace reticule::cli
