#!/bin/bash
# Nothing is lost: not an input, and not an old output when a bake fails or is stopped.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

write_copy() {
    echo '{"nodes": {"model": {"type": "mesh", "path": "model.obj"}},
           "outputs": [{"from": "model", "path": "{name}.obj"}]}' >copy.json
}

test_an_output_never_overwrites_an_input() {
    write_copy
    write_corner model.obj 1
    cp model.obj before
    mkdir hard soft
    ln model.obj hard/copy.obj
    ln -s ../model.obj soft/copy.obj
    ln -s . here
    refused 'would overwrite "model.obj", which is an input of its own' copy.json --each model.path=model.obj
    for folder in here new/.. "$PWD"; do
        refused 'would overwrite' copy.json --set outputs.0.path=model.obj -o "$folder" --force
    done
    refused 'would overwrite' copy.json -o hard
    refused 'would overwrite' copy.json -o soft
    refused 'would overwrite' copy.json --set model.path=soft/copy.obj --set outputs.0.path=model.obj
    refused '--report would overwrite' copy.json -o out --report model.obj
    refused '--depfile would overwrite' copy.json -o out --depfile copy.json
    refused 'would both write' copy.json -o out --report out/copy.obj
    refused 'sed' copy.json -o out --set sed=1 --report model.obj
    cmp model.obj before
}

test_nor_the_preset() {
    write_soup
    refused 'would overwrite "soup.json"' soup.json \
        --set 'outputs.0={"from": "soup", "path": "soup.png", "flipbook": true}'
}

test_nor_the_input_of_another_job_even_if_it_is_yet_to_be_made() {
    write_copy
    write_convert
    write_corner model.obj 1
    sed -i 's/model.obj/copy.obj/' convert.json
    refused '"copy.json" would overwrite "copy.obj", which is an input of "convert.json"' copy.json convert.json
    refused '"copy.json" would overwrite "copy.obj", which is an input of "convert.json"' convert.json copy.json
}

test_a_leftover_frame_that_is_an_input_stays() {
    write_soup
    bake soup.json -o out
    echo '{"nodes": {"frame": {"type": "image", "path": "out/soup_0003.png"}},
           "outputs": [{"from": "frame", "path": "poster.png"}]}' >poster.json
    bake soup.json poster.json --set frames=2 -o out
    equal "$(files_in out)" poster.png,soup_0000.png,soup_0001.png,soup_0003.png,
}

# Its messages go through a pipe, which has no size to limit.
limited() { prlimit --fsize="$1" "$PROCTEX" bake "${@:2}" 2>&1 | cat; }

# Each limit lets more be written: part of the first file, some files, and all but the record.
test_a_write_that_fails_partway_leaves_the_old_files() {
    write_soup
    local command=(soup.json --set frames=30 -o out --set
        'outputs=[{"from": "soup", "path": "{frame}.png"}, {"from": "soup", "path": "all.apng"}]')
    bake "${command[@]}"
    cp -r out before
    for bytes in 0 60 500 2000; do
        MESA_SHADER_CACHE_DISABLE=true exits 1 limited $bytes "${command[@]}" --set seed=1
        said 'File too large'
        diff -r before out
    done
    bake "${command[@]}" --set seed=1
    exits 1 cmp before/all.apng out/all.apng
}

test_a_folder_in_the_way_of_one_file_keeps_all_from_changing() {
    write_soup
    bake soup.json --set frames=2 -o out
    mkdir out/soup_0003.png
    cp -r out before
    exits 1 "$PROCTEX" bake soup.json --set seed=1 -o out
    said 'a folder has that name'
    diff -r before out
}

test_a_timeout_keeps_the_jobs_that_are_done() {
    write_soup
    bake soup.json -o before
    sed 's/"frames": 4/"frames": 5000, "steps_per_frame": 2000/' soup.json >endless.json
    cp -r before out
    exits 1 "$PROCTEX" bake soup.json endless.json -o out --timeout 0.5 --keep-going --report r.json
    said 'timed out after 0.5 s'
    diff -r before out
    equal "$(report r.json 'r["status"]')" failed
}

# One draw that would take hours never comes back to be told to stop.
test_a_timeout_ends_a_bake_that_hangs_in_the_driver() {
    echo '{"size": 2048, "nodes": {"slow": {"type": "shader", "source":
      "void mainImage(out vec4 c, vec2 p) { c = p.xyxy; for (int i = 0; i < 60000; i++) c = sin(c.yzwx * 3.0 + c); }"}},
      "outputs": [{"from": "slow", "path": "slow.png"}]}' >slow.json
    exits 1 timeout -s KILL 100 "$PROCTEX" bake slow.json -o out --timeout 0.5 -j 1 --report r.json
    said 'timed out'
    equal "$(report r.json 'r["status"]')" failed
    [ ! -e out ] || equal "$(files_in out)" ''
}

test_a_run_leaves_the_temporary_files_of_a_living_one_alone() {
    write_soup
    "$PROCTEX" bake soup.json --each seed=1..1 --set frames=5000 --set steps_per_frame=50 -o out -q &
    local other=$! first
    until first=$(compgen -G 'out/.proctex-*-0.tmp'); do kill -0 $other && sleep 0.02; done
    kill -STOP $other
    "$PROCTEX" bake soup.json -o out -q || true
    ls "$first" >survivors || true
    kill -KILL $other
    wait $other 2>/dev/null || true
    [ -s survivors ]
    bake soup.json -o out
    said 'up to date'
    equal "$(files_in out)" soup_0000.png,soup_0001.png,soup_0002.png,soup_0003.png,
}

run_tests
