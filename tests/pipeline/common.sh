# shellcheck shell=bash
# What the scripts here share. A script defines functions named test_*, and ends with run_tests,
# which runs each in an empty folder of its own and stops it at the first command that fails.
set -u

SOURCE=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
export SOURCE LC_ALL=C
unset MAKEFLAGS MAKELEVEL

# Hundreds of processes use the same few shaders, so they share a cache that starts out empty.
export MESA_SHADER_CACHE_DISABLE=false MESA_SHADER_CACHE_DIR=$SCRATCH/shaders

fail() {
    echo "$*" >&2
    return 1
}

# Runs a command, with its messages in the file "log", and checks its exit status.
exits() {
    local wanted=$1 status=0
    shift
    "$@" >log 2>&1 || status=$?
    [ "$status" = "$wanted" ] || fail "status $status, not $wanted: $* said: $(cat log)"
}

bake() { exits 0 "$PROCTEX" bake "$@"; }
said() { grep -qF -e "$1" log || fail "\"$1\" is not in: $(cat log)"; }
never_said() { ! grep -qF -e "$1" log || fail "\"$1\" is in: $(cat log)"; }
equal() { [ "$1" = "$2" ] || fail "got \"$1\", not \"$2\""; }

# refused TEXT ARGUMENT...: the bake ends with status 2 and that text.
refused() {
    exits 2 "$PROCTEX" bake "${@:2}"
    said "$1"
}

# The names of the jobs that the log says were baked, sorted, with commas after them.
baked() {
    sed -n 's/^proctex: \(\[[0-9/]*\] \)\?\(.*\): [0-9]* files\? in .*/\2/p' log | sort | tr '\n' ,
}

# The files under a folder, but for records, likewise.
files_in() {
    find "$1" ! -type d ! -name '*.record' -printf '%P\n' | sort | tr '\n' ,
}

same_files() { diff -r -x .proctex "$1" "$2"; }

# report FILE EXPRESSION: prints a Python expression, in which r is the parsed file.
report() {
    /usr/bin/python3 -c "import json, sys; r = json.load(open(sys.argv[1])); print($2)" "$1"
}

# soup.json: four frames of Life, which differ with the seed.
write_soup() {
    echo '{"size": 24, "frames": 4, "nodes": {"soup": {"type": "life", "cell_size": 1}},
           "outputs": [{"from": "soup", "path": "{name}_{frame}.png"}]}' >soup.json
}

# convert.json: the mesh model.path as {name}.ply.
write_convert() {
    echo '{"nodes": {"model": {"type": "mesh", "path": "model.obj"}},
           "outputs": [{"from": "model", "path": "{name}.ply"}]}' >convert.json
}

# write_corner FILE HEIGHT: a floor with a wall on it, with UVs.
write_corner() {
    mkdir -p "$(dirname "$1")"
    printf '%s\n' 'v 0 0 0' 'v 0 0 1' 'v 1 0 1' 'v 1 0 0' "v 0 $2 0" "v 0 $2 1" \
        'vt 0.5 0' 'vt 0.5 1' 'vt 1 1' 'vt 1 0' 'vt 0 0' 'vt 0 1' \
        'f 1/1 2/2 3/3 4/4' 'f 1/1 5/5 6/6 2/2' >"$1"
}

run_tests() {
    local name status failures=0
    for name in $(compgen -A function test_); do
        # shellcheck disable=SC2053 # the filter is a pattern
        [[ ${name#test_} == ${TEST_FILTER:-*} ]] || continue
        mkdir "$SCRATCH/$name"
        (
            set -eE -o pipefail
            trap 'echo "  at ${BASH_SOURCE[0]}:$LINENO, from line ${BASH_LINENO[*]}" >&2' ERR
            cd "$SCRATCH/$name"
            "$name"
        )
        status=$?
        [ $status = 0 ] && echo "[       OK ] ${name#test_}" || echo "[  FAILED  ] ${name#test_}"
        failures=$((failures + (status != 0)))
    done
    [ $failures = 0 ]
}
