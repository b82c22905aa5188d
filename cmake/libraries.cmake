# Finds the libraries.
find_package(Threads REQUIRED)

if(MFG_BUILD_PYTHON)
    include(${CMAKE_CURRENT_LIST_DIR}/fetch_headers.cmake)
endif()

# Eigen refuses to stand in for an earlier major version, so its number is checked here.
find_package(Eigen3 REQUIRED CONFIG)
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen 3.4 or later is needed; ${Eigen3_DIR} has ${Eigen3_VERSION}.")
endif()

# Defines MfgFound::NAME, for a library that has no CMake package on some platform. LIBRARY is left out for
# one that is used as headers only.
function(mfg_find name)
    cmake_parse_arguments(PARSE_ARGV 1 the "" "HEADER;LIBRARY" "")
    add_library(MfgFound::${name} INTERFACE IMPORTED)
    find_path(MFG_${name}_INCLUDE_DIR ${the_HEADER} PATH_SUFFIXES ${name} REQUIRED)
    target_include_directories(MfgFound::${name} INTERFACE ${MFG_${name}_INCLUDE_DIR})
    if(the_LIBRARY)
        find_library(MFG_${name}_LIBRARY NAMES ${the_LIBRARY} lib${the_LIBRARY} REQUIRED)
        target_link_libraries(MfgFound::${name} INTERFACE ${MFG_${name}_LIBRARY})
    endif()
endfunction()

# Sets `result` to the folder in the variable `option`, or else to that of a download.
function(mfg_source_folder result name option address checksum)
    set(${result} ${${option}} PARENT_SCOPE)
    if(NOT ${option})
        message(STATUS "Fetching ${address}. To use a copy of your own, pass -D${option}=FOLDER.")
        if(POLICY CMP0135)
            cmake_policy(SET CMP0135 NEW)
        endif()
        include(FetchContent)
        FetchContent_Declare(${name} URL ${address} URL_HASH SHA256=${checksum})
        FetchContent_MakeAvailable(${name})
        set(${result} ${${name}_SOURCE_DIR} PARENT_SCOPE)
    endif()
endfunction()

mfg_find(boost HEADER boost/version.hpp)
mfg_find(toml HEADER toml++/toml.h) # Its compiled form would tie the program to one standard library.

check_cxx_source_compiles("#include <charconv>\nint main() { double x; std::from_chars(nullptr, nullptr, x); }"
    MFG_HAS_FROM_CHARS)
if(NOT MFG_HAS_FROM_CHARS) # As with Apple's library before macOS 26.
    if(MFG_BUILD_PYTHON)
        mfg_fetch_headers(fast_float/fast_float.h fast_float-8.0.2-h84d6215_0
            ebf2f3b3906bb1f3cd9dc5859f755dfa68b68b3aec980735499f8af4e1fecc20)
    endif()
    mfg_find(fast_float HEADER fast_float/fast_float.h)
    target_compile_definitions(MfgFound::fast_float INTERFACE MFG_USE_FAST_FLOAT)
endif()

# For the importer and the workbook. The library mfg needs none of these.
if(MFG_BUILD_PROGRAM OR MFG_BUILD_FUZZERS)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Core)
    if(NOT WIN32)
        find_package(Iconv REQUIRED)
    endif()
    mfg_find(uchardet HEADER uchardet.h LIBRARY uchardet)
    mfg_find(zip HEADER zip.h LIBRARY zip)
    if(MFG_zip_LIBRARY MATCHES "\\.a$")
        find_package(ZLIB REQUIRED)
        target_link_libraries(MfgFound::zip INTERFACE ZLIB::ZLIB)
    endif()

    check_cxx_source_compiles("#include <string>\nint main() { return _LIBCPP_VERSION; }" MFG_USES_LIBCXX)
    if(EMSCRIPTEN) # There Qt is built with the same library, and the trial below cannot link.
        set(MFG_QT_HAS_STD_STRING ON)
    elseif(MFG_USES_LIBCXX)
        set(CMAKE_REQUIRED_LIBRARIES Qt6::Core)
        check_cxx_source_compiles("#include <QByteArray>\nint main() { return QByteArray().toStdString().empty(); }"
            MFG_QT_HAS_STD_STRING)
        unset(CMAKE_REQUIRED_LIBRARIES)
    endif()
endif()

if(MFG_BUILD_PROGRAM)
    find_package(Qt6 REQUIRED COMPONENTS Widgets PrintSupport Svg)
    find_package(GIF REQUIRED)
    include(${CMAKE_CURRENT_LIST_DIR}/qcustomplot.cmake)
    include(${CMAKE_CURRENT_LIST_DIR}/qrcodegen.cmake)
endif()
