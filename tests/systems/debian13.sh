#!/bin/bash
# debian13.sh ROOT: makes a fresh Debian 13 in that folder, and runs inside.sh there on a copy of the
# sources. It takes root. REUSE=1 keeps the packages and the build of the last run.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
root=$(realpath -m "$1")

if [[ -z ${REUSE:-} || ! -x $root/usr/bin/make ]]; then
    # shellcheck disable=SC2016 # apt fills these in
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    rm -rf --one-file-system "$root"
    debootstrap --variant=minbase --include=make trixie "$root" ${mirror:+"$mirror"} >/dev/null
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/no-sync"
fi
mkdir -p "$root/proctex"
find "$root/proctex" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
git -C "$source" ls-files -z --cached --others --exclude-standard |
    tar -C "$source" --null -T - -c | tar -C "$root/proctex" -x

# The mounts are private, and go when it ends.
# shellcheck disable=SC2016 # the inner shell fills these in
unshare --mount sh -ec '
    mount -t proc proc "$1/proc"
    mount -t sysfs -o ro sysfs "$1/sys"
    mount -t devpts devpts "$1/dev/pts"
    exec chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin ${http_proxy:+"http_proxy=$http_proxy"} \
        /proctex/tests/systems/inside.sh' sh "$root"
