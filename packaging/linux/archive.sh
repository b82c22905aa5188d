# Makes one archive that runs on any recent Linux: it is built against an old glibc and carries all else.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

export CONDA_OVERRIDE_GLIBC=2.28
conda_environment linux-tools gxx_linux-64=14.3.0 sysroot_linux-64=2.28 qt6-main=6.8.2 libgl-devel eigen=3.4.0 \
    libboost-headers=1.88.0 tomlplusplus=3.3.0 libzip=1.11.2 uchardet=0.0.8 giflib=5.2.2
prefix=$cache/linux-tools
work=$root/build/linux/work
name=mfg-explorer-$version-linux-x86_64
stage=$work/$name

configure_in linux-tools "$work" -DMFG_BUILD_TESTS=OFF
cmake --build "$work" --target mfg-explorer

rm -rf "$stage"
add_documents "$stage"
install -Ds "$work/mfg-explorer" "$stage/bin/mfg-explorer"
patchelf --set-rpath '$ORIGIN/../lib' "$stage/bin/mfg-explorer"
printf '[Paths]\nPlugins = ../lib/qt6/plugins\n' >"$stage/bin/qt.conf"
install "$root/packaging/linux/launcher" "$stage/mfg-explorer"
cp "$root/packaging/linux/fonts.conf" "$stage/bin"

cd "$prefix"
plugins=(lib/qt6/plugins/{platforms/libq{xcb,offscreen},iconengines/libqsvgicon,imageformats/libqsvg}.so
    lib/qt6/plugins/platforminputcontexts/lib{compose,ibus}platforminputcontextplugin.so)
cp --parents "${plugins[@]}" "$stage"
ldd "$work/mfg-explorer" "${plugins[@]/#/$prefix/}" | sed -n "s|.* => \($prefix/.*\) (0x.*|\1|p" | xargs -d '\n' realpath -s |
    sort -u | while read -r library; do
    install -s -m 644 "$library" "$stage/lib"
    record=$(grep -l "\"lib/$(basename "$(realpath "$library")")\"" conda-meta/*.json | head -n 1)
    [[ ! -d licences/$(basename "$record" .json) ]] || cp -r "licences/$(basename "$record" .json)" "$stage/licences"
done
cp -r licences/{eigen,libboost-headers,tomlplusplus}-* "$stage/licences"

tar -C "$work" --owner=0 --group=0 -czf "$root/build/linux/$name.tar.gz" "$name"
ls -sh "$root/build/linux/$name.tar.gz"
