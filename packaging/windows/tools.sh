# Fetches the cross-compiler and the header-only libraries.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

# Qt's own tools, such as moc, must be of the version that is built for Windows.
conda_environment windows-tools gxx_impl_win-64=14.3.0 binutils_impl_win-64=2.45.1 qt6-main=6.8.2
conda_environment windows-headers --no-deps eigen=3.4.0 libboost-headers=1.88.0 tomlplusplus=3.3.0
toolchain=$cache/windows-toolchain.cmake
cmp -s "$root/packaging/windows/toolchain.cmake" "$toolchain" || cp "$root/packaging/windows/toolchain.cmake" "$toolchain"
