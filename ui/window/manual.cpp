#include "ui/window/manual.h"

#include "ui/views/controls.h"

#include <QDialog>
#include <QFile>
#include <QFileInfo>
#include <QHBoxLayout>
#include <QIODevice>
#include <QImage>
#include <QListWidget>
#include <QObject>
#include <QSignalBlocker>
#include <QTextBrowser>
#include <QTextDocument>
#include <QUrl>
#include <QVariant>

#include <algorithm>
#include <array>

namespace reticule {
namespace {

constexpr std::array pages{"tutorial",     "choosing", "models", "probability", "inputs",
                           "hosts",        "figure",   "graph",  "analyses",    "window",
                           "command-line", "formats",  "limits", "benchmark",   "architecture"};

/// Scales pictures down to the page, which Markdown has no way to ask for.
class Browser : public QTextBrowser {
public:
    QVariant loadResource(int type, const QUrl& name) override {
        if (type != QTextDocument::ImageResource) return QTextBrowser::loadResource(type, name);
        QImage image(":/docs/images/" + name.fileName());
        const double ratio = std::max(devicePixelRatioF(), 1.0);
        if (image.width() > 700 * ratio)
            image = image.scaledToWidth(static_cast<int>(700 * ratio), Qt::SmoothTransformation);
        image.setDevicePixelRatio(ratio);
        return image;
    }
};

} // namespace

void showManual(QWidget* parent, const QString& page) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Reticule manual");
    dialog->resize(1020, 660);
    auto* contents = named(new QListWidget, "Contents");
    auto* browser = named(new Browser, "Manual");
    contents->setFixedWidth(220);
    browser->setOpenExternalLinks(true);
    browser->document()->setDocumentMargin(16);
    for (const char* each : pages) {
        QFile file(QString(":/docs/%1.md").arg(each));
        file.open(QIODevice::ReadOnly);
        contents->addItem(QString::fromUtf8(file.readLine()).mid(2).trimmed());
    }
    const auto rowOf = [](const QString& name) {
        return static_cast<int>(std::ranges::find(pages, name) - pages.begin());
    };
    QObject::connect(contents, &QListWidget::currentRowChanged, browser, [browser](int row) {
        if (row >= 0) browser->setSource(QUrl(QString("qrc:/docs/%1.md").arg(pages[row])));
    });
    QObject::connect(browser, &QTextBrowser::sourceChanged, contents, [=](const QUrl& url) {
        const QSignalBlocker blocker(contents);
        contents->setCurrentRow(rowOf(QFileInfo(url.path()).baseName()));
    });
    contents->setCurrentRow(rowOf(page));
    auto* row = new QHBoxLayout(dialog);
    row->addWidget(contents);
    row->addWidget(browser, 1);
    dialog->show();
}

} // namespace reticule
