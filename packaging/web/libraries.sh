# Fetches Emscripten, and builds Qt and the small libraries for the browser.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

system=web
toolchain=$cache/web-toolchain.cmake
conda_environment web-tools emscripten=3.1.58
cmp -s "$root/packaging/web/toolchain.cmake" "$toolchain" || cp "$root/packaging/web/toolchain.cmake" "$toolchain"
source "$root/packaging/cross.sh"

# Qt looks for the compiler in the folders of an emsdk.
export EMSDK=$cache/emsdk EMSDK_PYTHON=$cache/web-tools/bin/python3
mkdir -p "$EMSDK/upstream"
ln -sfn "$cache/web-tools/lib/emscripten-3.1.58" "$EMSDK/upstream/emscripten"
echo "EMSCRIPTEN_ROOT = emsdk_path + '/upstream/emscripten'" >"$EMSDK/.emscripten"

# Qt is built to be small, since it is downloaded; only its painting is built to be quick. It also gives up
# joining QtGui's sources because of X11's macros, which are not here.
web_qtbase() {
    local gui=$sources/qtbase/src/gui/CMakeLists.txt
    sed -i 's/^if(WIN32 OR (UNIX AND NOT APPLE))$/if(WASM)\n    target_compile_options(Gui PRIVATE -O2)\nelseif(WIN32 OR (UNIX AND NOT APPLE))/' "$gui"
    cross_build "$sources/qtbase" "$@"
}

build_small_libraries
once web-qtbase web_qtbase "${qt[@]}" -DQT_QMAKE_TARGET_MKSPEC=wasm-emscripten \
    -DFEATURE_{thread,wasm_exceptions,wasm_simd128,optimize_size}=ON \
    -DFEATURE_{sql,network,dbus,xml,concurrent,vulkan,testlib,jpeg,ico,gif,graphicsview,mdiarea,wizard,dockwidget}=OFF \
    -DFEATURE_{lcdnumber,dial,columnview,fontdialog,fontcombobox,printdialog,printpreviewwidget,textodfwriter,calendarwidget}=OFF
once web-qtsvg cross_build "$sources/qtsvg" "${qt[@]}"
