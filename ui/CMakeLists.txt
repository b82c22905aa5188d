add_library(mfg_ui STATIC)
set(folders dialogs panels plots session style text window)
list(TRANSFORM folders PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
mfg_add_sources(mfg_ui ${folders})
mfg_expose_folder(mfg_ui ui)
set_target_properties(mfg_ui PROPERTIES AUTOMOC ON)
target_link_libraries(mfg_ui PUBLIC mfg_teaching mfg_workbook mfg_import Qt6::Widgets PRIVATE QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport Qt6::Svg GIF::GIF
    MfgFound::qrcodegen)
target_precompile_headers(mfg_ui PRIVATE <Eigen/Core> <QApplication> <QBoxLayout> <QLabel> <QLineEdit> <QMenu> <QPainter> <QTimer>
    <QToolButton> <QMouseEvent> <stop_token> <thread>)
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/pictures/*.png)
if(EMSCRIPTEN) # The page fetches them later, so that the program starts sooner.
    list(FILTER manual EXCLUDE REGEX "\\.png$")
endif()
qt_add_resources(mfg_ui docs PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual} ${PROJECT_SOURCE_DIR}/README.md)
qt_add_resources(mfg_ui icon PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${PROJECT_SOURCE_DIR}/resources/mfg-explorer.svg
    ${PROJECT_SOURCE_DIR}/resources/notices.txt)

if(MFG_FONT_FOLDERS)
    set(names OpenSans-Regular.ttf OpenSans-Italic.ttf OpenSans-Semibold.ttf OpenSans-Bold.ttf OpenSans-BoldItalic.ttf
        STIX-Regular.otf STIX-Italic.otf DejaVuSans-Bold.ttf)
    if(NOT EMSCRIPTEN) # There Qt brings these itself.
        list(APPEND names DejaVuSans.ttf DejaVuSansMono.ttf)
    endif()
    foreach(name ${names})
        list(TRANSFORM MFG_FONT_FOLDERS APPEND /${name} OUTPUT_VARIABLE patterns)
        file(GLOB_RECURSE found ${patterns})
        list(POP_FRONT found font)
        if(NOT font)
            message(FATAL_ERROR "MFG_FONT_FOLDERS = ${MFG_FONT_FOLDERS}: none of them holds ${name}.")
        endif()
        set_source_files_properties(${font} PROPERTIES QT_RESOURCE_ALIAS ${name})
        list(APPEND fonts ${font})
    endforeach()
    qt_add_resources(mfg_ui fonts PREFIX /fonts FILES ${fonts})
endif()
