find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(wordrec_cli STATIC ${cli_sources})
target_include_directories(wordrec_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wordrec_cli PUBLIC wordrec_engine PRIVATE CLI11::CLI11 spdlog::spdlog)
# The work is in the library, and optimising this would take longer than all its runs.
target_compile_options(wordrec_cli PUBLIC -O0)
compile_together(wordrec_cli cli)

# The linker keeps the first copy of an inline function, so the library's optimised objects must come first.
add_executable(wordrec cli/main.cpp $<TARGET_OBJECTS:wordrec_library>)
target_link_libraries(wordrec PRIVATE wordrec_cli)

# The man page and the completions come from the same definition as --help.
add_executable(wordrec_manual packaging/manual.cpp)
target_link_libraries(wordrec_manual PRIVATE wordrec_cli)
set_target_properties(wordrec_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(manual_files wordrec.1.gz wordrec.bash _wordrec wordrec.fish)
add_custom_command(OUTPUT ${manual_files} COMMAND wordrec_manual ${CMAKE_CURRENT_BINARY_DIR} DEPENDS wordrec_manual)
add_custom_target(wordrec_manual_files ALL DEPENDS ${manual_files})

if(WORDREC_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
  add_executable(wordrec-kernels bench/kernels.cpp)
  target_link_libraries(wordrec-kernels PRIVATE wordrec_engine benchmark::benchmark)
  add_executable(wordrec-textbook bench/textbook.cpp)
  target_link_libraries(wordrec-textbook PRIVATE wordrec_engine)
  add_library(many_processors MODULE bench/many_processors.cpp)
  set_target_properties(many_processors PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endif()

# The example is a project of its own. Here it gets the same warnings and lint as the rest.
if(WORDREC_BUILD_TESTS)
  add_library(wordrec_example OBJECT example/example.cpp)
  target_link_libraries(wordrec_example PRIVATE wordrec::wordrec)
endif()
