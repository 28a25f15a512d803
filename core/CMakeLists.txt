find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(reticule_core STATIC ${sources})
target_include_directories(reticule_core PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(reticule_core PUBLIC RETICULE_VERSION="${PROJECT_VERSION}")
target_link_libraries(reticule_core PUBLIC Boost::headers nlohmann_json::nlohmann_json Threads::Threads
                      PRIVATE pugixml::pugixml ZLIB::ZLIB PkgConfig::utf8proc)
# Position-independent code may else not inline a function into its neighbours.
target_compile_options(reticule_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_precompile_headers(reticule_core PRIVATE <algorithm> <cmath> <functional> <map> <memory> <optional> <set>
                          <span> <stop_token> <string> <unordered_map> <vector>)
