#include "ui/window/export_dialog.h"

#include "ui/render/export.h"
#include "ui/render/print.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QByteArray>
#include <QClipboard>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QFont>
#include <QFontDatabase>
#include <QFormLayout>
#include <QGridLayout>
#include <QGuiApplication>
#include <QImage>
#include <QMimeData>
#include <QSettings>

#include <algorithm>
#include <array>

namespace reticule {
namespace {

constexpr std::array figureSuffixes{"svg", "pdf", "png"}; // by FigureFormat
constexpr double pageWidthMm = 180;                       // two columns of most journals
constexpr double leastWidthMm = 20;
constexpr double leastHeightMm = 10;

/// It starts at the length that was last used.
QDoubleSpinBox* lengthBox(const QString& name, double least, double usual) {
    auto* box = named(new QDoubleSpinBox, name);
    const QString key = "export" + name;
    box->setRange(least, 5000);
    box->setDecimals(0);
    box->setSingleStep(5);
    box->setSuffix(" mm");
    box->setValue(QSettings().value(key, usual).toDouble());
    QObject::connect(box, &QDoubleSpinBox::valueChanged, box, [key](double mm) { QSettings().setValue(key, mm); });
    return box;
}

/// In the order of the format box.
QStringList suffixesOf(const Exportable& what) {
    QStringList suffixes;
    if (what.figure)
        for (const char* suffix : figureSuffixes) suffixes << suffix;
    for (const Exportable::Text& each : what.texts) suffixes << each.suffix;
    return suffixes;
}

/// The ending of the name that was typed overrules the format box.
int formatFor(const QString& path, const Exportable& what, int chosen) {
    const QStringList suffixes = suffixesOf(what);
    const QString typed = QFileInfo(path).suffix().toLower();
    if (typed == suffixes[chosen]) return chosen;
    if (suffixes.contains(typed)) return static_cast<int>(suffixes.indexOf(typed));
    if (QStringList{"svg", "pdf", "png", "jpg", "jpeg", "tif", "tiff", "eps", "xlsx"}.contains(typed))
        throw Refusal({path.toStdString()},
                      concat(inQuotes(what.title.toStdString()), " cannot be saved as .", typed.toStdString(),
                             ". End the name in .", suffixes.join(" or .").toStdString(), "."));
    return chosen;
}

} // namespace

void copyFigure(Job& job, DrawingPtr drawing, std::optional<double> widthMm, std::function<void()> then) {
    job.start(
        [drawing = std::move(drawing), widthMm](const Progress&) {
            return std::pair(encode(*drawing, FigureFormat::Svg, widthMm), rasterOf(*drawing, widthMm));
        },
        [then = std::move(then)](const std::pair<QByteArray, QImage>& forms) {
            auto* data = new QMimeData;
            data->setData("image/svg+xml", forms.first);
            data->setImageData(forms.second);
            QGuiApplication::clipboard()->setMimeData(data);
            then();
        });
}

ExportDialog::ExportDialog(Study& study, Files& files, std::vector<Exportable> exportables, const QString& first,
                           QWidget* parent)
    : QDialog(parent), files_(files), exportables_(std::move(exportables)),
      what_(named(new QListWidget, "What to export")), format_(named(new QComboBox, "Format")),
      width_(lengthBox("Width", leastWidthMm, pageWidthMm)), height_(lengthBox("Height", 0, 0)),
      size_(named(plainLabel(), "Printed size")), figure_(new Canvas(study.activity(), "Preview")),
      words_(named(new QPlainTextEdit, "Text preview")), save_(named(new QPushButton("Save…"), "Save")),
      copy_(named(new QPushButton("Copy"), "Copy")), job_(study.activity(), "Preparing the export") {
    setWindowTitle("Export");
    setAttribute(Qt::WA_DeleteOnClose);
    resize(1000, 620);
    for (const Exportable& each : exportables_) what_->addItem(each.title);
    height_->setSpecialValueText("Any");
    height_->setToolTip("The most that the figure may take. 0 is any height.");
    words_->setReadOnly(true);
    words_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    figure_->setAlwaysLight();
    previews_->addWidget(figure_);
    previews_->addWidget(words_);
    save_->setDefault(true);

    auto* form = new QFormLayout;
    form->addRow(what_);
    form->addRow("Format", format_);
    form->addRow("Width", width_);
    form->addRow("Height", height_);
    form->addRow(size_);
    auto* side = new QWidget;
    side->setLayout(form);
    side->setFixedWidth(260);
    form->setContentsMargins({});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->addButton(copy_, QDialogButtonBox::ActionRole);
    buttons->addButton(save_, QDialogButtonBox::ActionRole);
    auto* grid = new QGridLayout(this);
    grid->addWidget(side, 0, 0);
    grid->addWidget(previews_, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(what_, &QListWidget::currentRowChanged, this, &ExportDialog::listFormats);
    connect(format_, &QComboBox::activated, this, &ExportDialog::preview);
    for (const QDoubleSpinBox* box : {width_, height_})
        connect(box, &QDoubleSpinBox::valueChanged, this, &ExportDialog::changePaper);
    connect(save_, &QPushButton::clicked, this, &ExportDialog::save);
    connect(copy_, &QPushButton::clicked, this, [this] {
        if (text() == nullptr) return copyFigure(job_, drawing_, printedWidth(), [this] { accept(); });
        QGuiApplication::clipboard()->setText(qt(*made_));
        accept();
    });
    connect(&job_, &Job::failed, this, [this](const Refusal& refusal) {
        if (drawing_ && text() == nullptr) size_->setText(qt(refusal.what()));
        else figure_->setMessage(qt(refusal.what()));
    });
    const auto wanted = what_->findItems(first, Qt::MatchExactly);
    what_->setCurrentItem(wanted.isEmpty() ? what_->item(0) : wanted[0]);
}

const Exportable::Text* ExportDialog::text() const {
    const int index = format_->currentIndex() - (exportable().figure ? sizeOf(figureSuffixes) : 0);
    return index < 0 ? nullptr : &exportable().texts[index];
}

Room ExportDialog::paper() const {
    const bool hasHeight = height_->value() > 0;
    return Room::ofPaper(width_->value(), hasHeight ? std::max(height_->value(), leastHeightMm) : Room::any);
}

double ExportDialog::printedWidth() const { return printedWidthMm(*drawing_, paper()).value_or(width_->value()); }

void ExportDialog::changePaper() {
    drawing_.reset();
    preview();
}

void ExportDialog::listFormats() {
    drawing_.reset();
    format_->clear();
    if (exportable().figure) format_->addItems({"SVG", "PDF", "PNG"});
    for (const Exportable::Text& each : exportable().texts) format_->addItem(each.format);
    preview();
}

void ExportDialog::preview() {
    const auto setReady = [this](bool ready) {
        save_->setEnabled(ready);
        copy_->setEnabled(ready);
    };
    setReady(false);
    size_->clear();
    width_->setEnabled(text() == nullptr);
    height_->setEnabled(text() == nullptr);
    figure_->setMessage("Preparing…");
    previews_->setCurrentWidget(figure_);
    if (text() != nullptr)
        return job_.start([make = text()->make](
                              const Progress& progress) { return std::make_shared<const std::string>(make(progress)); },
                          [=, this](std::shared_ptr<const std::string> made) {
                              made_ = std::move(made);
                              words_->setPlainText(qt(shortened(*made_, 20'000)));
                              previews_->setCurrentWidget(words_);
                              setReady(true);
                          });
    job_.start([known = drawing_, make = exportable().figure,
                room = paper()](const Progress& progress) { return known ? known : make(room, progress); },
               [=, this](DrawingPtr drawing) {
                   figure_->setDrawing(drawing_ = std::move(drawing));
                   showSize();
                   setReady(true);
               });
}

void ExportDialog::showSize() {
    const double mm = printedWidth();
    const double lifeSize = mm / naturalWidthMm(*drawing_) * logicalDpiX() / 96;
    figure_->setFitRange(lifeSize, lifeSize);

    const double points = smallestPoints(*drawing_, mm);
    std::vector<std::string> warnings = fontWarnings(*drawing_);
    if (isTooSmall(points))
        warnings.emplace(warnings.begin(),
                         "Text under 6 pt is too small for most journals. Give the figure more width or height, or "
                         "draw less: the summary, one subfamily, or folded clades.");
    const bool isPdf = static_cast<FigureFormat>(format_->currentIndex()) == FigureFormat::Pdf;
    if (std::string shrunk = pdfWarning(*drawing_, mm); isPdf && !shrunk.empty()) warnings.push_back(std::move(shrunk));

    const double heightMm = mm * drawing_->page.height() / drawing_->page.width();
    constexpr int pageHeightMm = 240;
    if (height_->value() == 0 && heightMm > pageHeightMm)
        warnings.push_back(concat("Few journals print a figure higher than ", pageHeightMm,
                                  " mm. Set a height to have it laid out for that."));
    QStringList paragraphs{qt(concat("Previewed at ", decimal(mm, 0), " × ", decimal(heightMm, 0),
                                     " mm. The smallest text is ", decimal(points, 1), " pt."))};
    for (const std::string& liberty : drawing_->liberties) paragraphs << qt(liberty);
    for (const std::string& warning : warnings) paragraphs << "Warning: " + qt(warning);
    size_->setText(paragraphs.join("\n\n"));
    QFont font = size_->font();
    font.setBold(!warnings.empty());
    size_->setFont(font);
}

void ExportDialog::save() {
    const int chosen = format_->currentIndex();
    const QString suffix = suffixesOf(exportable())[chosen];
    const auto bytes = [what = exportable(), chosen, made = made_, known = drawing_, room = paper(),
                        width = width_->value()](const QString& path, const Progress& progress) {
        const int format = formatFor(path, what, chosen);
        if (const int index = format - (what.figure ? sizeOf(figureSuffixes) : 0); index >= 0)
            return QByteArray::fromStdString(format == chosen ? *made : what.texts[index].make(progress));
        const DrawingPtr drawing = known ? known : what.figure(room, progress);
        return encode(*drawing, static_cast<FigureFormat>(format), printedWidthMm(*drawing, room).value_or(width));
    };
    files_.saveAs(this, exportable().stem + '.' + suffix, QString("%1 (*.%2)").arg(format_->currentText(), suffix),
                  bytes, [this] { accept(); });
}

} // namespace reticule
