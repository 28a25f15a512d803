#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace reticule {

/// A regular file is replaced whole or not at all. A pipe or a device is written in place, and an open descriptor such
/// as /dev/fd/3 is appended to. Refuses in words if that fails.
void writeBytes(const std::string& path, std::string_view bytes);

using Sink = std::function<void(std::string_view)>;

/// As `writeBytes`, for a text that comes in pieces and need not fit in memory. Nothing shows before `commit`: what is
/// for a pipe or a device waits in a temporary file.
class OutputFile {
public:
    /// With a `stream`, the text goes there instead.
    explicit OutputFile(std::string path, const Sink& stream = {});
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    /// Refuses if any of it could not be written.
    void commit();

private:
    struct Store;

    std::string path_;

    std::unique_ptr<Store> store_;
};

} // namespace reticule
