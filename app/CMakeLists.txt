find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(reticule ${sources})
target_link_libraries(reticule PRIVATE reticule_ui CLI11::CLI11)
# Many small families spend a fifth of their time in the system's allocator. A sanitizer needs its own.
find_library(MIMALLOC mimalloc)
if(MIMALLOC AND CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT RETICULE_SANITIZE)
  target_link_libraries(reticule PRIVATE -Wl,--push-state,--no-as-needed ${MIMALLOC} -Wl,--pop-state)
endif()
