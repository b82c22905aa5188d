# What `cmake --install` installs.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS mfg EXPORT Mfg)
install(DIRECTORY core/api/mfg DESTINATION include)
install(EXPORT Mfg FILE MfgConfig.cmake NAMESPACE Mfg:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Mfg)
write_basic_package_version_file(MfgConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/MfgConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Mfg)

if(NOT MFG_BUILD_PROGRAM)
    return()
endif()

set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS mfg-explorer BUNDLE DESTINATION .)
if(WIN32)
    install(TARGETS mfg-console)
endif()
install(FILES resources/mfg-explorer.desktop DESTINATION ${data}/applications)
install(FILES resources/mfg-explorer.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES resources/mfg-explorer.xml DESTINATION ${data}/mime/packages)
install(FILES resources/mfg-explorer.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CITATION.cff DESTINATION ${data}/doc/mfg-explorer)
install(FILES LICENSE DESTINATION ${data}/doc/mfg-explorer RENAME copyright)
install(DIRECTORY docs DESTINATION ${data}/doc/mfg-explorer)
install(DIRECTORY resources/lessons DESTINATION ${data}/mfg-explorer)

include(${CMAKE_CURRENT_LIST_DIR}/debian/package.cmake)
