find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

# Only the public headers are in reach here.
Python_add_library(wordrec_python MODULE WITH_SOABI module.cpp asker.cpp games.cpp own_strategy.cpp tables.cpp worker.cpp)
compile_together(wordrec_python "[a-z]")
target_link_libraries(wordrec_python PRIVATE wordrec::wordrec pybind11::headers)
target_compile_definitions(wordrec_python PRIVATE WORDREC_VERSION="${PROJECT_VERSION}")
target_compile_options(wordrec_python PRIVATE $<$<CONFIG:Release>:-O1>)
# Debian keeps one of Python's headers apart, where a compiler from conda does not look.
if(Python_INCLUDE_DIRS MATCHES "^/usr/include/")
  target_compile_options(wordrec_python PRIVATE -idirafter/usr/include)
endif()
# No symbol of ours may stand in for one of another module.
target_link_options(wordrec_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(wordrec_python PROPERTIES OUTPUT_NAME _engine CXX_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/wordrec)

# With these links, the build's folder `python` can be imported from as it is.
file(GLOB python_sources CONFIGURE_DEPENDS wordrec/*.py wordrec/*.pyi wordrec/py.typed)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python/wordrec)
foreach(source IN LISTS python_sources)
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${PROJECT_BINARY_DIR}/python/wordrec/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
