#!/bin/bash
# What goes wrong around the program, and presets that ask for too much.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/../pipeline/common.sh"

# AddressSanitizer maps terabytes, so no `ulimit -v` leaves room for it.
capped() {
    if grep -q __asan_init "$PROCTEX"; then
        "$PROCTEX" "${@:2}" --max-memory "$1M"
    else
        prlimit --as=$(($1 << 20)) "$PROCTEX" "${@:2}"
    fi
}

# too_much TEXT ARGUMENT...: it is refused with 100 MB and no driver, so before anything is made.
too_much() {
    __EGL_VENDOR_LIBRARY_FILENAMES=/none exits 2 capped 100 bake -o out "${@:2}"
    said "$1"
    [ ! -e out ]
}

test_a_preset_past_a_limit_is_refused_at_once() {
    too_much '1 to 16384' water --set size=16385
    too_much '1 to 100000' water --set frames=100001
    too_much '0 to 100000000' water --set steps=1e9
    too_much '16777216' sparks --set 'shower.emitters={"count": 20000000}'
    too_much 'past the limit of 16384 a side' campfire --set size=4096
}

test_a_preset_that_needs_too_much_memory_is_refused_at_once() {
    too_much 'of it for "column"' rock --set column.resolution=640
    too_much 'of it for "flames"' fire --set size=16384
    too_much 'this needs at least' ao --set size=16384
    too_much 'this needs at least' sparks --set 'shower.emitters={"count": 16000000}'
    exits 2 "$PROCTEX" check fire --set size=8192 --max-memory 0.5GiB
    said '--max-memory allows 512 MB'
    exits 0 "$PROCTEX" check fire --set size=8192 --max-memory 64g
    for size in 4 4X 4GG 0G -1G nanG; do
        refused 'such as 512M or 4G' life --max-memory $size
    done
}

test_a_job_that_outgrows_its_estimate_is_stopped() {
    echo '{"nodes": {"foam": {"type": "density", "resolution": 96,
             "source": "float density(vec3 p) { return dot(sin(60.0 * p), cos(60.0 * p.yzx)); }"},
             "surface": {"type": "isosurface", "input": "foam"}},
           "outputs": [{"from": "surface", "path": "foam.ply"}]}' >foam.json
    exits 0 "$PROCTEX" check foam.json --max-memory 90M
    exits 1 "$PROCTEX" bake foam.json -o out --max-memory 90M
    said 'out of memory'
    said '--max-memory allows 90.0 MB'
    [ ! -e out/foam.ply ]
}

# The driver runs out at another point under each cap, and at some it crashes.
test_any_cap_on_memory_ends_in_a_bake_or_in_a_message() {
    write_soup
    local megabytes status
    for megabytes in 50 150 240 260 280 300 4000; do
        status=0
        capped $megabytes bake soup.json --set size=1024 --set frames=1 -j 2 -o out --force >log 2>&1 || status=$?
        [ $status = 0 ] || { [ $status -le 3 ] && said 'error: ' && said memory; } ||
            fail "status $status under $megabytes MB: $(cat log)"
    done
    equal $status 0
}

test_a_folder_that_cannot_be_written_is_named() {
    write_soup
    touch file
    exits 1 "$PROCTEX" bake soup.json -o file/out
    said '"file'
    exits 1 "$PROCTEX" bake soup.json -o /proc/self/out
    said '/proc/self/out'
    mkdir -m 555 locked
    # Root may write anywhere, unless it gives that up.
    local as_anyone=()
    [ "$(id -u)" != 0 ] || as_anyone=(setpriv --bounding-set -dac_override)
    exits 1 "${as_anyone[@]}" "$PROCTEX" bake soup.json -o locked
    said '"locked'
    said 'Permission denied'
}

# with_closed_pipe STREAM COMMAND...: that stream is a pipe whose reader has gone.
with_closed_pipe() {
    /usr/bin/python3 -c 'import os, signal, sys
reader, writer = os.pipe()
os.close(reader)
os.dup2(writer, int(sys.argv[1]))
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
os.execv(sys.argv[2], sys.argv[2:])' "$@"
}

test_a_closed_pipe_fails_a_listing_but_not_a_bake() {
    exits 1 with_closed_pipe 1 "$PROCTEX" nodes --format markdown
    said 'cannot write to standard output: Broken pipe'
    write_soup
    exits 0 with_closed_pipe 2 "$PROCTEX" bake soup.json -o out
    [ -s out/soup_0003.png ]
}

# Assimp 5 parses JSON by recursion, and runs out of stack.
test_a_file_that_crashes_assimp_costs_only_its_own_job() {
    write_convert
    write_corner corner.obj 1
    bake convert.json --set model.path=corner.obj --set outputs.0.path=a.glb
    cp a.glb c.glb
    { printf '{"a":' && head -c 2000000 /dev/zero | tr '\0' '['; } >b.gltf
    exits 2 "$PROCTEX" bake convert.json --each 'model.path=*.gl*' -o out --keep-going --report r.json
    said 'b.gltf'
    equal "$(report r.json '[job["status"] for job in r["jobs"]]')" "['baked', 'failed', 'baked']"
    cmp out/a.ply out/c.ply
}

run_tests
