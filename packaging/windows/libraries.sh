# Builds Qt and the small libraries for Windows, all static.
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

cross_build() {
    local work=$cache/windows-work
    grep -qsx "CMAKE_HOME_DIRECTORY:INTERNAL=$1" "$work/CMakeCache.txt" || rm -rf "$work" # Else it was interrupted, and goes on.
    cmake -S "$1" -B "$work" -G Ninja --toolchain "$toolchain" --install-prefix "$cache/windows-libraries" \
        -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF "${@:2}"
    cmake --build "$work" --target install
    rm -rf "$work"
}

plain_library() { cross_build "$root/packaging/windows/plain-library" "-DSOURCE=$1" "-DNAME=$2" "-DFILES=$3"; }

for library in zlib giflib libzip uchardet qtbase qtsvg; do source_of $library >/dev/null; done
sources=$cache/sources
qt=(-DQT_UNITY_BUILD=ON -DQT_BUILD_EXAMPLES=OFF -DQT_BUILD_TESTS=OFF -DQT_GENERATE_SBOM=OFF)

once windows-zlib plain_library "$sources/zlib" z 'adler32.c;compress.c;crc32.c;def*.c;inf*.c;trees.c;uncompr.c;zutil.c;zlib.h;zconf.h'
once windows-giflib plain_library "$sources/giflib" gif '?gif_lib.c;gif_*.c;gifalloc.c;openbsd-*.c;gif_lib.h'
once windows-libzip cross_build "$sources/libzip" "${plain_libzip[@]}"
once windows-uchardet cross_build "$sources/uchardet" -DBUILD_BINARY=OFF -DCMAKE_POLICY_VERSION_MINIMUM=3.5
once windows-qtbase cross_build "$sources/qtbase" "${qt[@]}" -DFEATURE_static_runtime=ON -DINPUT_opengl=no \
    -DFEATURE_{sql,network,dbus,xml,concurrent,vulkan,stack_clash_protection}=OFF \
    -DFEATURE_{tabletevent,jpeg}=OFF
once windows-qtsvg cross_build "$sources/qtsvg" "${qt[@]}"
