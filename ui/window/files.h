#pragma once

#include "ui/study/study.h"

#include <QByteArray>
#include <QFileDialog>
#include <QMimeData>
#include <QObject>
#include <QWidget>

#include <deque>
#include <functional>

namespace reticule {

/// Opens and saves for a window, and asks before unsaved work would be lost.
class Files : public QObject {
    Q_OBJECT
public:
    Files(Study& study, QWidget& window);

    /// Trees, maps, folders, recPhyloXML or a study, told apart by their content.
    void open(const QStringList& paths);
    /// As bytes, since a path need not be text.
    void openPaths(const std::vector<std::string>& paths);
    /// What was dropped or pasted: files or text.
    void take(const QMimeData& data);
    void openExample(const QString& path);
    void startTyping();

    void askToOpen();
    void askForFolder();
    void askForMap();
    /// `then` runs once it is saved.
    void save(bool askForName, std::function<void()> then = {});
    /// Runs `then` at once if nothing is unsaved, and else after the user has saved or discarded it.
    void whenSafe(const std::function<void()>& then);
    using Bytes = std::function<QByteArray(const QString& path, const Progress&)>;
    /// Asks for a name, then makes the bytes and writes them in the background.
    void saveAs(QWidget* parent, const QString& suggestion, const QString& filter, Bytes bytes,
                std::function<void()> then = {});

signals:
    void failed(const reticule::Refusal& refusal);
    void written(const QString& path);

private:
    QFileDialog* dialog(QWidget* parent, const QString& title, const QString& filter);
    void askForName(QWidget* parent, const QString& suggestion, const QString& filter,
                    const std::function<void(const QString&)>& use);
    /// What files are depends on those that are open, so each opening waits for the one before.
    void inTurn(std::function<void()> opening);
    void startNext();
    void readPaths(const std::vector<std::string>& paths);
    void readText(const QString& text);
    void add(std::vector<SourceFile> files);

    Study& study_;
    QWidget& window_;
    std::function<void()> afterSaving_;
    std::deque<std::function<void()>> waiting_;
    QStringList opening_;
    Job reading_;
    Job writing_;
};

} // namespace reticule
