# Asks Debian's MinGW whether the core and the Windows-only files compile, and lints those files. It borrows
# this system's headers of the libraries, and links nothing.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

borrowed=$root/build/release/borrowed-headers
mkdir -p "$borrowed"
cp -rsn /usr/include/{boost,toml++,uchardet/uchardet.h,zip.h,zipconf.h} "$borrowed"
qt=$(echo /usr/include/*/qt6)
flags=(-std=c++20 -Wall -Wextra -Werror -Wno-unknown-pragmas -DNOMINMAX -DWIN32_LEAN_AND_MEAN -DMFG_BUILDING_LIBRARY "-I$root"
    "-I$root/core/api" -isystem "$borrowed" -isystem /usr/include/eigen3 -isystem "$qt" -isystem "$qt/QtCore")
mapfile -t windows_only < <(find "$root"/{app,core,packaging} -name '*_windows.cpp')

for layer in _import _workbook _results _files _solve _analysis _market _edits _scenario _formula ""; do
    grep -v _posix.cpp "$root/build/release/lint/UnifiedSource_mfg$layer.cpp" >"$borrowed/mfg$layer.cpp"
done
printf '%s\0' "$borrowed"/*.cpp "${windows_only[@]}" |
    xargs -0 -n 1 -P "$CMAKE_BUILD_PARALLEL_LEVEL" x86_64-w64-mingw32-g++-posix -fsyntax-only "${flags[@]}"

standard=$(dirname "$(x86_64-w64-mingw32-g++-posix -print-libgcc-file-name)")/include/c++
printf '%s\0' "${windows_only[@]}" | xargs -0 -I {} -P "$CMAKE_BUILD_PARALLEL_LEVEL" clang-tidy --quiet {} -- \
    --target=x86_64-w64-mingw32 -nostdinc++ -isystem "$standard" -isystem "$standard/x86_64-w64-mingw32" "${flags[@]}"
echo "The core compiles for Windows."
