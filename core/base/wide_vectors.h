#pragma once

// Compiles a function, with all that it calls, once more for AVX2. The loader picks the one that the processor can run.
// Clang 16 cannot do so for templates, and the choice is made before a sanitizer is ready.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__) &&                           \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define WITH_WIDE_VECTORS [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define WITH_WIDE_VECTORS
#endif
