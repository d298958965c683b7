#!/bin/sh
# Bakes a batch with GNU parallel, one process and one shard to each GPU of this machine:
#
#   sh parallel.sh ao --each 'model.path=assets/**/*.obj' -o maps --keep-folders
#
# Without a GPU it uses the software renderer. DEVICES="0 2" picks from "proctex devices".
set -eu

proctex=${PROCTEX:-proctex}
devices_of_kind() {
    "$proctex" devices | awk -v kind="$1" '$2 == kind { print $1 }'
}
devices=${DEVICES:-$(devices_of_kind hardware)}
devices=${devices:-$(devices_of_kind software)}
[ -n "$devices" ] || exit 3
count=$(echo "$devices" | wc -w)

echo "$devices" | xargs -n 1 |
    parallel --jobs "$count" --line-buffer --quote -I @device@ --seqreplace @shard@ \
        "$proctex" bake --device @device@ --shard "@shard@/$count" --keep-going "$@"
