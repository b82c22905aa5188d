# Under Wine: runs the tests, installs the program, compares its prices with Linux's, and uninstalls it.
if [[ -z ${MFG_HAS_SCREEN:-} ]]; then
    MFG_HAS_SCREEN=1 exec xvfb-run --auto-servernum --server-args='-screen 0 1440x900x24' bash "${BASH_SOURCE[0]}" "$@"
fi
source "$(dirname "${BASH_SOURCE[0]}")/build.sh"
cmake --build "$work"

export WINEPREFIX=$cache/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
scratch=$(mktemp -d)
trap 'wineserver --kill; rm -rf "$scratch"' EXIT
rm -rf "$WINEPREFIX" && mkdir "$WINEPREFIX"
wineserver --persistent
wineboot --init >/dev/null 2>&1
winecfg -v win10

ctest --test-dir "$work" --output-on-failure --no-tests=error --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" "$@"

fail() { echo "Failed: $1" >&2 && exit 1; }
eventually() { for _ in {1..60}; do "$@" && return || sleep 1; done && return 1; }
traces() {
    find "$WINEPREFIX/drive_c/users" -ipath '*/Programs/*MFG Price*'
    wine reg query HKCU\\Software /s | grep -a -e MfgExplorer.Scenario -e 'Uninstall.mfg-explorer' -e 'Classes.\.toml' || true
}
no_traces() { [[ -z $(traces) ]]; }

for _ in first again; do wine "$out/$name-setup.exe" /S; done
installed=$(echo "$WINEPREFIX"/drive_c/users/*/AppData/Local/Programs/MFG*)
[[ -s $installed/licences/README.txt ]] || fail "the installer left no licences"
traces | grep 'Start Menu.*\.lnk' >/dev/null || fail "there is no entry in the Start menu"

cd "$scratch"
linux=$root/build/release/mfg-explorer
for preset in $("$linux" presets | cut -d ' ' -f 1); do
    # Some lessons are about a search that fails. Then both must say so.
    (status=0 && "$linux" solve "$preset" --out linux >/dev/null 2>&1 || status=$? && echo $status >linux-status) &
    status=0 && wine "$installed/mfg-explorer.com" solve "$preset" --out "Übung 1" >/dev/null 2>&1 || status=$?
    wait $!
    [[ $status == [03] && $status == $(<linux-status) ]] || fail "$preset ended with status $status"
    awk -F, -v preset="$preset" -f "$root/packaging/windows/compare-prices.awk" linux/scenario.toml {linux,"Übung 1"}/price.csv
    rm -r linux/* "Übung 1"/*
done

least_seconds() {
    for _ in 1 2 3 4 5; do
        "$@" --set solver.space_steps=2000 --set solver.time_steps=400 --out timed >/dev/null 2>&1
        sed -n 's/.*"solve_seconds": \([^,]*\).*/\1/p' timed/summary.json
    done | sort -g | sed -n 1p
}
for preset in paper-1 paper-2 split merit-order noise harvest; do
    echo "$preset $(least_seconds wine "$installed/mfg-explorer.com" solve $preset) $(least_seconds "$linux" solve $preset)" |
        awk '{ printf "%-20s takes %.2f times as long as on Linux\n", $1, $2 / $3 }'
done

cp "$installed"/lessons/*-cross.toml 价格.toml
# Windows merges the user's associations with the machine's. Wine reads only the machine's.
wine reg copy {HKCU,HKLM}'\Software\Classes' /s /f >/dev/null
wine start 价格.toml
is_open() { pgrep -f "mfg-explorer.exe .*$(basename "$scratch").价格.toml" >/dev/null; }
eventually is_open && sleep 5 && is_open || fail "a double click does not open a scenario"
wine taskkill /f /im mfg-explorer.exe >/dev/null

wine "$installed/uninstall.exe" /S
eventually no_traces || fail "uninstalling left $(traces)"
echo "Under Wine the program installs, gives Linux's prices, opens a scenario and uninstalls."
