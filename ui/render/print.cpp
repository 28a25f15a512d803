#include "ui/render/print.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"

#include <QFont>
#include <QFontInfo>
#include <QFontMetricsF>
#include <QString>

#include <QList>
#include <algorithm>
#include <set>

namespace reticule {
namespace {

constexpr double mmPerUnit = 25.4 / 96;

bool isInstalled(const QString& family) {
    const QString used = QFontInfo(QFont(family)).family();
    // Qt adds the foundry in brackets where two make the same family.
    return used.section(" [", 0, 0).compare(family.section(" [", 0, 0), Qt::CaseInsensitive) == 0;
}

/// Those that neither the drawing's font nor any fallback has.
std::vector<std::string> missingCharacters(const Drawing& drawing) {
    constexpr char32_t lastAscii = 0x7F;
    std::set<char32_t> used;
    for (const Shape& shape : drawing.shapes)
        for (const char32_t character : qt(shape.text).toUcs4())
            if (character > lastAscii && QChar::isPrint(character)) used.insert(character);

    const QFontMetricsF metrics{QFont(qt(drawing.fontFamily))};
    std::vector<std::string> missing;
    for (const char32_t character : used)
        if (!metrics.inFontUcs4(character)) missing.push_back(QString::fromUcs4(&character, 1).toStdString());
    return missing;
}

} // namespace

std::optional<double> printedWidthMm(const Drawing& drawing, const Room& paper) {
    if (!paper.hasWidth()) return {};
    const double widthAtFullHeight = paper.height * drawing.page.width() / drawing.page.height();
    return std::min(paper.width, widthAtFullHeight) * mmPerUnit;
}

double widestPdfMm(const Drawing& drawing) {
    constexpr double longestSideMm = 200 * 25.4;
    const Box& page = drawing.page;
    return longestSideMm * page.width() / std::max(page.width(), page.height());
}

std::string pdfWarning(const Drawing& drawing, double widthMm) {
    const double widest = widestPdfMm(drawing);
    if (widthMm <= widest) return {};
    return concat("The PDF is only ", decimal(widest, 0), " mm wide, not ", decimal(widthMm, 0),
                  ", since no side of a PDF may pass 5080 mm. Give it a height, draw the summary, or use SVG.");
}

std::vector<std::string> fontWarnings(const Drawing& drawing) {
    constexpr std::size_t mostListed = 8;
    std::vector<std::string> warnings;
    const QString family = qt(drawing.fontFamily);
    if (!isInstalled(family)) {
        const std::string standIn = QFontInfo(QFont(family)).family().toStdString();
        warnings.push_back(concat("The font \"", drawing.fontFamily, "\" is not installed, so the text is set in ",
                                  standIn, ". Install it, or choose another font."));
    }
    std::vector<std::string> missing = missingCharacters(drawing);
    if (missing.empty()) return warnings;
    if (missing.size() > mostListed) {
        missing.resize(mostListed);
        missing.emplace_back("…");
    }
    warnings.push_back(concat("No installed font has ", joined(missing, " "),
                              ", so boxes are printed instead. Install a font that does, such as fonts-noto-cjk for "
                              "Chinese, Japanese and Korean, or give those names display names."));
    return warnings;
}

} // namespace reticule
