# How a folder becomes a target.

# Adds the sources in some folders to a target. It also joins them in one file, in build/*/lint, because
# clang-tidy spends nearly all its time in Qt's and Eigen's headers, once for each file that it is given. Clang's
# analyzer follows such includes only from a file whose name has UnifiedSource in it.
function(mfg_add_sources target)
    list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE source_patterns)
    list(TRANSFORM ARGN APPEND "/*.h" OUTPUT_VARIABLE header_patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${source_patterns})
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${header_patterns})
    set(web_only ${sources})
    list(FILTER web_only INCLUDE REGEX "_web\\.cpp$")
    set_property(GLOBAL APPEND PROPERTY MFG_WEB_SOURCES ${web_only})
    # What differs between systems is in files named NAME_windows.cpp, NAME_posix.cpp, NAME_web.cpp, or NAME_desktop.cpp
    # for the first two alike.
    if(WIN32)
        list(FILTER sources EXCLUDE REGEX "_(posix|web)\\.cpp$")
    elseif(EMSCRIPTEN)
        list(FILTER sources EXCLUDE REGEX "_(windows|desktop)\\.cpp$")
    else()
        list(FILTER sources EXCLUDE REGEX "_(windows|web)\\.cpp$")
    endif()
    target_sources(${target} PRIVATE ${sources} ${headers})
    foreach(source ${sources})
        if(source MATCHES "_windows\\.cpp$") # The macros of <windows.h> must not reach other files.
            set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        endif()
    endforeach()

    mfg_add_lint_unit(${target} ${target} ${sources})
endfunction()

# Joins sources for clang-tidy, under the flags of a target.
function(mfg_add_lint_unit name target)
    set(sources ${ARGN})
    list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\" // NOLINT(bugprone-suspicious-include)\n")
    string(JOIN "" includes ${sources})
    set(joined ${PROJECT_BINARY_DIR}/lint/UnifiedSource_${name}.cpp)
    file(CONFIGURE OUTPUT ${joined} CONTENT "${includes}")
    add_library(${name}_lint OBJECT EXCLUDE_FROM_ALL ${joined})
    set_target_properties(${name}_lint PROPERTIES UNITY_BUILD OFF)
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
        set_property(TARGET ${name}_lint PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
    endforeach()
endfunction()

# Shows a target only its own folder, as "core/market/…"; it sees other folders through what it links. So an
# include that points the wrong way does not compile.
function(mfg_expose_folder target folder)
    set(root ${PROJECT_BINARY_DIR}/exposed/${target})
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/${folder}/*.h)
    foreach(header ${headers})
        file(CONFIGURE OUTPUT ${root}/${header} CONTENT "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n" @ONLY)
    endforeach()
    target_include_directories(${target} PUBLIC ${root})
endfunction()

function(mfg_add_layer target folder)
    add_library(${target} STATIC)
    mfg_add_sources(${target} ${PROJECT_SOURCE_DIR}/${folder})
    mfg_expose_folder(${target} ${folder})
    target_link_libraries(${target} ${ARGN})
endfunction()
