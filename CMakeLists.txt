cmake_minimum_required(VERSION 3.25)
project(reticule VERSION 1.1.0 DESCRIPTION "Gene histories inside species trees and networks" LANGUAGES CXX)

option(RETICULE_TESTS "Build the tests and the benchmark" ON)
option(RETICULE_FUZZ "Build only the libFuzzer targets, with Clang" OFF)
set(RETICULE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

if(MSVC)
  add_compile_options(/W4 /utf-8)
else()
  # Ids are signed and index vectors, and designated initialisers leave out the fields that have a default.
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wno-sign-conversion -Wno-missing-field-initializers)
  # A new kind of event must not compile until every switch has it.
  add_compile_options(-Werror=switch)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # False alarms inside std::string and std::optional (GCC bugs 105329 and 80635).
  add_compile_options(-Wno-restrict -Wno-array-bounds -Wno-stringop-overflow -Wno-maybe-uninitialized)
endif()
if(RETICULE_SANITIZE)
  add_compile_options(-fsanitize=${RETICULE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${RETICULE_SANITIZE})
endif()

# For the window and the tests, which are not where time goes, and build in half the time this way.
set(quick_to_build $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)

add_subdirectory(core)
if(RETICULE_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(packaging)
if(RETICULE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
