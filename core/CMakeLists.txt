mfg_add_layer(mfg_formula core/formula PUBLIC Threads::Threads PRIVATE $<TARGET_NAME_IF_EXISTS:MfgFound::fast_float>)
mfg_add_layer(mfg_scenario core/scenario PUBLIC mfg_formula)
mfg_add_layer(mfg_market core/market PUBLIC mfg_scenario Eigen3::Eigen)
mfg_add_layer(mfg_edits core/edits PUBLIC mfg_market)
mfg_add_layer(mfg_solve core/solve PUBLIC mfg_market PRIVATE MfgFound::boost)
mfg_add_layer(mfg_analysis core/analysis PUBLIC mfg_solve mfg_edits)
mfg_add_layer(mfg_files core/files PUBLIC mfg_edits PRIVATE MfgFound::toml MfgFound::boost)
mfg_add_layer(mfg_results core/results PUBLIC mfg_analysis mfg_files)
mfg_add_layer(mfg_teaching core/teaching PUBLIC mfg_analysis mfg_files)

if(MFG_BUILD_PROGRAM)
    mfg_add_layer(mfg_workbook core/workbook PUBLIC mfg_results PRIVATE MfgFound::zip)
endif()
if(MFG_BUILD_PROGRAM OR MFG_BUILD_FUZZERS)
    mfg_add_layer(mfg_import core/import PUBLIC mfg_files Qt6::Core
        PRIVATE $<TARGET_NAME_IF_EXISTS:Iconv::Iconv> MfgFound::uchardet MfgFound::zip)
    if(MFG_USES_LIBCXX AND NOT MFG_QT_HAS_STD_STRING)
        target_sources(mfg_import PRIVATE ${PROJECT_SOURCE_DIR}/cmake/qt_for_libcxx.cpp)
        set_source_files_properties(${PROJECT_SOURCE_DIR}/cmake/qt_for_libcxx.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
endif()

# A precompiled header would impose its own optimisation level on the kernels.
set_source_files_properties(solve/response/backward_step.cpp solve/response/forward_step.cpp
    solve/characteristics/hermite.cpp solve/characteristics/density_table.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
    COMPILE_OPTIONS "${kernel_flags};$<$<CONFIG:Release>:${fastest_flags}>")
foreach(layer mfg_market mfg_edits mfg_solve mfg_analysis mfg_results mfg_teaching)
    target_precompile_headers(${layer} PRIVATE <Eigen/Core> <algorithm> <functional> <memory> <stop_token> <utility>)
endforeach()

file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/presets/*.toml ${PROJECT_SOURCE_DIR}/resources/lessons/*.toml)
set(embedder ${PROJECT_SOURCE_DIR}/cmake/embed_presets.cmake)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/preset_files.cpp)
# The list is a dependency too, so that removing or renaming a preset is noticed.
file(CONFIGURE OUTPUT preset_list.txt CONTENT "${presets}")
add_custom_command(OUTPUT ${embedded} DEPENDS ${embedder} ${presets} ${CMAKE_CURRENT_BINARY_DIR}/preset_list.txt VERBATIM
    COMMAND ${CMAKE_COMMAND} -DRESOURCES=${PROJECT_SOURCE_DIR}/resources -DOUTPUT=${embedded} -P ${embedder})
target_sources(mfg_files PRIVATE ${embedded})
set_source_files_properties(${embedded} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(EMSCRIPTEN) # It has no shared libraries.
    return()
endif()

# The library for other programs. It holds the layers above and shows only its own header's names.
add_library(mfg SHARED)
add_library(Mfg::mfg ALIAS mfg)
mfg_add_sources(mfg ${CMAKE_CURRENT_SOURCE_DIR}/api)
target_include_directories(mfg PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
target_compile_features(mfg PUBLIC cxx_std_20)
target_link_libraries(mfg PRIVATE mfg_results)
target_compile_options(mfg INTERFACE ${stop_token_flags})
set_target_properties(mfg PROPERTIES SOVERSION 1 DEFINE_SYMBOL MFG_BUILDING_LIBRARY)
if(CMAKE_SYSTEM_NAME STREQUAL Linux) # Its pool's threads outlast any call, so it must not be unloaded.
    target_link_options(mfg PRIVATE -Wl,-z,nodelete)
endif()

if(MFG_BUILD_PYTHON) # It sees only the public header, and has the library built in.
    find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
    find_package(pybind11 2.10 CONFIG REQUIRED)
    pybind11_add_module(_solver NO_EXTRAS)
    file(GLOB api_sources api/*.cpp)
    mfg_add_sources(_solver ${CMAKE_CURRENT_SOURCE_DIR}/python)
    target_sources(_solver PRIVATE ${api_sources})
    target_include_directories(_solver PRIVATE api)
    target_compile_definitions(_solver PRIVATE MFG_BUILDING_LIBRARY)
    target_link_libraries(_solver PRIVATE mfg_results)
    pybind11_strip(_solver)
    install(TARGETS _solver DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)
endif()
