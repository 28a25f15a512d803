#include "ui/window/files.h"

#include "ui/render/export.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/study/recent.h"
#include "ui/study/study_file.h"
#include "ui/window/start_page.h"

#include <QAbstractButton>
#include <QFileInfo>
#include <QMessageBox>
#include <QRegularExpression>
#include <QSettings>
#include <QUrl>

#include <algorithm>
#include <atomic>
#include <utility>

namespace reticule {

namespace {

std::string pathOf(const QUrl& url) {
    const QString text = url.toLocalFile();
    if (!text.contains(QChar::ReplacementCharacter)) return text.toStdString();
    return QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString();
}

} // namespace

Files::Files(Study& study, QWidget& window)
    : study_(study), window_(window), reading_(study.activity(), "Reading"), writing_(study.activity(), "Writing") {
    connect(&reading_, &Job::failed, this, &Files::failed);
    connect(&reading_, &Job::failed, this, &Files::startNext);
    connect(&study, &Study::readingEnded, this, &Files::startNext);
    connect(&reading_, &Job::stopped, this, [this] { waiting_.clear(); });
    connect(&study, &Study::readingStopped, this, [this] { waiting_.clear(); });
    connect(&writing_, &Job::failed, this, &Files::failed);
    connect(&study, &Study::refused, this, [this] { afterSaving_ = {}; });
    connect(&study, &Study::loaded, this, [this] {
        if (opening_.size() > 1 ||
            (opening_.size() == 1 && (!study_.path().isEmpty() || study_.state().inputs.reconciliations)))
            rememberFiles(opening_);
        opening_.clear();
    });
    connect(&study, &Study::saved, this, [this] {
        rememberFiles({study_.path()});
        emit written(study_.path());
        if (afterSaving_) std::exchange(afterSaving_, {})();
    });
}

void Files::add(std::vector<SourceFile> files) {
    // With nothing open, a file that was refused as the species may yet turn out to be a gene tree.
    const Inputs base = study_.state().inputs.empty() ? study_.triedInputs() : study_.state().inputs;
    study_.changeInputs("Opening files", [base, files = std::move(files)] { return withFiles(base, files); });
}

void Files::inTurn(std::function<void()> opening) {
    waiting_.push_back(std::move(opening));
    startNext();
}

void Files::startNext() {
    if (waiting_.empty() || reading_.isRunning() || study_.isReading()) return;
    const std::function<void()> next = std::move(waiting_.front());
    waiting_.pop_front();
    next();
}

void Files::open(const QStringList& paths) {
    std::vector<std::string> bytes;
    bytes.reserve(paths.size());
    for (const QString& path : paths) bytes.push_back(path.toStdString());
    openPaths(bytes);
}

void Files::openPaths(const std::vector<std::string>& paths) {
    if (!paths.empty()) inTurn([this, paths] { readPaths(paths); });
}

void Files::readPaths(const std::vector<std::string>& paths) {
    reading_.start(
        [paths](const Progress& progress) {
            std::vector<SourceFile> files;
            for (const std::string& path : paths) {
                progress.check();
                std::ranges::move(readFiles(path), std::back_inserter(files));
            }
            return files;
        },
        [this, paths](std::vector<SourceFile> files) {
            opening_.clear();
            for (const std::string& path : paths) opening_ << qt(path);
            if (files.size() > 1 || !isStudy(files[0])) return add(std::move(files));
            whenSafe([this, file = files[0]] { study_.load([file] { return readStudy(file); }, qt(file.name)); });
            startNext();
        });
}

void Files::take(const QMimeData& data) {
    std::vector<std::string> paths;
    for (const QUrl& url : data.urls())
        if (url.isLocalFile()) paths.push_back(pathOf(url));
    if (!paths.empty() || !data.hasText()) return openPaths(paths);
    inTurn([this, text = data.text()] { readText(text); });
}

void Files::readText(const QString& text) {
    opening_.clear();
    reading_.start(
        [text, fresh = study_.state().inputs.empty()](const Progress&) {
            // Two trees pasted into an empty window are a species phylogeny and a family.
            QStringList parts = text.trimmed().split(QRegularExpression("(?<=;)\\s*"), Qt::SkipEmptyParts);
            if (!fresh || parts.size() != 2 || !parts[0].startsWith('(') || !parts[1].startsWith('(')) parts = {text};
            static std::atomic<int> pasted = 0;
            std::vector<SourceFile> files;
            for (const QString& part : parts)
                files.push_back(decode(concat("Pasted text ", ++pasted), part.toStdString()));
            return files;
        },
        [this](std::vector<SourceFile> files) { add(std::move(files)); });
}

void Files::openExample(const QString& path) {
    opening_.clear();
    whenSafe([this, path] { study_.load([path] { return readExample(path); }, {}); });
}

void Files::startTyping() {
    opening_.clear();
    whenSafe([this] {
        study_.load(
            [] {
                return StudyState{
                    .inputs = {decode("Typed species", "((A,B),C);"), {decode("Typed genes", "((a1,c1),(b1,c2));")}}};
            },
            {});
    });
}

QFileDialog* Files::dialog(QWidget* parent, const QString& title, const QString& filter) {
    auto* made = new QFileDialog(parent, title, QSettings().value("folder").toString(), filter);
    made->setAttribute(Qt::WA_DeleteOnClose);
    connect(made, &QFileDialog::accepted, this,
            [made] { QSettings().setValue("folder", made->directory().absolutePath()); });
    return made;
}

void Files::askToOpen() {
    QFileDialog* ask = dialog(&window_, "Open a study, or a species phylogeny and gene trees", "All files (*)");
    ask->setFileMode(QFileDialog::ExistingFiles);
    connect(ask, &QFileDialog::filesSelected, this, &Files::open);
    ask->open();
}

void Files::askForFolder() {
    QFileDialog* ask = dialog(&window_, "Open a folder of gene trees", {});
    ask->setFileMode(QFileDialog::Directory);
    connect(ask, &QFileDialog::filesSelected, this, &Files::open);
    ask->open();
}

void Files::askForMap() {
    QFileDialog* ask =
        dialog(&window_, "Open a table of genes and their species, or one for each family", "All files (*)");
    ask->setFileMode(QFileDialog::ExistingFiles);
    connect(ask, &QFileDialog::filesSelected, this, [this](const QStringList& paths) {
        study_.changeInputs("Loading a map", [inputs = study_.state().inputs, paths] {
            Inputs mapped = inputs;
            mapped.maps.clear();
            for (const QString& path : paths) mapped.maps.push_back(readFile(path.toStdString()));
            return mapped;
        });
    });
    ask->open();
}

void Files::askForName(QWidget* parent, const QString& suggestion, const QString& filter,
                       const std::function<void(const QString&)>& use) {
    QFileDialog* ask = dialog(parent, "Save as", filter);
    ask->setAcceptMode(QFileDialog::AcceptSave);
    ask->setDefaultSuffix(QFileInfo(suggestion).suffix());
    ask->selectFile(suggestion);
    connect(ask, &QFileDialog::fileSelected, this, use);
    ask->open();
}

void Files::save(bool asks, std::function<void()> then) {
    const auto saveTo = [this, then = std::move(then)](const QString& path) {
        afterSaving_ = then;
        study_.save(path);
    };
    if (asks || study_.path().isEmpty())
        askForName(&window_, study_.path().isEmpty() ? "study.reticule" : study_.path(), "Reticule study (*.reticule)",
                   saveTo);
    else saveTo(study_.path());
}

void Files::whenSafe(const std::function<void()>& then) {
    if (!study_.isModified()) return then();
    auto* box = new QMessageBox(QMessageBox::Question, "Unsaved changes", "Save the changes to this study first?",
                                QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setDefaultButton(QMessageBox::Save);
    box->button(QMessageBox::Discard)->setText("Discard");
    connect(box, &QMessageBox::finished, this, [this, then](int answer) {
        if (answer == QMessageBox::Save) save(false, then);
        if (answer == QMessageBox::Discard) then();
    });
    box->open();
}

void Files::saveAs(QWidget* parent, const QString& suggestion, const QString& filter, Bytes bytes,
                   std::function<void()> then) {
    askForName(parent, suggestion, filter,
               [this, bytes = std::move(bytes), then = std::move(then)](const QString& path) {
                   writing_.start(
                       [bytes, path](const Progress& progress) {
                           writeFile(path, bytes(path, progress));
                           return path;
                       },
                       [this](const QString& done) { emit written(done); });
                   if (then) then();
               });
}

} // namespace reticule
