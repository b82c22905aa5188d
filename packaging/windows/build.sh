# Makes the installer and the portable zip in build/windows.
source "$(dirname "${BASH_SOURCE[0]}")/libraries.sh"

out=$root/build/windows
work=$out/work
name=mfg-explorer-$version-windows
stage=$work/$name

configure_with_sources "$work" --toolchain "$toolchain" -DCMAKE_CROSSCOMPILING_EMULATOR=wine
cmake --build "$work" --target mfg-explorer mfg-console

rm -rf "$stage" "$out"/mfg-explorer-*
add_documents "$stage"
for program in mfg-explorer.{exe,com}; do
    "$cache/windows-tools/bin/x86_64-w64-mingw32-strip" -o "$stage/$program" "$work/$program"
done
add_static_licences "$stage/licences"
cp -r "$cache"/windows-tools/licences/mingw-* "$cache"/windows-tools/share/licenses/gcc* "$stage/licences"

# The uninstaller names each file, so that it leaves alone whatever else the user keeps in that folder.
(cd "$stage" && find . -mindepth 1 -depth -type d -printf 'RMDir "$INSTDIR/%P"\n' -o -printf 'Delete "$INSTDIR/%P"\n') |
    tr / '\\' >"$work/remove-files.nsh"
makensis -V2 "-DVERSION=$version" "-DSTAGE=$stage" "-DREMOVE_FILES=$work/remove-files.nsh" "-DOUTPUT=$out/$name-setup.exe" \
    "$root/packaging/windows/installer.nsi"
(cd "$work" && cmake -E tar cf "$out/$name.zip" --format=zip "$name")
ls -sh1 "$out"/mfg-explorer-*
