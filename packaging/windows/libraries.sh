# Builds Qt and the small libraries for Windows, all static.
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

build_small_libraries
once windows-qtbase cross_build "$sources/qtbase" "${qt[@]}" -DFEATURE_static_runtime=ON -DINPUT_opengl=no \
    -DFEATURE_{sql,network,dbus,xml,concurrent,vulkan,stack_clash_protection}=OFF \
    -DFEATURE_{tabletevent,jpeg}=OFF
once windows-qtsvg cross_build "$sources/qtsvg" "${qt[@]}"
