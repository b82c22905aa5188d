find_package(Qt6 REQUIRED COMPONENTS Test)

add_library(mfg_test_support STATIC)
mfg_add_sources(mfg_test_support ${CMAKE_CURRENT_SOURCE_DIR}/support)
mfg_expose_folder(mfg_test_support tests)
target_link_libraries(mfg_test_support PUBLIC mfg_io Qt6::Test)
target_compile_definitions(mfg_test_support PUBLIC MFG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_library(mfg_window_driver STATIC)
mfg_add_sources(mfg_window_driver ${CMAKE_CURRENT_SOURCE_DIR}/driver)
target_link_libraries(mfg_window_driver PUBLIC mfg_test_support mfg_ui)

add_custom_target(mfg_tests_moc)

# One program for each folder, and one CTest test for each class in it: some_thing_test.cpp holds SomeThingTest.
function(mfg_add_tests folder)
    set(target mfg_${folder}_tests)
    add_executable(${target})
    mfg_add_sources(${target} ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    target_link_libraries(${target} PRIVATE mfg_test_support ${ARGN})
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${quick_to_compile_flags}>)
    target_precompile_headers(${target} PRIVATE <QTest> <Eigen/Core> <random> <stop_token>)
    target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/moc)

    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/moc)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        set(moc ${CMAKE_CURRENT_BINARY_DIR}/moc/${name}.moc)
        add_custom_command(OUTPUT ${moc} COMMAND Qt6::moc -i ${source} -o ${moc} DEPENDS ${source})
        list(APPEND mocs ${moc})
        add_test(NAME ${folder}/${name} COMMAND ${target} ${name})
        set_tests_properties(${folder}/${name} PROPERTIES TIMEOUT 900
            ENVIRONMENT "QT_QPA_PLATFORM=offscreen;QT_FORCE_STDERR_LOGGING=1"
            SKIP_REGULAR_EXPRESSION "Totals: [0-9]+ passed, 0 failed, [1-9][0-9]* skipped")
    endforeach()
    add_custom_target(${target}_moc DEPENDS ${mocs})
    add_dependencies(${target} ${target}_moc)
    add_dependencies(mfg_tests_moc ${target}_moc)
endfunction()

mfg_add_tests(core)
mfg_add_tests(api mfg)
mfg_add_tests(ui mfg_window_driver Qt6::Svg)
target_precompile_headers(mfg_ui_tests PRIVATE <QApplication> <QMainWindow> <QMenu> <QToolButton>)
qt_import_plugins(mfg_ui_tests INCLUDE Qt6::QOffscreenIntegrationPlugin) # For a static Qt.
mfg_add_tests(app Qt6::Gui)
add_dependencies(mfg_app_tests ${console_target})
target_compile_definitions(mfg_app_tests PRIVATE MFG_PROGRAM="$<TARGET_FILE:${console_target}>")

add_executable(mfg-pictures EXCLUDE_FROM_ALL)
mfg_add_sources(mfg-pictures ${CMAKE_CURRENT_SOURCE_DIR}/pictures)
target_link_libraries(mfg-pictures PRIVATE mfg_window_driver)

if(MFG_BUILD_BENCHMARKS)
    add_subdirectory(bench)
endif()
