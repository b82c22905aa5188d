# Shared by the scripts that build against pinned tools and libraries. What they fetch and build is kept
# outside the checkout, in $MFG_CACHE, so that only the first run is slow.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${MFG_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mfg-explorer}
version=$(sed -n 's/^project(.* VERSION \([0-9.]*\).*/\1/p' "$root/CMakeLists.txt")
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
plain_libzip=(-DBUILD_{SHARED_LIBS,TOOLS,REGRESS,EXAMPLES,DOC,OSSFUZZ}=OFF
    -DENABLE_{BZIP2,LZMA,ZSTD,OPENSSL,GNUTLS,MBEDTLS,WINDOWS_CRYPTO}=OFF)
mkdir -p "$cache"

# once NAME COMMAND...: runs the command, unless it succeeded before with the same words.
once() {
    local stamp=$cache/done/$1 log=$cache/$1.log
    [[ -f $stamp && $(<"$stamp") == "${*:2}" ]] && return
    echo "Preparing $1; see $log" >&2
    rm -f "$stamp"
    set +e
    (set -e && "${@:2}") >"$log" 2>&1
    local status=$?
    set -e
    ((status == 0)) || { tail -n 30 "$log" >&2 && exit 1; }
    mkdir -p "$cache/done"
    echo "${*:2}" >"$stamp"
}

# conda_environment NAME PACKAGE...: puts conda-forge's packages in $cache/NAME.
conda_environment() {
    if [[ ! -f $cache/done/$1 ]] && ! command -v micromamba >/dev/null; then
        echo "This needs micromamba, a single program that fetches compilers and libraries from conda-forge." >&2
        echo "Put it on your PATH and run this again. It needs no root. To get it, see" >&2
        echo "  https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html" >&2
        exit 1
    fi
    once "$1" create_environment "$cache/$1" "${@:2}"
}

create_environment() {
    micromamba create --yes --override-channels --channel conda-forge --prefix "$@"
    # A package's licences stay behind in micromamba's own cache, which may be emptied.
    local record unpacked
    mkdir -p "$1/licences"
    for record in "$1"/conda-meta/*.json; do
        unpacked=$(sed -n 's/.*"extracted_package_dir": "\(.*\)".*/\1/p' "$record")
        [[ ! -d $unpacked/info/licenses ]] || cp -rT "$unpacked/info/licenses" "$1/licences/$(basename "$record" .json)"
    done
}

# source_of NAME: prints the folder of a library listed in sources.txt, after fetching and checking it.
source_of() {
    local sum path
    read -r _ sum path < <(grep "^$1 " "$root/packaging/sources.txt")
    once "source-$1" unpack_source "$cache/sources/$1" "$sum" "$path" || exit
    echo "$cache/sources/$1"
}

unpack_source() {
    rm -rf "$1" && mkdir -p "$1" || return
    # Debian moves a release's files to its archive when support ends.
    curl -fsSL --retry 3 -o "$1.tar" "${MFG_DEBIAN_MIRROR:-http://deb.debian.org/debian}/pool/main/$3" ||
        curl -fsSL --retry 3 -o "$1.tar" "http://archive.debian.org/debian/pool/main/$3" || return
    sha256sum --check <<<"$2  $1.tar" && tar -xf "$1.tar" -C "$1" --strip-components=1 && rm "$1.tar"
}

# configure FOLDER OPTION...: configures the project as the release preset does, with its log in the folder.
configure() {
    mkdir -p "$1"
    cmake -S "$root" --preset release -B "$@" >"$1/configure.log" 2>&1 || { cat "$1/configure.log" >&2 && exit 1; }
}

# configure_with_sources FOLDER OPTION...: the same, with the fonts and the two libraries that are built in.
configure_with_sources() {
    local plot code
    plot=$(source_of qcustomplot)
    code=$(source_of qrcodegen)
    configure "$@" "-DMFG_QCUSTOMPLOT_SOURCE=$plot" "-DMFG_QRCODEGEN_SOURCE=$code" -DMFG_FONT_FOLDERS=/usr/share/fonts
}

# configure_in ENVIRONMENT FOLDER OPTION...: the same with only that environment's compiler and libraries.
configure_in() {
    local prefix=$cache/$1
    configure_with_sources "${@:2}" "-DCMAKE_CXX_COMPILER=$prefix/bin/x86_64-conda-linux-gnu-g++" \
        "-DCMAKE_C_COMPILER=$prefix/bin/x86_64-conda-linux-gnu-gcc" "-DCMAKE_PREFIX_PATH=$prefix" \
        -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF -DCMAKE_DISABLE_FIND_PACKAGE_QCustomPlotQt6=ON \
        -DIconv_IS_BUILT_IN=OFF
}

# add_documents FOLDER: what goes with the program in each package that carries its own libraries.
add_documents() {
    mkdir -p "$1"
    cp -r "$root"/{README.md,CITATION.cff,LICENSE,docs,resources/lessons} "$1"
    add_notices "$1/licences"
}

add_notices() {
    mkdir -p "$1"
    cp "$root/resources/notices.txt" "$1/README.txt"
    local font
    for font in open-sans stix dejavu-core; do cp "/usr/share/doc/fonts-$font/copyright" "$1/font-$font.txt"; done
}
