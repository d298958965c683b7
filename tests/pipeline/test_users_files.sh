#!/bin/bash
# A bake in a folder of the user's own files replaces none but those that it was told to.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

small=(--set size=16 --set ao.samples=4)

paint() { convert -size 4x4 xc:red "PNG:$1" && cp "$1" painted; }

# write_textured NAME STATEMENT: NAME.obj, whose library has that in a material that no face uses.
write_textured() {
    write_corner "in/$1.obj" 1
    sed -i "1i mtllib $1_looks.mtl" "in/$1.obj"
    printf 'newmtl spare\n%s\n' "$2" >"in/$1_looks.mtl"
}

test_whatever_a_mesh_refers_to_is_an_input() {
    paint crate.png
    local statement uri
    for statement in map_Kd 'map_Ks -s 2 2' decal; do
        write_textured crate "$statement ../crate.png"
        refused 'which is an input' ao "${small[@]}" --each model.path=in/crate.obj
    done
    for uri in '"images": [{"uri": "crate.png"}]' '"extensions": {"ACME_sound": {"uri": "crate.png"}}'; do
        sed "s|}\$|, $uri}|" "$SOURCE/tests/gltf/files/red.gltf" >crate.gltf
        refused '"crate.png", which is an input' ao "${small[@]}" --each model.path=crate.gltf
    done
    cmp crate.png painted
}

test_even_if_its_job_comes_later_or_is_another_shards() {
    paint barrel.png
    write_corner in/barrel.obj 1
    write_textured crate 'map_Kd ../barrel.png'
    for shard in 1/1 1/2 2/2; do
        refused 'barrel.png", which is an input of "ao model.path=in/crate.obj"' \
            ao "${small[@]}" --each 'model.path=in/*.obj' --shard $shard
        cmp barrel.png painted
    done
}

test_a_file_that_the_preset_does_not_name_is_not_replaced() {
    write_soup
    write_corner in/a.obj 1
    local pair
    for pair in 'a.json "path": "a.png", "flipbook": true' 'a_mip1.png "path": "a.png", "frame": 0, "mips": true'; do
        paint "${pair%% *}"
        refused "\"${pair%% *}\" with it, but a file of that name is there" soup.json --force \
            --set "outputs=[{\"from\": \"soup\", ${pair#* }}]"
        cmp "${pair%% *}" painted
    done
    for pair in 'b.mtl b.obj' 'b_occlusion.png b.obj' 'b.bin b.gltf'; do
        echo 'newmtl mine' >"${pair% *}"
        refused 'proctex did not write it' ao "${small[@]}" --set model.path=in/a.obj \
            --set "outputs=[{\"from\": \"ao.mesh\", \"path\": \"${pair#* }\"}]"
        equal "$(cat "${pair% *}")" 'newmtl mine'
        [ ! -e "${pair#* }" ]
        rm "${pair% *}"
    done
}

test_outputs_that_were_restored_without_their_records_are_baked_again() {
    paint old.png
    write_textured a 'map_Kd ../old.png'
    sed -i '2i usemtl spare' in/a.obj
    local size outputs='outputs=[{"from": "ao.mesh", "path": "a.obj"}, {"from": "ao.mesh", "path": "b c.gltf"},
        {"from": "ao", "path": "m.png", "mips": true}, {"from": "ao", "path": "e.exr", "mips": true},
        {"from": "ao", "path": "s.png", "flipbook": true}]'
    for size in 16 32; do
        convert -size ${size}x4 xc:blue old.png
        bake ao --set size=$size --set model.path=in/a.obj --set ao.unwrap=always --set "$outputs" -o out
        bake flag sky_light --set size=$size --set frames=$((size / 8)) --set steps=2 --set loop=false -o out
        rm -r out/.proctex
    done
}

test_a_file_stays_ours_through_bakes_that_do_not_write_it() {
    write_corner in/plain.obj 1
    write_textured a 'map_Kd ../old.png'
    sed -i '2i usemtl spare' in/a.obj
    bake ao "${small[@]}" --set model.path=in/plain.obj -o out
    local color copy
    for color in red green blue; do
        convert -size 4x4 "xc:$color" old.png
        bake ao "${small[@]}" --set model.path=in/a.obj -o out
        copy=$(sed -n 's/^map_Kd //p' out/ao.mtl)
        cmp old.png "out/$copy"
        bake ao "${small[@]}" --set model.path=in/plain.obj -o out
        bake ao "${small[@]}" --set model.path=in/plain.obj --set outputs.0.path=$color.png -o out
    done
    paint "out/$copy"
    refused 'proctex did not write it' ao "${small[@]}" --set model.path=in/a.obj -o out
}

test_frames_that_another_preset_wrote_stay_with_a_warning() {
    write_soup
    cp soup.json other.json
    bake other.json --set outputs.0.path='f_{frame}.png' -o out
    bake soup.json --set outputs.0.path='f_{frame}.png' --set frames=2 -o out
    said '2 old files, from "out/f_0002.png" on'
    equal "$(files_in out)" f_0000.png,f_0001.png,f_0002.png,f_0003.png,
}

test_leftovers_go_though_the_first_output_has_changed() {
    write_soup
    local frames='{"from": "soup", "path": "f_{frame}.png"}' sheet='{"from": "soup", "path": "s.apng"}'
    bake soup.json --set "outputs=[$frames]" -o out
    bake ./soup.json --set "outputs=[$sheet, $frames]" --set frames=3 -o out
    equal "$(files_in out)" f_0000.png,f_0001.png,f_0002.png,s.apng,
    bake soup.json --set "outputs=[$frames]" --set frames=2 -o out
    equal "$(files_in out)" f_0000.png,f_0001.png,s.apng,
    never_said warning
}

test_mips_past_the_last_level_go() {
    write_soup
    bake soup.json --set frames=1 --set outputs.0.mips=true -o out
    bake soup.json --set frames=1 --set outputs.0.mips=true --set size=4 -o out
    equal "$(files_in out)" soup_0000.png,soup_0000_mip1.png,soup_0000_mip2.png,
}

run_tests
