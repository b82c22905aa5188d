# Tries the archive and the .deb in clean Debian systems, as an ordinary user, with and without a window.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

((EUID == 0)) || { echo "debootstrap and chroot need root." >&2 && exit 1; }
deb=$(ls -t "$root"/build/release/mfg-explorer_*.deb | head -n 1)
lintian --fail-on error,warning "$deb"

inside() { unshare --mount --fork chroot "$system" sh -ec "mount -t proc proc /proc; $1"; }

try() {
    local as_user="setpriv --reuid 1000 --regid 1000 --clear-groups env -i HOME=/tmp/home PATH=/usr/bin:/bin LANG=C.UTF-8"
    inside "$as_user sh -ec 'mkdir -p ~; cd; $1 solve harvest --out Übung --workbook --figures png,pdf,svg
        $1 import Übung/results.xlsx --sheet price --column price >/dev/null
        DISPLAY=$DISPLAY $1 --screenshot window.png'"
    cp "$system/tmp/home/window.png" "$root/build/linux/$suite-$2.png"
    echo "The $2 works on $suite."
}

for suite in ${*:-bullseye bookworm trixie}; do
    once "debian-$suite" debootstrap --variant=minbase --make-tarball="$cache/debian-$suite.tar" "$suite" "$cache/debian-download"
    system=$cache/debian-system
    rm -rf "$system"
    debootstrap --variant=minbase --unpack-tarball="$cache/debian-$suite.tar" "$suite" "$system" >"$cache/debian-$suite.log"

    tar -C "$system/opt" -xf "$root/build/linux/mfg-explorer-$version-linux-x86_64.tar.gz"
    try "/opt/mfg-explorer-*/mfg-explorer" archive
    if [[ $suite != bullseye ]]; then # It has no Qt 6.
        cp "$deb" "$system/tmp/package.deb"
        inside "apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends /tmp/package.deb" \
            >>"$cache/debian-$suite.log"
        try mfg-explorer package
    fi
    rm -rf "$system"
done
