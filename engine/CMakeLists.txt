# Also read by the installed package, whose users link the static library.
include(dependencies.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Only these two files may use newer instructions; kernel/simd/dispatch.cpp picks among them at run time.
  set(avx2 -mavx2 -mbmi -mbmi2 -mfma -mpopcnt)
  set_source_files_properties(kernel/simd/avx2.cpp PROPERTIES COMPILE_OPTIONS "${avx2}")
  set_source_files_properties(kernel/simd/avx512.cpp PROPERTIES COMPILE_OPTIONS
    "${avx2};-mavx512f;-mavx512bw;-mavx512dq;-mavx512vl;-mavx512vbmi;-mavx512vbmi2")
else()
  list(FILTER sources EXCLUDE REGEX "/avx[0-9]+\\.cpp$")
endif()

add_library(wordrec_library STATIC ${sources})
compile_together(wordrec_library
  "support|words|kernel" "oracles|strategies|game" "output|input|shards|protocol|optimum|session|pipeline" "jobs|results")
add_library(wordrec::wordrec ALIAS wordrec_library)
set_target_properties(wordrec_library PROPERTIES
  OUTPUT_NAME wordrec EXPORT_NAME wordrec POSITION_INDEPENDENT_CODE ON)
target_compile_features(wordrec_library PUBLIC cxx_std_20)
target_compile_options(wordrec_library PRIVATE -fno-semantic-interposition -fno-math-errno)
# GCC stops inlining once a unit has grown by 40%, which in a group of files would leave out hot calls.
target_compile_options(wordrec_library PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=100>)
target_compile_definitions(wordrec_library PRIVATE WORDREC_VERSION="${PROJECT_VERSION}")
target_include_directories(wordrec_library
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wordrec_library
  PUBLIC PkgConfig::wordrec_gmp
  PRIVATE TBB::tbb fmt::fmt simdjson::simdjson BZip2::BZip2 PkgConfig::wordrec_support Threads::Threads)

# For the project's own programs, which also use the engine's private headers.
add_library(wordrec_engine INTERFACE)
target_include_directories(wordrec_engine INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(wordrec_engine INTERFACE WORDREC_VERSION="${PROJECT_VERSION}")
target_link_libraries(wordrec_engine INTERFACE wordrec::wordrec TBB::tbb fmt::fmt)
