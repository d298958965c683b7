#!/bin/bash
# Many jobs in one process: items, clashes, failures, shards and the report.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

test_a_job_gives_the_same_bytes_alone_and_in_a_batch() {
    write_soup
    bake soup.json --each seed=-1..2 -o all
    equal "$(baked)" -1,0,1,2,
    equal "$(grep -c 'using device' log)" 1
    bake soup.json --set seed=2 -o alone -j 1
    cmp alone/soup_0003.png all/2_0003.png
    exits 1 cmp all/1_0003.png all/2_0003.png
}

test_items_come_from_patterns_lists_and_their_combinations() {
    write_convert
    write_corner assets/top.obj 1
    write_corner 'assets/deep/er/a b.obj' 2
    write_corner 'assets/odd[1].obj' 3
    bake convert.json --each 'model.path=assets/**/*.obj' -o out
    equal "$(files_in out)" 'a b.ply,odd[1].ply,top.ply,'
    printf '\xef\xbb\xbfassets/top.obj\r\n\r\nassets/odd[1].obj' >meshes
    bake convert.json --each model.path=@meshes --each fps=@<(printf '0.5\n24\n') -o both
    equal "$(files_in both)" 'odd[1]_0.5.ply,odd[1]_24.ply,top_0.5.ply,top_24.ply,'
}

test_a_preset_can_come_down_a_pipe() {
    write_soup
    bake <(cat soup.json) --each seed=1..2 --set frames=1 -o out
    equal "$(files_in out)" 1_0000.png,2_0000.png,
}

test_bad_arguments_are_refused() {
    write_soup
    : >empty
    refused 'no file matches "*.obj"' soup.json --each 'soup.pattern=*.obj'
    refused 'put the lower number first' soup.json --each seed=5..1
    refused 'more than the limit' soup.json --each seed=1..2000 --each steps=1..2000
    refused 'must lie within' soup.json --each seed=1..99999999999999999999
    refused '"empty" is empty' soup.json --each seed=@empty
    refused '--each takes' soup.json --each seed
    refused 'has an --each already' soup.json --each seed=1..2 --each seed=3..4
    refused '--each frames: error: 0: "frames" is 0' soup.json --each frames=0..1
    refused 'add 1 to an index' soup.json --shard 0/4
    refused '--shard takes' soup.json --shard 5/4
    refused '--timeout takes' soup.json --timeout nan
    refused 'needs --depfile' soup.json --depfile-target all
    equal "$(files_in .)" empty,log,soup.json,
}

test_jobs_that_write_one_path_are_refused_before_anything_is_baked() {
    write_convert
    write_corner a/first.obj 1
    write_corner a/same.obj 1
    write_corner b/same.obj 2
    for more in --keep-going --shard=1/3; do
        refused 'a/same.obj" and "convert.json model.path=b/same.obj" would both write "out/same.ply"' \
            convert.json --each 'model.path=*/*.obj' -o out $more
    done
    [ ! -e out ]
    exits 2 "$PROCTEX" check convert.json --each 'model.path=*/*.obj'
    said 'would both write "same.ply"'
    mkdir -p linked/1
    ln -s 1 linked/2
    refused 'would both write' convert.json --each seed=1..2 --set 'outputs.0.path={name}/m.ply' -o linked
}

test_a_name_cannot_lead_out_of_the_folder() {
    write_convert
    write_corner ...obj 1
    refused 'leaves the output folder' convert.json --each model.path=...obj \
        --set 'outputs.0.path={name}/m.ply' -o out
    refused 'own records' convert.json --set outputs.0.path=.proctex/m.ply -o out
}

test_a_failure_stops_the_batch_unless_it_is_to_keep_going() {
    write_convert
    write_corner a.obj 1
    echo 'f 1 2 3' >b.obj
    write_corner c.obj 1
    refused 'b.obj:1' convert.json --each 'model.path=*.obj' -o out --report r.json
    equal "$(files_in out)" a.ply,
    equal "$(report r.json '*[j["status"] for j in r["jobs"]]')" 'baked failed not_run'
    refused '1 baked, 1 up to date, 1 failed' convert.json --each 'model.path=*.obj' -o out \
        --keep-going --report r.json
    equal "$(files_in out)" a.ply,c.ply,
    equal "$(report r.json 'r["status"], *map(r["jobs"][1]["error"].get, ["file", "line"])')" \
        'failed b.obj 1'

    write_soup
    echo '{' >broken.json
    refused broken.json:2 soup.json broken.json -o presets --report r.json
    equal "$(report r.json 'r["error"]["file"], r["jobs"]')" 'broken.json []'
    [ ! -e presets ]
    refused broken.json:2 broken.json soup.json -o presets --keep-going
    equal "$(baked)" soup,
}

