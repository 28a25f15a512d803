#include "ui/render/output_file.h"

#include "core/base/refusal.h"
#include "core/base/text.h"
#include "ui/render/qt_text.h"

#include <QFile>
#include <QSaveFile>

#include <cerrno>
#include <filesystem>
#include <fstream>

namespace reticule {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view checkTheFolder = "Choose a folder that exists, has room and may be written to.";
constexpr std::string_view checkTheStream = "Check that it is open for writing and has room, or name a plain file.";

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

/// Opening it again by name would lose the place that it shares with the shell and with our own messages.
void writeToDescriptor(const std::string& path, int descriptor, std::string_view bytes) {
    std::error_code error;
    QIODevice::OpenMode mode = QIODevice::WriteOnly | QIODevice::Unbuffered;
    mode.setFlag(QIODevice::Append, fs::is_regular_file(pathOf(path), error));
    QFile file;
    if (!file.open(descriptor, mode) || file.write(bytes.data(), std::ssize(bytes)) != std::ssize(bytes))
        refuse(path, file.errorString().toStdString(), checkTheStream);
}

void writeInPlace(const std::string& path, std::ios::openmode mode, std::string_view bytes, std::string_view cure) {
    std::ofstream file(pathOf(path), mode | std::ios::binary);
    file.write(bytes.data(), std::ssize(bytes));
    file.close();
    if (!file) refuse(path, std::generic_category().message(errno), cure);
}

void replace(const std::string& path, std::string_view bytes) {
    // Qt would change a name that is not UTF-8.
    if (qt(path).toStdString() != path) return writeInPlace(path, std::ios::trunc, bytes, checkTheFolder);
    QSaveFile file(qt(path));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes.data(), std::ssize(bytes)) != std::ssize(bytes) ||
        !file.commit())
        refuse(path, file.errorString().toStdString(), checkTheFolder);
}

} // namespace

void writeBytes(const std::string& path, std::string_view bytes) {
    std::error_code error;
    const fs::path entry = descriptorBehind(pathOf(path));
    bool isNumber = false;
    const int descriptor = qt(entry.filename().string()).toInt(&isNumber);
    const bool isOurs = isNumber && fs::equivalent(entry.parent_path(), "/dev/fd", error);
    if (isOurs) writeToDescriptor(path, descriptor, bytes);
    else if (isNumber || fs::is_other(pathOf(path), error)) writeInPlace(path, std::ios::app, bytes, checkTheStream);
    else replace(path, bytes);
}

} // namespace reticule
