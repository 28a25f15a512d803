#include "ui/render/export.h"

#include "core/base/refusal.h"
#include "ui/render/output_file.h"
#include "ui/render/painter.h"
#include "ui/render/print.h"
#include "ui/render/qt_text.h"
#include "ui/render/svg_writer.h"

#include <QBuffer>
#include <QIODevice>
#include <QPageSize>
#include <QPainter>
#include <QPdfWriter>

#include <algorithm>
#include <cmath>

namespace reticule {
namespace {

constexpr double mmPerInch = 25.4;
constexpr double pointsPerMm = 72 / mmPerInch;

void writePdf(const Drawing& drawing, double widthMm, QIODevice& device) {
    const Box& page = drawing.page;
    const double scale = std::min(widthMm, widestPdfMm(drawing)) * pointsPerMm / page.width();
    QPdfWriter writer(&device);
    writer.setTitle(qt(drawing.title));
    writer.setCreator("Reticule " RETICULE_VERSION);
    writer.setPageSize(QPageSize(QSizeF(std::ceil(page.width() * scale), std::ceil(page.height() * scale)),
                                 QPageSize::Point, {}, QPageSize::ExactMatch));
    writer.setPageMargins({});
    QPainter painter(&writer);
    painter.scale(scale * writer.resolution() / 72, scale * writer.resolution() / 72);
    painter.translate(-page.left, -page.top);
    painter.fillRect(toQt(page.grown(2 / scale)), Qt::white);
    paintDrawing(painter, drawing);
}

} // namespace

double naturalWidthMm(const Drawing& drawing) { return drawing.page.width() / 96 * mmPerInch; }

double smallestPoints(const Drawing& drawing, double widthMm) {
    return drawing.smallestText() / drawing.page.width() * widthMm * pointsPerMm;
}

QImage rasterOf(const Drawing& drawing, std::optional<double> widthMm) {
    constexpr double mostPixels = 60e6;
    constexpr int longestSide = 30'000;
    const double mm = widthMm.value_or(naturalWidthMm(drawing));
    const double width =
        std::min({mm / mmPerInch * 300, std::sqrt(mostPixels * drawing.page.width() / drawing.page.height()),
                  double{longestSide}});
    QImage image = imageOf(drawing, {static_cast<int>(std::lround(width)), longestSide});
    image.setDotsPerMeterX(static_cast<int>(std::lround(image.width() * 1000 / mm)));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

QByteArray encode(const Drawing& drawing, FigureFormat format, std::optional<double> widthMm) {
    if (!widthMm && !drawing.room.onScreen) widthMm = printedWidthMm(drawing, drawing.room);
    if (format == FigureFormat::Svg) return svgOf(drawing, widthMm);
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == FigureFormat::Pdf) writePdf(drawing, widthMm.value_or(naturalWidthMm(drawing)), buffer);
    else if (!rasterOf(drawing, widthMm).save(&buffer, "PNG"))
        throw Refusal("There is not enough memory for a PNG of this size. Export it narrower, or as SVG or PDF.");
    return buffer.data();
}

void writeFile(const QString& path, const QByteArray& bytes) {
    writeBytes(path.toStdString(), {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

} // namespace reticule
