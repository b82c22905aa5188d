# Makes the site in build/web/site, and then serves, tests or measures it if asked to.
source "$(dirname "${BASH_SOURCE[0]}")/libraries.sh"

web=$root/packaging/web
out=$root/build/web
configure_with_sources "$out/work" --toolchain "$toolchain" -DMFG_BUILD_TESTS=OFF
cmake --build "$out/work" --target mfg-explorer

export PATH=$cache/web-tools/bin:$PATH # For its Node.js.
if ! cmp -s "$web/package-lock.json" "$web/node_modules/.installed"; then
    (cd "$web" && npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier)
    cp "$web/package-lock.json" "$web/node_modules/.installed"
fi

rm -rf "$out/site"
licences=$out/site/licences
add_static_licences "$licences"
cp "$root/LICENSE" "$licences/mfg-explorer.txt"
cp "$web/node_modules/katex/LICENSE" "$licences/katex.txt"
emscripten=$EMSDK/upstream/emscripten
cat "$emscripten"/{LICENSE,system/lib/libc/musl/COPYRIGHT,system/lib/libcxx/LICENSE.TXT} >"$licences/emscripten.txt"
# The licence asks that whoever gets the program can get its source.
(cd "$root" && { git ls-files -z 2>/dev/null || find . -type f ! -path './build/*' ! -path '*/node_modules/*' -print0; } |
    tar --null --files-from - --ignore-failed-read --owner=0 --group=0 --transform "s|^|mfg-explorer-$version/|" -czf "$out/site/source.tar.gz")
node "$web/assemble.js" "$out/work" "$out/site"

case ${1:-} in
serve) exec node "$web/serve.js" "$out/site" "${@:2}" ;;
test) exec node --test --test-concurrency=1 --test-reporter=spec "${@:2}" "$root"/tests/web/*.test.mjs ;;
bench) exec node "$root/tests/web/bench.mjs" ;;
*) echo "The site is in $out/site. To see it: ./run web serve" ;;
esac
