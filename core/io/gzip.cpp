#include "core/io/gzip.h"

#include "core/base/refusal.h"
#include "core/base/text.h"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

namespace reticule {

std::string gunzip(const std::string& name, std::string_view bytes) {
    constexpr int withGzipHeader = 16;
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + withGzipHeader) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());

    std::string text;
    std::array<Bytef, 1U << 16U> block{};
    while (true) {
        stream.next_out = block.data();
        stream.avail_out = static_cast<uInt>(block.size());
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            throw Refusal({name}, "This gzip file is damaged or cut short. Copy or compress it again.");
        text.append(block.begin(), block.end() - stream.avail_out);
        if (text.size() > maxFileBytes)
            throw Refusal({name}, concat("Unpacked, the file is larger than ", maxFileBytes >> 20U,
                                         " MB, which is the limit. Split it."));
        if (status != Z_STREAM_END) continue;
        if (!isGzip(bytes.substr(bytes.size() - stream.avail_in))) return text;
        inflateReset(&stream);
    }
}

} // namespace reticule
