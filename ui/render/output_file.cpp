#include "ui/render/output_file.h"

#include "core/base/refusal.h"
#include "core/base/text.h"
#include "ui/render/qt_text.h"

#include <QFile>
#include <QSaveFile>

#include <QDir>
#include <QTemporaryFile>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <optional>
#include <utility>

namespace reticule {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view checkTheFolder = "Choose a folder that exists, has room and may be written to.";
constexpr std::string_view checkTheStream = "Check that it is open for writing and has room, or name a plain file.";
constexpr std::string_view checkTemporary = "Set TMPDIR to a folder that has room, or name a plain file.";

[[noreturn]] void refuse(const std::string& path, const std::string& cause, std::string_view cure) {
    throw Refusal({path}, concat("This file could not be written: ", cause, ". ", cure));
}

fs::path pathOf(const std::string& path) { return std::u8string(path.begin(), path.end()); }

/// The entry among some process's descriptors that a path leads to, or an empty path. Links are followed one at a time,
/// because that entry is itself a link, to whatever is open.
fs::path descriptorBehind(fs::path path) {
    constexpr int mostLinks = 40;
    std::error_code error;
    for (int links = 0; links < mostLinks; ++links) {
        const fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
        const bool isOfProcess = folder.filename() == "fd" && folder.generic_u8string().starts_with(u8"/proc/");
        if (isOfProcess || folder == "/dev/fd") return folder / path.filename();
        if (!fs::is_symlink(path, error)) break;
        path = folder / fs::read_symlink(path, error);
    }
    return {};
}

/// Hands each piece of a text to a sink.
using Pieces = std::function<void(const Sink&)>;

bool writeAll(QIODevice& file, std::string_view bytes) {
    return bytes.empty() || file.write(bytes.data(), std::ssize(bytes)) == std::ssize(bytes);
}

/// Opening it again by name would lose the place that it shares with the shell and with our own messages.
void writeToDescriptor(const std::string& path, int descriptor, const Pieces& pieces) {
    std::error_code error;
    QIODevice::OpenMode mode = QIODevice::WriteOnly | QIODevice::Unbuffered;
    mode.setFlag(QIODevice::Append, fs::is_regular_file(pathOf(path), error));
    QFile file;
    if (!file.open(descriptor, mode)) refuse(path, file.errorString().toStdString(), checkTheStream);
    pieces([&](std::string_view bytes) {
        if (!writeAll(file, bytes)) refuse(path, file.errorString().toStdString(), checkTheStream);
    });
}

void writeInPlace(const std::string& path, std::ios::openmode mode, const Pieces& pieces, std::string_view cure) {
    std::ofstream file(pathOf(path), mode | std::ios::binary);
    pieces([&](std::string_view bytes) { file.write(bytes.data(), std::ssize(bytes)); });
    file.close();
    if (!file) refuse(path, std::generic_category().message(errno), cure);
}

/// How to write to a path that cannot be replaced whole. Empty for one that can.
std::function<void(const Pieces&)> inPlaceWriterOf(const std::string& path) {
    std::error_code error;
    const fs::path entry = descriptorBehind(pathOf(path));
    bool isNumber = false;
    const int descriptor = qt(entry.filename().string()).toInt(&isNumber);
    if (isNumber && fs::equivalent(entry.parent_path(), "/dev/fd", error))
        return [=](const Pieces& pieces) { writeToDescriptor(path, descriptor, pieces); };
    if (isNumber || fs::is_other(pathOf(path), error))
        return [=](const Pieces& pieces) { writeInPlace(path, std::ios::app, pieces, checkTheStream); };
    // Qt would change a name that is not UTF-8.
    if (qt(path).toStdString() != path)
        return [=](const Pieces& pieces) { writeInPlace(path, std::ios::trunc, pieces, checkTheFolder); };
    return {};
}

/// Holds a text until it can be written: its end in memory, and the rest in a temporary file if one can be had.
class Spool {
public:
    void add(std::string_view bytes) {
        if (end_.size() > mostInMemory && (file_.isOpen() || file_.open())) {
            isWhole_ = isWhole_ && writeAll(file_, end_) && file_.flush();
            end_.clear();
        }
        end_ += bytes;
    }

    bool isWhole() const { return isWhole_; }

    void replay(const Sink& write) {
        if (file_.isOpen()) file_.seek(0);
        while (file_.isOpen() && !file_.atEnd()) {
            const QByteArray piece = file_.read(mostInMemory);
            if (piece.isEmpty()) refuse(file_.fileName().toStdString(), "it cannot be read back", checkTemporary);
            write({piece.constData(), static_cast<std::size_t>(piece.size())});
        }
        write(end_);
    }

private:
    static constexpr std::size_t mostInMemory = 4 << 20;

    QTemporaryFile file_{QDir::temp().filePath("reticule")};
    std::string end_;
    bool isWhole_ = true;
};

} // namespace

/// Either `file`, or `spool` and `writeInPlace`.
struct OutputFile::Store {
    std::function<void(const Pieces&)> writeInPlace;
    Spool spool;
    QSaveFile file;
    std::optional<std::string> failure; ///< Of `file`.
};

OutputFile::OutputFile(std::string path, const Sink& stream)
    : path_(std::move(path)), store_(std::make_unique<Store>()) {
    if (stream) store_->writeInPlace = [stream](const Pieces& pieces) { pieces(stream); };
    else store_->writeInPlace = inPlaceWriterOf(path_);
    if (store_->writeInPlace) return;
    store_->file.setFileName(qt(path_));
    if (!store_->file.open(QIODevice::WriteOnly)) store_->failure = store_->file.errorString().toStdString();
}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view bytes) {
    if (store_->writeInPlace) store_->spool.add(bytes);
    else if (!store_->failure && !writeAll(store_->file, bytes))
        store_->failure = store_->file.errorString().toStdString();
}

void OutputFile::commit() {
    if (store_->failure) refuse(path_, *store_->failure, checkTheFolder);
    if (!store_->spool.isWhole()) refuse(path_, "there is no room for its temporary copy", checkTemporary);
    if (store_->writeInPlace) store_->writeInPlace([&](const Sink& sink) { store_->spool.replay(sink); });
    else if (!store_->file.commit()) refuse(path_, store_->file.errorString().toStdString(), checkTheFolder);
}

void writeBytes(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

} // namespace reticule
