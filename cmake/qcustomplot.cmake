# Defines QCustomPlotQt6::QCustomPlotQt6: the system's, else built from a folder, else from its makers' download.
set(MFG_QCUSTOMPLOT_SOURCE "" CACHE PATH "A folder with version 2.1.1 of qcustomplot.h and qcustomplot.cpp, if the system has none")

find_package(QCustomPlotQt6 QUIET)
if(QCustomPlotQt6_FOUND)
    return()
endif()

mfg_source_folder(folder qcustomplot MFG_QCUSTOMPLOT_SOURCE https://www.qcustomplot.com/release/2.1.1/QCustomPlot-source.tar.gz
    5e2d22dec779db8f01f357cbdb25e54fbcf971adaee75eae8d7ad2444487182f)
if(NOT EXISTS ${folder}/qcustomplot.cpp OR NOT EXISTS ${folder}/qcustomplot.h)
    message(FATAL_ERROR "MFG_QCUSTOMPLOT_SOURCE = ${folder}: it must hold qcustomplot.cpp and qcustomplot.h.")
endif()

add_library(mfg_qcustomplot STATIC ${folder}/qcustomplot.cpp ${folder}/qcustomplot.h)
add_library(QCustomPlotQt6::QCustomPlotQt6 ALIAS mfg_qcustomplot)
set_target_properties(mfg_qcustomplot PROPERTIES AUTOMOC ON COMPILE_OPTIONS "${language_flags};${assembler_flags};${no_warning_flags}")
target_include_directories(mfg_qcustomplot SYSTEM PUBLIC ${folder})
target_link_libraries(mfg_qcustomplot PUBLIC Qt6::Widgets Qt6::PrintSupport)
