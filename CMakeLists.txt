cmake_minimum_required(VERSION 3.22)
project(MfgPriceExplorer VERSION 0.1.0 LANGUAGES CXX)

option(MFG_BUILD_PROGRAM "Build mfg-explorer as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(MFG_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MFG_BUILD_BENCHMARKS "Build mfg-bench" OFF)
option(MFG_WARNINGS_AS_ERRORS "Stop at any compiler warning" "$ENV{MFG_WARNINGS_AS_ERRORS}")
set(MFG_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}") # Only the kernels gain from -O3.

find_package(Boost REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core)
# These have no CMake package on every platform.
foreach(library uchardet zip)
    find_path(MFG_${library}_INCLUDE_DIR ${library}.h PATH_SUFFIXES ${library} REQUIRED)
    find_library(MFG_${library}_LIBRARY ${library} REQUIRED)
    add_library(MfgFound::${library} UNKNOWN IMPORTED)
    set_target_properties(MfgFound::${library} PROPERTIES IMPORTED_LOCATION ${MFG_${library}_LIBRARY}
        INTERFACE_INCLUDE_DIRECTORIES ${MFG_${library}_INCLUDE_DIR})
endforeach()
if(MFG_BUILD_PROGRAM)
    find_package(Qt6 REQUIRED COMPONENTS Widgets PrintSupport Svg)
    find_package(QCustomPlotQt6 REQUIRED)
    find_package(GIF REQUIRED)
endif()

# Without contraction, the kernels' results do not depend on which vector instructions the loader picks.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off $<$<BOOL:${MFG_WARNINGS_AS_ERRORS}>:-Werror>)
if(MFG_SANITIZE)
    # Instrumented code is slow to compile, so files share their headers.
    set(CMAKE_UNITY_BUILD ON)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 30)
    set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
    add_compile_options(-Og -g1 -fsanitize=${MFG_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${MFG_SANITIZE})
    # In instrumented code GCC raises this one inside std::stop_source. The release build still checks it.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endif()

# Adds the sources in some folders to a target. It also joins them in one file, in build/*/lint, because
# clang-tidy spends nearly all its time in Qt's and Eigen's headers, once for each file that it is given. Clang's
# analyzer follows such includes only from a file whose name has UnifiedSource in it.
function(mfg_add_sources target)
    list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE source_patterns)
    list(TRANSFORM ARGN APPEND "/*.h" OUTPUT_VARIABLE header_patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${source_patterns})
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${header_patterns})
    target_sources(${target} PRIVATE ${sources} ${headers})

    list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\" // NOLINT(bugprone-suspicious-include)\n")
    string(JOIN "" includes ${sources})
    set(joined ${PROJECT_BINARY_DIR}/lint/UnifiedSource_${target}.cpp)
    file(CONFIGURE OUTPUT ${joined} CONTENT "${includes}")
    add_library(${target}_lint OBJECT EXCLUDE_FROM_ALL ${joined})
    set_target_properties(${target}_lint PROPERTIES UNITY_BUILD OFF)
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
        set_property(TARGET ${target}_lint PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
    endforeach()
endfunction()

# Shows a target only its own folder, as "core/market/…"; it sees other folders through what it links. So an
# include that points the wrong way does not compile.
function(mfg_expose_folder target folder)
    set(root ${PROJECT_BINARY_DIR}/include/${target})
    get_filename_component(parent ${root}/${folder} DIRECTORY)
    file(MAKE_DIRECTORY ${parent})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${root}/${folder} SYMBOLIC)
    target_include_directories(${target} PUBLIC ${root})
endfunction()

function(mfg_add_layer target folder)
    add_library(${target} STATIC)
    mfg_add_sources(${target} ${PROJECT_SOURCE_DIR}/${folder})
    mfg_expose_folder(${target} ${folder})
    target_link_libraries(${target} ${ARGN})
endfunction()

add_subdirectory(core)
if(MFG_BUILD_PROGRAM)
    add_subdirectory(ui)
    add_subdirectory(app)
endif()
if(MFG_BUILD_PROGRAM AND MFG_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
    add_subdirectory(tests/fuzz)
    include(resources/packaging.cmake)
endif()
