# Makes the installer and the portable zip in build/windows.
source "$(dirname "${BASH_SOURCE[0]}")/libraries.sh"

out=$root/build/windows
work=$out/work
name=mfg-explorer-$version-windows
stage=$work/$name
plot=$(source_of qcustomplot)

configure "$work" --toolchain "$toolchain" "-DMFG_QCUSTOMPLOT_SOURCE=$plot" -DMFG_FONT_FOLDERS=/usr/share/fonts \
    -DCMAKE_CROSSCOMPILING_EMULATOR=wine
cmake --build "$work" --target mfg-explorer mfg-console

rm -rf "$stage" "$out"/mfg-explorer-*
add_documents "$stage"
for program in mfg-explorer.{exe,com}; do
    "$cache/windows-tools/bin/x86_64-w64-mingw32-strip" -o "$stage/$program" "$work/$program"
done
cp -r "$cache"/windows-headers/licences/* "$cache"/windows-tools/licences/mingw-* "$cache"/windows-tools/share/licenses/gcc-libs \
    "$stage/licences"
for file in "$sources"/{zlib/LICENSE,libzip/LICENSE,giflib/COPYING,uchardet/COPYING}; do
    cp "$file" "$stage/licences/$(basename "$(dirname "$file")").txt"
done
mkdir "$stage/licences/qt"
cp "$sources"/qtbase/LICENSES/{LGPL-3.0-only,FTL,Unicode-3.0}.txt "$sources/qtsvg/src/svg/XSVG_LICENSE.txt" "$stage/licences/qt"
(cd "$sources/qtbase/src/3rdparty" &&
    find blake2 double-conversion easing freetype harfbuzz-ng icc libpng md4c pcre2 rfc6234 sha3 tinycbor \
        \( -iname '*licen[cs]e*' -o -name 'COPYING*' \) -exec cp --parents {} "$stage/licences/qt" \;)

# The uninstaller names each file, so that it leaves alone whatever else the user keeps in that folder.
(cd "$stage" && find . -mindepth 1 -depth -type d -printf 'RMDir "$INSTDIR/%P"\n' -o -printf 'Delete "$INSTDIR/%P"\n') |
    tr / '\\' >"$work/remove-files.nsh"
makensis -V2 "-DVERSION=$version" "-DSTAGE=$stage" "-DREMOVE_FILES=$work/remove-files.nsh" "-DOUTPUT=$out/$name-setup.exe" \
    "$root/packaging/windows/installer.nsi"
(cd "$work" && cmake -E tar cf "$out/$name.zip" --format=zip "$name")
ls -sh1 "$out"/mfg-explorer-*
