#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace reticule::fuzz;
    return refusing([&] { useTrees(fileOf(data, size, "\x1F\x8B")); });
}
