#!/bin/bash
# What is up to date, and what is not.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

# rebakes JOBS ARGUMENT...: the three meshes are brought up to date, and just those are baked.
rebakes() {
    bake convert.json --each 'model.path=*.obj' -o out "${@:2}"
    equal "$(baked)" "$1"
}

start_with_three_meshes() {
    write_convert
    for name in a b c; do write_corner $name.obj 1; done
    rebakes a,b,c,
}

test_only_content_counts() {
    start_with_three_meshes
    touch ./*.obj convert.json out/*.ply
    rebakes ''
    cp -p b.obj before
    write_corner b.obj 2
    touch -r before b.obj
    rebakes b,
    cp -r . ../moved
    cd ../moved
    rebakes ''
}

test_a_changed_or_missing_output_is_baked_again() {
    start_with_three_meshes
    cp -r out good
    printf x | dd of=out/a.ply bs=1 seek=5 conv=notrunc status=none
    rm out/c.ply
    rebakes a,c,
    same_files good out
}

test_the_preset_overrides_and_force_rebake() {
    start_with_three_meshes
    rebakes a,b,c, --force
    rebakes a,b,c, --set seed=1
    rebakes '' --set seed=1 -j 1 --device 0
    sed -i 's/"nodes"/"fps": 9, &/' convert.json
    rebakes a,b,c, --set seed=1
}

test_another_renderer_or_program_rebakes() {
    start_with_three_meshes
    exits 3 "$PROCTEX" bake convert.json --each 'model.path=*.obj' -o out --device 99
    if ! "$PROCTEX" devices | grep -q hardware; then
        exits 3 "$PROCTEX" bake convert.json --each 'model.path=*.obj' -o out --require-gpu
    fi
    strip -o stripped "$PROCTEX"
    PROCTEX=./stripped rebakes ''
    printf '\4\0\0\0\24\0\0\0\3\0\0\0GNU\0%s' 'another build of it.' >note
    objcopy --update-section .note.gnu.build-id=note stripped rebuilt
    PROCTEX=./rebuilt rebakes a,b,c,
    PROCTEX=./rebuilt LP_NATIVE_VECTOR_WIDTH=128 rebakes a,b,c,
}

test_a_driver_that_was_updated_rebakes() {
    write_soup
    LD_DEBUG=libs bake soup.json -o out
    mkdir -p driver/dri
    cp -p "$(sed -n 's/.*calling init: \(.*libEGL_mesa.*\)/\1/p' log)" driver
    export LD_LIBRARY_PATH=$PWD/driver
    bake soup.json -o out
    for file in driver/libEGL_mesa.so.0 driver/dri/new_dri.so driver/libLLVM-99.so.1; do
        bake soup.json -o out
        said 'up to date'
        touch $file
        bake soup.json -o out
        equal "$(baked)" soup,
    done
}

test_no_context_is_made_when_all_is_up_to_date() {
    write_soup
    LD_DEBUG=files bake soup.json -o out
    said 'file=libOpenGL'
    local compilers='_dri\.so|libLLVM|libnvidia-glcore'
    grep -qE "$compilers" log
    LD_DEBUG=files bake soup.json -o out
    said 'soup: up to date'
    never_said 'using device'
    # Newer releases of Mesa link their compilers into the EGL library itself.
    grep -q libgallium log || exits 1 grep -qE "$compilers" <(cat log)
}

test_a_damaged_record_means_a_rebake() {
    write_soup
    bake soup.json -o out
    local record damage
    record=$(echo out/.proctex/*.record)
    cp "$record" good
    for damage in d '/soup_0002/d' '1s/2/3/' '$ d' 's/output /\x00/'; do
        sed "$damage" good >"$record"
        bake soup.json -o out
        equal "$(baked)" soup,
        cmp good "$record"
    done
}

test_a_file_that_an_input_pulls_in_counts() {
    write_convert
    printf '\0\0\0\0%.0s' 1 2 3 >points.bin
    printf '\0\0\200\77\0\0\0\0\0\0\0\0\0\0\0\0\0\0\200\77\0\0\0\0' >>points.bin
    echo '{"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
      "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
      "bufferViews": [{"buffer": 0, "byteLength": 36}],
      "buffers": [{"uri": "points.bin", "byteLength": 36}]}' >model.gltf
    local command=(convert.json --set model.path=model.gltf -o out)
    if ! pkg-config --exists assimp || [[ ${WITHOUT:-} == *assimp* ]]; then
        refused libassimp-dev "${command[@]}"
        return
    fi
    bake "${command[@]}" --depfile d
    grep -q points.bin d
    bake "${command[@]}"
    equal "$(baked)" ''
    printf '\100' | dd of=points.bin bs=1 seek=15 conv=notrunc status=none
    bake "${command[@]}"
    equal "$(baked)" convert,
    cp points.bin before
    refused 'would overwrite' "${command[@]}" --report points.bin
    cmp points.bin before
}

# The job reads its mesh, and then waits at a pipe for its pattern, while the mesh is edited.
test_an_input_that_changes_during_the_bake_is_not_taken_for_baked() {
    write_corner model.obj 1
    mkfifo gate.rle
    echo '{"size": 8, "nodes": {"model": {"type": "mesh", "path": "model.obj"},
                                "cells": {"type": "life", "pattern": "gate.rle"}},
           "outputs": [{"from": "model", "path": "m.ply"}, {"from": "cells", "path": "c.png"}]}' >p.json
    { write_corner model.obj 2 && printf 'x = 1, y = 1\no!\n'; } >gate.rle &
    bake p.json -o out --report r.json
    wait $!
    equal "$(report r.json '*[i["sha256"] for i in r["jobs"][0]["inputs"]]')" 'None None'
}

test_leftover_frames_go_only_if_they_are_ours_and_unchanged() {
    write_soup
    bake soup.json --set frames=6 -o out
    echo painted >out/soup_0003.png
    cp out/soup_0005.png out/soup_0006.png
    bake soup.json --set frames=2 -o out
    equal "$(files_in out)" soup_0000.png,soup_0001.png,soup_0003.png,soup_0006.png,
}

test_the_files_of_an_output_that_was_dropped_or_renamed_stay() {
    write_soup
    bake soup.json --set frames=1 -o out \
        --set 'outputs=[{"from": "soup", "path": "a.png"}, {"from": "soup", "path": "b_1024.png"}]'
    bake soup.json --set frames=1 --set outputs.0.path=a.png -o out
    bake soup.json --set frames=1 -o out
    equal "$(files_in out)" a.png,b_1024.png,soup_0000.png,
}

test_the_drivers_settings_count_but_other_variables_do_not() {
    write_soup
    bake soup.json -o out
    npm_config_cache=x http_proxy='' LP_NUM_THREADS=1 bake soup.json -o out
    said 'up to date'
    glsl_zero_init=true bake soup.json -o out
    equal "$(baked)" soup,
    HOME=$PWD bake soup.json -o out
    echo '<driconf></driconf>' >.drirc
    HOME=$PWD bake soup.json -o out
    equal "$(baked)" soup,
}

run_tests
