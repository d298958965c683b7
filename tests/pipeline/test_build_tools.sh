#!/bin/bash
# Real Make and Ninja, on the recipes, with names that need escaping.
# shellcheck source=tests/pipeline/common.sh
# shellcheck disable=SC2016 # the dollars are part of the names
. "$(dirname "$0")/common.sh"

odd='old #2 $oak'
hidden='meshes/the $roof #1.obj'

# The build tool learns of the occluder only from the depfile.
options="--set size=16 --set ao.samples=4"
occluder="--set 'nodes.roof={\"type\": \"mesh\"}' --set ao.occluders=roof --set 'roof.path=${hidden//\$/\$\$}'"

# A file system's clock may tick too slowly to tell an edit from the build just before it.
edit() {
    touch log
    "$@"
    until [ "$2" -nt log ]; do
        sleep 0.01
        touch "$2"
    done
}

# `build` runs the tool, and leaves its output in the log; `idle` fails if it has anything to do.
check_tool() {
    write_corner meshes/chair.obj 1
    write_corner "meshes/$odd.obj" 1
    write_corner "$hidden" 0.1
    build
    equal "$(baked)" "chair,$odd,"
    idle

    cp -r maps before
    edit write_corner "meshes/$odd.obj" 0.2
    build
    equal "$(baked)" "$odd,"
    never_said chair
    exits 1 cmp "before/${odd}.png" "maps/${odd}.png"
    idle

    edit touch meshes/chair.obj
    build
    said 'chair: up to date'
    idle

    edit write_corner "$hidden" 3
    build
    equal "$(baked)" "chair,$odd,"
    idle

    rm maps/chair.png
    build
    equal "$(baked)" chair,
}

run_make() {
    make -f "$SOURCE/recipes/Makefile" OPTIONS="$options $occluder" "$@" maps/chair.png "maps/$odd.png"
}

test_make() {
    build() { exits 0 run_make --silent; }
    idle() { exits 0 run_make --question; }
    check_tool
}

test_ninja() {
    {
        printf 'proctex = "%s"\noptions = %s\n' "$PROCTEX" "$options $occluder"
        sed -e '/^proctex =/d' -e '/^options =/d' -e 's/ -q / /' "$SOURCE/recipes/build.ninja"
        echo 'build maps/old$ #2$ $$oak.png: ao meshes/old$ #2$ $$oak.obj'
    } >build.ninja
    build() { exits 0 ninja; }
    idle() { exits 0 ninja && said 'no work to do'; }
    check_tool
}

test_a_batch_lists_its_presets_lists_and_inputs_under_the_target_given() {
    write_convert
    write_corner a.obj 1
    write_corner b:.obj 1
    printf '%s\n' b:.obj a.obj >list
    bake convert.json --each model.path=@list -o out/ --depfile d
    equal "$(sed 's/ \\$//' d | tr -d '\n')" 'out/b\:.ply:  a.obj  b\:.obj  convert.json  list'
    bake convert.json --each model.path=@list -o out/ --depfile d --depfile-target r.json --report r.json
    equal "$(head -n 1 d)" "r.json: \\"
}

run_tests
