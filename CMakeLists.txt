cmake_minimum_required(VERSION 3.22)
project(wordrec
  VERSION 0.2.0
  DESCRIPTION "Reconstructs hidden words from queries about their subwords and factors"
  LANGUAGES CXX)

option(WORDREC_BUILD_APPS "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(WORDREC_BUILD_PYTHON "Build the Python module" OFF)
option(WORDREC_BUILD_TESTS "Build the tests" OFF)
option(WORDREC_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(WORDREC_INSTALL "Add install and package rules" ${PROJECT_IS_TOP_LEVEL})
option(WORDREC_WERROR "Treat warnings as errors" OFF)
option(WORDREC_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(WORDREC_FUZZ "Build the libFuzzer target (needs Clang)" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
# Fused multiply-adds would make printed figures differ between processors.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -ffp-contract=off
  $<$<BOOL:${WORDREC_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees an overlap in its own `"text" + std::string`.
  add_compile_options(-Wno-restrict)
endif()
if(WORDREC_SANITIZE OR WORDREC_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
    -DWORDREC_SANITIZING)
  add_link_options(-fsanitize=address,undefined)
endif()
if(WORDREC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -DWORDREC_FUZZING)
endif()

include(GNUInstallDirs)
add_subdirectory(engine)
if(WORDREC_BUILD_APPS)
  add_subdirectory(apps)
endif()
if(WORDREC_BUILD_PYTHON)
  add_subdirectory(apps/python)
endif()
if(WORDREC_BUILD_TESTS OR WORDREC_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
if(WORDREC_INSTALL)
  include(apps/packaging/install.cmake)
endif()
