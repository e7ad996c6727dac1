include(CMakePackageConfigHelpers)
set(packaging ${CMAKE_CURRENT_LIST_DIR})
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/wordrec)

install(TARGETS wordrec_library EXPORT wordrecTargets)
install(DIRECTORY include/wordrec TYPE INCLUDE)
install(EXPORT wordrecTargets NAMESPACE wordrec:: DESTINATION ${package_dir})
write_basic_package_version_file(wordrecConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${packaging}/wordrecConfig.cmake engine/dependencies.cmake ${PROJECT_BINARY_DIR}/wordrecConfigVersion.cmake
  DESTINATION ${package_dir})

# Relative to the file itself, so that it holds for any prefix.
file(RELATIVE_PATH pc_to_includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${packaging}/wordrec.pc.in wordrec.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/wordrec.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT WORDREC_BUILD_APPS)
  return()
endif()
set(made ${PROJECT_BINARY_DIR}/apps)
# The portable tarball has this component alone.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command)
install(TARGETS wordrec)
install(FILES ${made}/wordrec.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/wordrec.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME wordrec)
install(FILES ${made}/_wordrec DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install(FILES ${made}/wordrec.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(DIRECTORY apps/workflow apps/example data DESTINATION ${CMAKE_INSTALL_DATADIR}/wordrec)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The wordrec project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "Plays query strategies against each word of a sequence corpus, and counts their queries.
Holds the command, the C++ library and a Snakemake workflow.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The library is static, so a program that uses it links these too.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "pkg-config, libgmp-dev, libtbb-dev, libfmt-dev, libsimdjson-dev, \
libisal-dev, libdeflate-dev, liblzma-dev, libzstd-dev, libbz2-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS snakemake)
include(CPack)
