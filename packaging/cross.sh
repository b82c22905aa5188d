# Shared by the builds for Windows and for the browser. The caller names its $system and its $toolchain.

# Qt's own tools, such as moc, must be of the version that is built.
conda_environment qt-host qt6-main=6.8.2
conda_environment headers --no-deps eigen=3.4.0 libboost-headers=1.88.0 tomlplusplus=3.3.0 fast_float=8.0.2
sources=$cache/sources
qt=(-DQT_UNITY_BUILD=ON -DQT_BUILD_EXAMPLES=OFF -DQT_BUILD_TESTS=OFF -DQT_GENERATE_SBOM=OFF)

cross_build() {
    local work=$cache/$system-work
    grep -qsx "CMAKE_HOME_DIRECTORY:INTERNAL=$1" "$work/CMakeCache.txt" || rm -rf "$work" # Else it was interrupted, and goes on.
    cmake -S "$1" -B "$work" -G Ninja --toolchain "$toolchain" --install-prefix "$cache/$system-libraries" \
        -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF "${@:2}"
    cmake --build "$work" --target install
    rm -rf "$work"
}

plain_library() { cross_build "$root/packaging/plain-library" "-DSOURCE=$1" "-DNAME=$2" "-DFILES=$3"; }

build_small_libraries() {
    local library
    for library in zlib giflib libzip uchardet qtbase qtsvg; do source_of $library >/dev/null; done
    once "$system-zlib" plain_library "$sources/zlib" z 'adler32.c;compress.c;crc32.c;def*.c;inf*.c;trees.c;uncompr.c;zutil.c;zlib.h;zconf.h'
    once "$system-giflib" plain_library "$sources/giflib" gif '?gif_lib.c;gif_*.c;gifalloc.c;openbsd-*.c;gif_lib.h'
    once "$system-libzip" cross_build "$sources/libzip" "${plain_libzip[@]}"
    once "$system-uchardet" cross_build "$sources/uchardet" -DBUILD_BINARY=OFF -DCHECK_SSE2=OFF -DCMAKE_POLICY_VERSION_MINIMUM=3.5
}

# add_static_licences FOLDER: those of what is built in, beyond the notices that every package has.
add_static_licences() {
    add_notices "$1"
    cp "$sources/uchardet/COPYING" "$1/uchardet.txt"
    python3 "$root/packaging/qt_notices.py" "$sources/qtbase" "$sources/qtsvg" >"$1/qt.txt"
}
