# Cross-compiles for the browser with conda-forge's Emscripten. libraries.sh copies this beside what it names.
list(APPEND CMAKE_FIND_ROOT_PATH ${CMAKE_CURRENT_LIST_DIR}/web-libraries ${CMAKE_CURRENT_LIST_DIR}/headers)
include(${CMAKE_CURRENT_LIST_DIR}/emsdk/upstream/emscripten/cmake/Modules/Platform/Emscripten.cmake)

# Whatever is linked together must agree on these.
foreach(flags C_FLAGS CXX_FLAGS EXE_LINKER_FLAGS)
    set(CMAKE_${flags}_INIT "-pthread -fwasm-exceptions -msimd128")
endforeach()
set(QT_HOST_PATH ${CMAKE_CURRENT_LIST_DIR}/qt-host CACHE PATH "")
