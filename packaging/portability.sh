# Builds and tests with other compilers and libraries: "clang", "newest", or by default both.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

build_and_test() {
    cmake --build "$1"
    ctest --test-dir "$1" --output-on-failure --no-tests=error --parallel "$CMAKE_BUILD_PARALLEL_LEVEL"
}

for kind in ${1:-clang newest}; do
    folder=$root/build/$kind
    case $kind in
    clang)
        # This libc++ lacks what Apple's lacks: from_chars for doubles, and stop_token without a flag.
        configure "$folder" -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_CXX_FLAGS=-stdlib=libc++ -DMFG_WARNINGS_AS_ERRORS=ON
        ;;
    newest)
        find "$cache/done/newest" -mtime +6 -delete 2>/dev/null || true
        conda_environment newest gxx_linux-64 sysroot_linux-64=2.34 'qt6-main>=6.12' 'eigen>=5' libgl-devel libboost-headers \
            tomlplusplus libzip uchardet giflib
        configure_in newest "$folder" -DMFG_WARNINGS_AS_ERRORS=ON
        ;;
    *)
        echo "There is no check called $kind. They are clang and newest." >&2
        exit 2
        ;;
    esac
    build_and_test "$folder"
done
