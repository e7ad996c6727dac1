if(WORDREC_FUZZ)
  add_executable(wordrec-fuzz fuzz/reader_fuzzer.cpp)
  target_include_directories(wordrec-fuzz PRIVATE .)
  target_link_libraries(wordrec-fuzz PRIVATE wordrec_engine)
  target_link_options(wordrec-fuzz PRIVATE -fsanitize=fuzzer)
  return()
endif()

find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
# The fuzz target is here too, so that it keeps compiling and a test can replay inputs through it.
# As for the command, the library's objects come first, so that the tests run its optimised inline functions.
add_executable(wordrec-tests $<TARGET_OBJECTS:wordrec_library> ${test_sources} fuzz/reader_fuzzer.cpp)
# This one emulates vectors, which takes minutes unless it is optimised.
set_source_files_properties(kernel/numbers_test.cpp PROPERTIES COMPILE_OPTIONS "-O1;-Wno-psabi")
compile_together(wordrec-tests
  "support|words|kernel|output|input|fuzz|results" "oracles|strategies|game|pipeline|jobs|optimum")
target_include_directories(wordrec-tests PRIVATE .)
target_compile_definitions(wordrec-tests PRIVATE WORDREC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The work is in the library. Optimising the tests too would double the time to build them.
target_compile_options(wordrec-tests PRIVATE -O0)
target_link_libraries(wordrec-tests PRIVATE wordrec_engine GTest::gtest_main)
gtest_discover_tests(wordrec-tests DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES TIMEOUT 600)

if(CMAKE_CROSSCOMPILING)
  return()
endif()

# The tests of whole commands. Debian installs pytest and pandas for its own Python.
if(Python_EXECUTABLE)
  set(WORDREC_PYTHON ${Python_EXECUTABLE})
endif()
find_program(WORDREC_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
if(WORDREC_INSTALL)
  file(GLOB outside_tests CONFIGURE_DEPENDS outside/test_*.py)
endif()
if(WORDREC_BUILD_PYTHON)
  file(GLOB module_tests CONFIGURE_DEPENDS python/test_*.py)
else()
  list(FILTER outside_tests EXCLUDE REGEX "test_(wheel|portable)")
endif()
foreach(script IN LISTS command_tests outside_tests module_tests)
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE "test_" "commands." name ${name})
  add_test(NAME ${name} COMMAND ${WORDREC_PYTHON} -B -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 COST 100
    ENVIRONMENT "WORDREC_BUILD=${PROJECT_BINARY_DIR};WORDREC_SANITIZE=${WORDREC_SANITIZE};PYTHONPATH=${PROJECT_BINARY_DIR}/python;MPLBACKEND=Agg")
  if(script MATCHES "/test_(wheel|portable)")
    # It links the module again, in the build folder that the other tests are using.
    set_tests_properties(${name} PROPERTIES RUN_SERIAL ON)
  endif()
  if(script MATCHES "/python/|/test_(wheel|portable)")
    set_tests_properties(${name} PROPERTIES LABELS "slow;module")
  elseif(script MATCHES "/outside/|/test_(run|files)\\.py")
    set_tests_properties(${name} PROPERTIES LABELS slow)
  endif()
endforeach()
