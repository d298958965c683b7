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

test_make_passes_on_any_name_as_a_name() {
    local name="bob's \"x\" & \`touch ran\`"
    write_corner "meshes/$name.obj" 1
    exits 0 make -f "$SOURCE/recipes/Makefile" OPTIONS="$options" "maps/$name.png"
    [ -s "maps/$name.png" ] && [ ! -e ran ]
    exits 0 make -f "$SOURCE/recipes/Makefile" --question "maps/$name.png"
}

test_a_warning_comes_with_just_the_names_that_ninja_cannot_read() {
    write_convert
    printf '%s\n' 'rule r' "  command = \"$PROCTEX\" bake convert.json --each model.path=@list --set outputs.0.path=m.ply --depfile d" \
        '  depfile = d' 'build m.ply: r' >build.ninja
    local name
    for name in "a'b" 'a&b' 'a*b' 'a"b' 'a<b' 'a?b' 'a^b' 'a`b' 'a;b' 'a|b' 'a (b)' 'a[b]' 'a{b}' 'a!%+,=@~é'; do
        write_corner "$name.obj" 1
        echo "$name.obj" >list
        rm -f m.ply
        exits 0 ninja
        if grep -q 'Ninja cannot read' log; then
            ! ninja -n 2>&1 | grep -q 'no work' || fail "Ninja reads $name"
        else
            exits 0 ninja -n && said 'no work'
        fi
    done
}

# A stand-in lists two cards, and numbers them as CUDA would or without regard to the variable.
test_the_slurm_recipe_finds_its_card_however_the_driver_counts() {
    cat >stand-in <<'END'
#!/bin/sh
[ "$1" = devices ] || exec echo "$@"
if [ "$COUNTS" = relative ] && [ -n "${CUDA_VISIBLE_DEVICES:-}" ]; then
    printf '0  hardware  A\n1  hardware  B, CUDA device 0\n'
else
    printf '0  hardware  A, CUDA device 0\n1  hardware  B, CUDA device 1\n'
fi
END
    chmod +x stand-in
    local pair
    for pair in relative:1 absolute:1,0 relative:GPU-8f6e; do
        COUNTS=${pair%:*} CUDA_VISIBLE_DEVICES=${pair#*:} PROCTEX=./stand-in SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_MIN=1 \
            SLURM_ARRAY_TASK_COUNT=1 SLURM_ARRAY_JOB_ID=1 exits 0 sh "$SOURCE/recipes/slurm.sbatch" ao
        said '--device 1 ao'
    done
}

test_optional_libraries_that_are_too_old_count_as_absent() {
    printf 'Name: OpenEXR\nDescription: old\nVersion: 2.5.7\n' >OpenEXR.pc
    echo '#define MESHOPTIMIZER_VERSION 170' >meshoptimizer.h
    PKG_CONFIG_PATH=$PWD exits 0 make -C "$SOURCE" features CPPFLAGS="-I$PWD" BUILD="$PWD/build"
    never_said OPENEXR
    never_said MESHOPTIMIZER
    sed -i s/2.5.7/3.1.0/ OpenEXR.pc
    sed -i s/170/180/ meshoptimizer.h
    PKG_CONFIG_PATH=$PWD exits 0 make -C "$SOURCE" features CPPFLAGS="-I$PWD" BUILD="$PWD/build"
    said 'OPENEXR MESHOPTIMIZER'
}

run_tests
