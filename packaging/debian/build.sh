# Makes the .deb from the system's libraries. Only libzip goes inside, because its package changes its name
# from one release to the next.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

build_libzip() {
    cmake -S "$1" -B "$cache/debian-libzip/work" -G Ninja --install-prefix "$cache/debian-libzip" -DCMAKE_INSTALL_LIBDIR=lib \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_POSITION_INDEPENDENT_CODE=ON "${@:2}"
    cmake --build "$cache/debian-libzip/work" --target install
}

zip=$(source_of libzip)
once debian-libzip build_libzip "$zip" "${plain_libzip[@]}"
work=$root/build/linux/debian
configure "$work" --install-prefix /usr -DMFG_BUILD_TESTS=OFF "-DCMAKE_PREFIX_PATH=$cache/debian-libzip" \
    -DCMAKE_{EXE,SHARED}_LINKER_FLAGS=-Wl,-z,now
cmake --build "$work"
(cd "$work" && cpack -G DEB)

# CPack adds scripts that call ldconfig, where Debian wants only the trigger.
rm -rf "$work/unpacked"
dpkg-deb --raw-extract "$work/mfg-explorer_$version"_*.deb "$work/unpacked"
rm -f "$work"/unpacked/DEBIAN/post{inst,rm}
mkdir -p "$root/build/release"
dpkg-deb --root-owner-group --build "$work/unpacked" "$root/build/release"
