# Builds the wheel in build/python, for Debian's Python or for $PYTHON, and then tests, measures or lints if asked to.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

python=${PYTHON:-/usr/bin/python3}
out=$root/build/python
export MFG_PYTHON_WORK=$out/work CMAKE_ARGS="-DCMAKE_EXPORT_COMPILE_COMMANDS=ON ${CMAKE_ARGS:-}"
rm -rf "$out"/*.whl "$root"/build/{lib,bdist}.*
"$python" -m pip wheel --quiet --no-build-isolation --no-deps --no-index --wheel-dir "$out" "$root"
rm -rf "$root"/build/{lib,bdist}.* "$root"/core/python/*.egg-info
ls "$out"/*.whl

# Away from the checkout, so that nothing but the wheel can be imported.
install_elsewhere() {
    elsewhere=$(mktemp -d)
    trap 'rm -rf "$elsewhere"' EXIT
    "$python" -m venv --system-site-packages "$elsewhere/environment"
    "$elsewhere/environment/bin/pip" install --quiet --no-deps --no-index "$out"/*.whl
    cp -r "$root/tests/python" "$root/docs/notebooks" "$root/docs/python.md" "$elsewhere"
    cd "$elsewhere"
    PATH=$elsewhere/environment/bin:$PATH
}

case ${1:-} in
test)
    install_elsewhere
    python -m ipykernel install --sys-prefix >/dev/null 2>&1 # Or the notebooks would run in the system's Python.
    python -m pytest --quiet python "${@:2}"
    ;;
bench)
    cmake --build "$out/work" --target mfg >/dev/null
    install_elsewhere
    c++ -std=c++20 -O2 "-I$root/core/api" python/same_in_cpp.cpp "-L$out/work/core" -lmfg "-Wl,-rpath,$out/work/core" -o same_in_cpp
    python python/bench.py ./same_in_cpp
    ;;
lint)
    conda_environment python-checks python=3.12 ruff mypy numpy matplotlib-base types-setuptools
    cd "$root"
    "$cache/python-checks/bin/ruff" check --no-cache .
    "$cache/python-checks/bin/ruff" format --no-cache --check --exclude '*.md' .
    "$cache/python-checks/bin/mypy" --cache-dir "$out/mypy"
    clang-tidy --quiet -p "$out/work" --config-file=.clang-tidy "$out/work/lint/UnifiedSource__solver.cpp"
    clang-tidy --quiet tests/python/same_in_cpp.cpp -- -std=c++20 -Icore/api
    ;;
esac