test_shards_share_a_folder_at_once_and_do_each_job_once() {
    write_soup
    bake soup.json --each seed=1..10 -o whole
    local shard pids=()
    for shard in 1 2 3; do
        "$PROCTEX" bake soup.json --each seed=1..10 -o out --shard $shard/3 2>log$shard &
        pids+=($!)
    done
    for shard in "${pids[@]}"; do wait "$shard"; done
    same_files whole out
    cat log? >log
    equal "$(baked)" 1,10,2,3,4,5,6,7,8,9,
    bake soup.json --each seed=1..10 -o out
    said '0 baked, 10 up to date'
    bake soup.json --shard 2/2 -o nothing
    said '0 baked'
}

test_shards_are_balanced_by_cost_whatever_the_order() {
    write_soup
    for name in a b c d; do cp soup.json $name.json; done
    sed 's/"size": 24/"size": 512, "steps": 1000/' soup.json >heavy.json
    # With no such device nothing is baked, and the report still lists the shard's jobs.
    jobs_of() {
        exits 3 "$PROCTEX" bake "$@" --device 99 --report r.json
        report r.json '*sorted(j["name"] for j in r["jobs"])'
    }
    equal "$(jobs_of {a,b,heavy,c,d}.json --shard 1/2)" heavy
    equal "$(jobs_of {a,b,heavy,c,d}.json --shard 2/2)" 'a b c d'
    equal "$(jobs_of {a,b,c,d}.json --shard 1/2)" "$(jobs_of {d,b,c,a}.json --shard 1/2)"
}

test_the_report_has_device_times_warnings_and_hashes() {
    write_convert
    local mesh=$'q"\\\n\xff.obj' job='r["jobs"][0]'
    write_corner model.obj 1
    cp model.obj "$mesh"
    sed -i 's/"nodes": {/&"idle": {"type": "life"}, /' convert.json
    for status in baked skipped; do
        bake convert.json --set "model.path=$mesh" -o out --report reports/r.json
        equal "$(report reports/r.json "r['status'], ${job}['status'], ${job}['bake_seconds'] > 0")" \
            "done $status $([ $status = baked ] && echo True || echo False)"
        equal "$(report reports/r.json "${job}['outputs'][0]['sha256'] + '  out/' + ${job}['outputs'][0]['path']")" \
            "$(sha256sum out/convert.ply)"
        equal "$(report reports/r.json "${job}['inputs'][0]['sha256']")  model.obj" "$(sha256sum model.obj)"
        report reports/r.json "${job}['warnings']" | grep -q 'convert.json:1:12: no output depends'
        [ $status = skipped ] || said "$(report reports/r.json 'r["device"]["name"]')"
    done
    equal "$(report reports/r.json 'r["device"]')" None
}

test_files_of_one_stem_are_told_apart_by_folder_or_extension() {
    write_convert
    write_corner 'assets/a {frame}/chair.obj' 1
    write_corner assets/b/c/chair.OBJ 2
    refused 'add --keep-folders' convert.json --each 'model.path=assets/**/*.obj' -o out
    bake convert.json --each 'model.path=./assets/**/*.obj' --keep-folders -o out
    equal "$(files_in out)" 'a {frame}/chair.ply,b/c/chair.ply,'
    cp "$SOURCE/tests/gltf/files/red.gltf" assets/b/c/chair.gltf
    refused 'add --keep-extensions' convert.json --each 'model.path=assets/b/*/*' --keep-folders -o both
    bake convert.json --each 'model.path=assets/b/*/*' --keep-folders --keep-extensions -o both
    equal "$(files_in both)" c/chair_OBJ.ply,c/chair_gltf.ply,
    refused 'put {name} in the path' convert.json --each seed=1..2 --set outputs.0.path=a.ply
}

test_listed_files_keep_their_folders_inside_the_output_folder() {
    write_convert
    write_corner in/a/x.obj 1
    write_corner in/b/x.obj 1
    bake convert.json --each model.path=in/a/x.obj,in/b/x.obj --keep-folders -o near
    equal "$(files_in near)" in/a/x.ply,in/b/x.ply,
    printf '%s\n' "$PWD"/in/*/x.obj >list
    bake convert.json --each model.path=@list --keep-folders -o far
    equal "$(files_in far)" a/x.ply,b/x.ply,
}

test_sizes_lists_and_home_folders_may_be_typed_as_people_do() {
    write_soup
    bake soup.json --set frames=1 --each size=8,16x4 -o out
    equal "$(identify -format '%f %wx%h,' out/*.png)" '16x4_0000.png 16x4,8_0000.png 8x8,'
    refused 'list of 2, not of 3' soup.json --set size=4x4x4
    write_convert
    write_corner home/a.obj 1
    # shellcheck disable=SC2088 # the program expands it
    local path='~/a.obj'
    HOME=$PWD/home bake convert.json --set "model.path=$path" -o meshes
    HOME=$PWD/home bake convert.json --each "model.path=${path/a/*}" -o meshes
    equal "$(files_in meshes)" a.ply,convert.ply,
}

run_tests
