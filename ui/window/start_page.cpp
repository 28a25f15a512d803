#include "ui/window/start_page.h"

#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/study/recent.h"
#include "ui/study/study_file.h"
#include "ui/views/controls.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QFrame>
#include <QGuiApplication>
#include <QHBoxLayout>
#include <QIODevice>
#include <QIcon>
#include <QListView>
#include <QListWidgetItem>
#include <QObject>
#include <QPainter>
#include <QPixmap>
#include <QPushButton>
#include <QSize>
#include <QVBoxLayout>

#include <algorithm>
#include <functional>
#include <utility>

namespace reticule {
namespace {

constexpr QSize thumbnail{208, 118};

QImage thumbnailOf(const StudyState& state, double pixelRatio, bool dark, const Progress& progress) {
    Drawing drawing = buildScene(state, {}, progress).figure->drawing;
    drawing.shapes.resize(std::ranges::find(drawing.groups, "legend", &Group::id)->first);
    drawing.page = drawing.bounds().grown(12);
    const QImage picture = imageOf(drawing, thumbnail * pixelRatio * 2, dark)
                               .scaled(thumbnail * pixelRatio, Qt::KeepAspectRatio, Qt::SmoothTransformation);
    QImage image(thumbnail * pixelRatio, QImage::Format_RGB32);
    image.fill(colourOf(Ink::Paper, {dark}));
    QPainter painter(&image);
    painter.drawImage((image.width() - picture.width()) / 2, (image.height() - picture.height()) / 2, picture);
    painter.setPen(colourOf(Ink::TubeEdge, {dark}));
    painter.drawRect(image.rect().adjusted(0, 0, -1, -1));
    painter.end();
    image.setDevicePixelRatio(pixelRatio);
    return image;
}

/// Wider than any screen, so that it has a row to itself.
void addHeading(QListWidget& gallery, const QString& title) {
    constexpr int wide = 8000;
    auto* item = new QListWidgetItem(&gallery);
    QLabel* label = heading(title, 1.15);
    item->setFlags(Qt::NoItemFlags);
    item->setSizeHint({wide, label->sizeHint().height() + 4});
    gallery.setItemWidget(item, label);
}

/// A click or Enter opens an item, whether or not the platform activates on a single click.
void onChoice(QListWidget* list, const std::function<void(QListWidgetItem*)>& open) {
    QObject::connect(list, &QListWidget::itemClicked, list, open);
    QObject::connect(list, &QListWidget::itemActivated, list, [open](QListWidgetItem* item) {
        if (QGuiApplication::mouseButtons() == Qt::NoButton) open(item);
    });
    list->setFrameShape(QFrame::NoFrame);
    list->viewport()->setAutoFillBackground(false);
    list->viewport()->setCursor(Qt::PointingHandCursor);
}

} // namespace

QStringList examplePaths() {
    QStringList paths;
    for (const char* group : {":/resources/examples/lessons", ":/resources/examples/research"})
        for (const QFileInfo& file : QDir(group).entryInfoList({"*.reticule"}, QDir::Files, QDir::Name))
            paths << file.filePath();
    return paths;
}

StudyState readExample(const QString& path) {
    QFile file(path);
    file.open(QIODevice::ReadOnly);
    return readStudy(decode(path.toStdString(), file.readAll().toStdString()));
}

StartPage::StartPage(Activity& activity)
    : recentTitle_(heading("Recent", 1.15)), recent_(named(new QListWidget, "Recent")),
      gallery_(named(new QListWidget, "Examples")), job_(activity, {}) {
    auto* side = new QVBoxLayout;
    side->setSpacing(9);
    side->addWidget(heading("Reticule", 2.4));
    side->addWidget(plainLabel("See a gene family's history inside its species tree or network."));
    side->addSpacing(8);
    const auto addButton = [&](const QString& text, void (StartPage::*signal)()) {
        auto* made = named(new QPushButton(text), text);
        made->setMinimumHeight(34);
        connect(made, &QPushButton::clicked, this, signal);
        side->addWidget(made);
        return made;
    };
    return_ = addButton("Back to the study", &StartPage::returnRequested);
    addButton("Open files…", &StartPage::openRequested);
    addButton("Type trees", &StartPage::typingRequested);
    side->addWidget(plainLabel("Or drop a species phylogeny and gene trees anywhere in this window, or paste them. "
                               "Newick, Nexus, phyloXML and recPhyloXML all open."));
    side->addSpacing(8);
    side->addWidget(recentTitle_);
    side->addWidget(recent_, 100);
    recent_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    recent_->setTextElideMode(Qt::ElideMiddle);
    side->addStretch(1);
    auto* left = new QWidget;
    left->setLayout(side);
    left->setFixedWidth(290);

    gallery_->setViewMode(QListView::IconMode);
    gallery_->setMovement(QListView::Static);
    gallery_->setResizeMode(QListView::Adjust);
    gallery_->setIconSize(thumbnail);
    gallery_->setSpacing(4);
    gallery_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    gallery_->setWordWrap(true);
    const QSize card = thumbnail + QSize(8, 2 * fontMetrics().lineSpacing() + 8);
    QString group;
    for (const QString& path : examplePaths()) {
        const QString title = path.contains("/lessons/") ? "Lessons" : "Research cases";
        if (std::exchange(group, title) != title) addHeading(*gallery_, title);
        const StudyState example = readExample(path);
        auto* item = new QListWidgetItem(qt(example.name), gallery_);
        item->setData(Qt::UserRole, path);
        item->setToolTip(asPlainTip(qt(example.notes)));
        item->setSizeHint(card);
    }

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(20, 18, 8, 0);
    row->setSpacing(22);
    row->addWidget(left);
    row->addWidget(gallery_, 1);
    onChoice(gallery_, [this](QListWidgetItem* item) {
        if (item->flags() != Qt::NoItemFlags) emit exampleChosen(item->data(Qt::UserRole).toString());
    });
    onChoice(recent_, [this](QListWidgetItem* item) { emit recentChosen(item->data(Qt::UserRole).toStringList()); });
}

void StartPage::setCanReturn(bool can) { return_->setVisible(can); }

void StartPage::showEvent(QShowEvent* /*event*/) {
    recent_->clear();
    for (const QStringList& paths : recentFiles()) {
        auto* item = new QListWidgetItem(recentName(paths), recent_);
        item->setData(Qt::UserRole, paths);
        item->setToolTip(asPlainTip(paths.mid(0, 5).join('\n')));
    }
    recent_->setVisible(recent_->count() > 0);
    recentTitle_->setVisible(recent_->count() > 0);
    drawThumbnails();
}

void StartPage::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange && isVisible()) drawThumbnails();
}

void StartPage::drawThumbnails() {
    const bool dark = isDark(palette());
    if (std::exchange(drawnDark_, dark) == dark) return;
    job_.start(
        [dark, ratio = devicePixelRatioF()](const Progress& progress) {
            std::vector<QImage> images;
            for (const QString& path : examplePaths())
                images.push_back(thumbnailOf(readExample(path), ratio, dark, progress));
            return images;
        },
        [this](const std::vector<QImage>& images) {
            auto image = images.begin();
            for (int row = 0; row < gallery_->count(); ++row) {
                if (gallery_->item(row)->flags() == Qt::NoItemFlags) continue;
                QIcon icon(QPixmap::fromImage(*image));
                icon.addPixmap(QPixmap::fromImage(*image), QIcon::Selected);
                gallery_->item(row)->setIcon(icon);
                ++image;
            }
        });
}

} // namespace reticule
