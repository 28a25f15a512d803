#include "ui/render/svg_writer.h"

#include "core/base/text.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"

#include <QChar>
#include <QRegularExpression>
#include <QXmlStreamWriter>

#include <utility>

namespace reticule {
namespace {

std::string number(double value) { return decimal(value, 2); }

/// XML cannot hold control characters, even escaped.
QString xmlText(std::string_view text) {
    QString out = qt(text);
    for (QChar& c : out)
        if (c.unicode() < 0x20 || c.unicode() >= 0xFFFE) c = ' ';
    return out;
}

class SvgWriter {
public:
    SvgWriter(const Drawing& drawing, QByteArray& out) : drawing_(drawing), xml_(&out) {
        xml_.setAutoFormatting(true);
        xml_.setAutoFormattingIndent(1);
    }

    void write(std::optional<double> widthMm) {
        const Box& page = drawing_.page;
        const double scale = widthMm.value_or(page.width()) / page.width();
        const auto length = [&](double value) { return number(value * scale) + (widthMm ? "mm" : ""); };
        xml_.writeStartDocument();
        xml_.writeStartElement("svg");
        set("xmlns", "http://www.w3.org/2000/svg");
        set("width", length(page.width()));
        set("height", length(page.height()));
        set("viewBox", concat("0 0 ", number(page.width()), ' ', number(page.height())));
        xml_.writeAttribute("font-family", "'" + xmlText(drawing_.fontFamily).remove(QRegularExpression(R"(['"\\;])")) +
                                               "', sans-serif");
        set("style", "font-variant-ligatures:none");
        set("stroke-linejoin", "round");
        set("fill-rule", "evenodd");
        xml_.writeTextElement("title", xmlText(drawing_.title));
        xml_.writeEmptyElement("rect");
        set("id", "paper");
        set("width", number(page.width()));
        set("height", number(page.height()));
        set("fill", colour(Ink::Paper));
        for (std::size_t group = 0; group < drawing_.groups.size(); ++group) {
            xml_.writeStartElement("g");
            set("id", drawing_.groups[group].id);
            for (std::size_t i = drawing_.groups[group].first; i < drawing_.endOf(group); ++i)
                writeShape(drawing_.shapes[i]);
            xml_.writeEndElement();
        }
        xml_.writeEndDocument();
    }

    void move(Point p) { data_ += 'M' + pair(p); }
    void line(Point p) { data_ += 'L' + pair(p); }
    void curve(Point corner, Point p) { data_ += concat('Q', pair(corner), ' ', pair(p)); }

private:
    Point onPage(Point p) const { return p - Point{drawing_.page.left, drawing_.page.top}; }
    std::string pair(Point p) const { return concat(number(onPage(p).x), ' ', number(onPage(p).y)); }
    std::string colour(Colour value) const {
        return value.ink == Ink::None ? "none" : colourOf(value, {false, drawing_.grey}).name().toStdString();
    }
    void set(const char* name, std::string_view value) { xml_.writeAttribute(name, qt(value)); }

    void writeShape(const Shape& shape) {
        xml_.writeStartElement(shape.form == Shape::Text ? "text" : shape.form == Shape::Circle ? "circle" : "path");
        if (!shape.classes.empty()) set("class", shape.classes);
        const Style& style = shape.style;
        set("fill", colour(style.fill));
        if (style.stroke.ink != Ink::None) {
            set("stroke", colour(style.stroke));
            set("stroke-width", number(style.width));
            if (const auto [on, off] = dashesOf(style.dash); off > 0) set("stroke-dasharray", concat(on, ' ', off));
        }
        if (shape.form == Shape::Text) {
            writeText(shape);
        } else if (shape.form == Shape::Circle) {
            set("cx", number(onPage(shape.at).x));
            set("cy", number(onPage(shape.at).y));
            set("r", number(shape.extent));
        } else {
            for (const Path& path : shape.paths) {
                trace(path, style.corner, shape.form == Shape::Polygon, *this);
                if (shape.form == Shape::Polygon) data_ += 'Z';
            }
            set("d", std::exchange(data_, ""));
        }
        xml_.writeEndElement();
    }

    /// The baseline is given outright, since renderers disagree on dominant-baseline.
    void writeText(const Shape& shape) {
        set("x", number(onPage(shape.at).x));
        set("y", number(onPage(shape.at).y + shape.baselineDrop()));
        if (shape.turned) set("transform", concat("rotate(90 ", pair(shape.at), ')'));
        set("font-size", number(shape.font.size));
        if (shape.font.italic) set("font-style", "italic");
        if (shape.font.bold) set("font-weight", "bold");
        if (shape.align != Align::Start) set("text-anchor", shape.align == Align::Middle ? "middle" : "end");
        xml_.writeCharacters(xmlText(shape.text));
    }

    const Drawing& drawing_;
    QXmlStreamWriter xml_;
    std::string data_;
};

} // namespace

QByteArray svgOf(const Drawing& drawing, std::optional<double> widthMm) {
    QByteArray out;
    SvgWriter(drawing, out).write(widthMm);
    return out;
}

} // namespace reticule
