include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_executable(railcheck_manual manual.cpp)
target_link_libraries(railcheck_manual PRIVATE railcheck_cli)
target_compile_definitions(railcheck_manual PRIVATE RAILCHECK_VERSION="${PROJECT_VERSION}")
add_custom_command(
  OUTPUT railcheck.1.gz railcheck.bash railcheck.zsh
  COMMAND railcheck_manual man railcheck.1
  COMMAND gzip -9nf railcheck.1
  COMMAND railcheck_manual bash railcheck.bash
  COMMAND railcheck_manual zsh railcheck.zsh
  DEPENDS railcheck_manual)
add_custom_target(railcheck_manual_pages ALL DEPENDS railcheck.1.gz railcheck.bash railcheck.zsh)

set(made ${CMAKE_CURRENT_BINARY_DIR})
set(root ${PROJECT_SOURCE_DIR})
set(share ${CMAKE_INSTALL_DATADIR})
install(TARGETS railcheck)
install(FILES ${made}/railcheck.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/railcheck.bash DESTINATION ${share}/bash-completion/completions RENAME railcheck)
install(FILES ${made}/railcheck.zsh DESTINATION ${share}/zsh/vendor-completions RENAME _railcheck)
install(FILES ${root}/README.md TYPE DOC)
install(DIRECTORY ${root}/docs TYPE DOC)
install(FILES ${root}/railcheck.toml DESTINATION ${share}/railcheck/examples)
install(DIRECTORY ${root}/models ${root}/properties ${root}/examples/ DESTINATION ${share}/railcheck/examples)

# The library is static, because Debian's asmjit cannot be linked into a shared one.
get_property(libraries GLOBAL PROPERTY railcheck_libraries)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/railcheck)
install(TARGETS ${libraries} EXPORT railcheckTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/railcheck)
install(DIRECTORY ${root}/api/railcheck TYPE INCLUDE)
install(EXPORT railcheckTargets NAMESPACE railcheck:: DESTINATION ${package})
write_basic_package_version_file(railcheckConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES railcheckConfig.cmake ${made}/railcheckConfigVersion.cmake DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The railcheck maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "model checker for railway specifications")
set(CPACK_PACKAGE_DESCRIPTION "Checks FSP and mCRL2 models and stations' route tables, and explains each failure.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libasmjit-dev, libfmt-dev, libpugixml-dev, libtbb-dev, libtomlplusplus-dev")
include(CPack)
