# Fetches the cross-compiler and the header-only libraries.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

system=windows
toolchain=$cache/windows-toolchain.cmake
conda_environment windows-tools gxx_impl_win-64=14.3.0 binutils_impl_win-64=2.45.1
cmp -s "$root/packaging/windows/toolchain.cmake" "$toolchain" || cp "$root/packaging/windows/toolchain.cmake" "$toolchain"
source "$root/packaging/cross.sh"
