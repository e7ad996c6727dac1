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
option(WORDREC_UNITY "Compile files in groups, which is quicker from scratch and slower after an edit" ON)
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

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "wordrec needs GCC 11 or later. WORDREC_DEPS=conda ./dev build gets a compiler without root.")
endif()
set(CMAKE_CXX_STANDARD 20)
# There are no modules, and CMake 3.28 and later would look for them in each file.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
# Exact counts need IEEE arithmetic, whatever a packager's flags say. Linking with these would also change the
# floating-point modes of every process that loads the module.
string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" flags_of_build_type)
foreach(flags CMAKE_CXX_FLAGS ${flags_of_build_type})
  string(REPLACE -Ofast -O3 ${flags} "${${flags}}")
endforeach()
add_compile_options(-fno-fast-math)
add_link_options(-fno-fast-math -fno-unsafe-math-optimizations)
# Fused multiply-adds would make printed figures differ between processors.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -ffp-contract=off
  $<$<BOOL:${WORDREC_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees an overlap in its own `"text" + std::string`.
  add_compile_options(-Wno-restrict)
endif()
if(WORDREC_SANITIZE OR WORDREC_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -UNDEBUG
    -DWORDREC_SANITIZING)
  add_link_options(-fsanitize=address,undefined)
endif()
if(WORDREC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -DWORDREC_FUZZING)
endif()

# Most files spend longer on their headers and templates than on their own code, so they are compiled in a few groups.
# Each further argument is a pattern for the start of a group's paths. Private names must differ within a group.
function(compile_together target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${WORDREC_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_source_file_property(own_options ${source} COMPILE_OPTIONS)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE name)
    foreach(pattern IN LISTS ARGN)
      if(name MATCHES "^(${pattern})" AND NOT own_options)
        string(MAKE_C_IDENTIFIER ${pattern} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
endfunction()

# GoogleTest may ask for this later, which would change the engine's flags when it is configured a second time.
set(THREADS_PREFER_PTHREAD_FLAG ON)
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
