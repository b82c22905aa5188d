# The Debian package, made by `cpack -G DEB`.
set(MFG_MAINTAINER "MFG Price Explorer maintainers <maintainers@mfg-explorer.invalid>" CACHE STRING
    "Who answers for the package. Debian demands an address; the default is one that cannot exist.")

set(CPACK_PACKAGE_NAME mfg-explorer)
set(CPACK_PACKAGE_CONTACT ${MFG_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "see how a price forms in a mean-field game")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Many small agents trade to minimise their own cost, and the price is whatever
makes their demand meet the supply. This is a desktop program for teaching
that, with ready lessons, a command line and a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION education)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-svg-plugins | libqt6svg6 (<< 6.5), tzdata, fonts-dejavu-core, fonts-open-sans, fonts-stix")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/triggers ${CMAKE_CURRENT_LIST_DIR}/shlibs)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/policy.cmake)
include(CPack)
