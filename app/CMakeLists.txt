add_executable(mfg-explorer)
if(EMSCRIPTEN) # It has no command line.
    mfg_add_sources(mfg-explorer ${CMAKE_CURRENT_SOURCE_DIR}/web)
else()
    mfg_add_sources(mfg-explorer ${CMAKE_CURRENT_SOURCE_DIR})
endif()
mfg_expose_folder(mfg-explorer app)
target_link_libraries(mfg-explorer PRIVATE mfg_ui)
target_compile_definitions(mfg-explorer PRIVATE MFG_VERSION="${PROJECT_VERSION}")
set(console_target mfg-explorer PARENT_SCOPE)

get_property(web_sources GLOBAL PROPERTY MFG_WEB_SOURCES) # They need none of Emscripten's headers.
mfg_add_lint_unit(browser mfg-explorer ${web_sources})

if(WIN32)
    # A double click starts the .exe, which has no console. A shell prefers the .com, and waits for it.
    set_target_properties(mfg-explorer PROPERTIES WIN32_EXECUTABLE ON)
    configure_file(${PROJECT_SOURCE_DIR}/packaging/windows/mfg-explorer.rc.in mfg-explorer.rc @ONLY)
    target_sources(mfg-explorer PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/mfg-explorer.rc)
    add_executable(mfg-console ${PROJECT_SOURCE_DIR}/packaging/windows/launcher_windows.cpp)
    set_target_properties(mfg-console PROPERTIES OUTPUT_NAME mfg-explorer SUFFIX .com PDB_NAME mfg-console)
    add_dependencies(mfg-console mfg-explorer)
    set(console_target mfg-console PARENT_SCOPE)
elseif(EMSCRIPTEN)
    set(page ${PROJECT_SOURCE_DIR}/packaging/web/page.js)
    set_property(TARGET mfg-explorer PROPERTY LINK_DEPENDS ${page})
    target_link_options(mfg-explorer PRIVATE --js-library=${page} -lembind -Wno-pthreads-mem-growth
        -sMODULARIZE=1 -sEXPORT_NAME=createProgram -sENVIRONMENT=web,worker -sINITIAL_MEMORY=64MB -sMAXIMUM_MEMORY=2GB
        -sPTHREAD_POOL_SIZE=4 -sPTHREAD_POOL_SIZE_STRICT=0 -sDEFAULT_PTHREAD_STACK_SIZE=2MB
        -sEXPORTED_RUNTIME_METHODS=UTF16ToString,stringToUTF16,JSEvents,specialHTMLTargets,FS,callMain,ccall)
elseif(APPLE)
    set(icon ${PROJECT_SOURCE_DIR}/packaging/macos/mfg-explorer.icns)
    target_sources(mfg-explorer PRIVATE ${icon})
    set_source_files_properties(${icon} PROPERTIES MACOSX_PACKAGE_LOCATION Resources)
    set_target_properties(mfg-explorer PROPERTIES MACOSX_BUNDLE ON
        MACOSX_BUNDLE_INFO_PLIST ${PROJECT_SOURCE_DIR}/packaging/macos/Info.plist.in)
    find_program(MFG_MACDEPLOYQT macdeployqt HINTS ${QT6_INSTALL_PREFIX}/${QT6_INSTALL_BINS})
    add_custom_target(bundle COMMAND ${MFG_MACDEPLOYQT} $<TARGET_BUNDLE_DIR:mfg-explorer> -codesign=- -dmg
        DEPENDS mfg-explorer COMMENT "Putting Qt into the bundle, and the bundle into mfg-explorer.dmg" VERBATIM)
endif()
