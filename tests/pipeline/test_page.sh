#!/bin/bash
# What --html puts into its page, and joining reports. tests/engines opens pages in a browser.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

# unpack PAGE: its report as page.json, and its pictures as JOB_PREVIEW.picture.
unpack() {
    /usr/bin/python3 - "$1" <<'PYTHON'
import base64, json, re, sys
text = re.search(r'id="report">(.*?)</script>', open(sys.argv[1], encoding="utf-8").read(), re.S)[1]
assert "<" not in text
open("page.json", "w").write(text)
for j, job in enumerate(json.loads(text)["jobs"]):
    for p, preview in enumerate(job.get("previews", [])):
        if "url" in preview:
            open(f"{j}_{p}.picture", "wb").write(base64.b64decode(preview["url"].split(",")[1], validate=True))
PYTHON
}

shown() { report page.json "*(p['path'] + ':' + str(p.get('frames')) for j in r['jobs'] for p in j.get('previews', []))"; }

# alike PICTURE FILE: they differ by little, at the picture's size.
alike() {
    local error
    error=$(convert "$1" \( "$2" -resize "$(identify -format '%wx%h!' "$1")" \) -background grey -alpha remove \
        -metric RMSE -compare -format '%[distortion]' info:)
    awk "BEGIN { exit !($error < 0.035) }" || fail "$1 and $2 differ by $error"
}

test_every_format_is_shown_as_it_looks() {
    echo '{"size": [400, 200], "nodes": {"s": {"type": "shader", "source":
             "void mainImage(out vec4 c, in vec2 p) { c = vec4(p / iResolution.xy, step(p.x, 100.0), 1); }"}},
           "outputs": [{"from": "s", "path": "a.png"}, {"from": "s", "path": "b.png", "bits": 16}, {"from": "s", "path": "c.exr"},
             {"from": "s", "path": "d.tga"}, {"from": "s", "path": "e.jpg"}, {"from": "s", "path": "f.webp"},
             {"from": "s", "path": "g.dds", "compression": "bc1"}, {"from": "s", "path": "h.ktx2", "compression": "bc7", "zstd": true},
             {"from": "s", "path": "i.ktx2", "compression": "bc6h"}, {"from": "s", "path": "j.ktx2"}]}' >all.json
    bake all.json --html page.html
    unpack page.html
    equal "$(identify -format '%w %h' 0_0.picture)" '160 80'
    for number in {0..9}; do
        alike "0_$number.picture" a.png
    done
}

test_frames_play_whether_files_or_a_sheet_or_an_apng() {
    echo '{"size": 32, "frames": 4, "fps": 12, "nodes": {"s": {"type": "shader", "source":
             "void mainImage(out vec4 c, in vec2 p) { c = vec4(vec3(4.0 * iTime * p.x / 32.0), 1); }"}},
           "outputs": [{"from": "s", "path": "a_{frame}.png"}, {"from": "s", "path": "b.apng"},
             {"from": "s", "path": "c.png", "flipbook": {"columns": 3, "gutter": 2}}, {"from": "s", "path": "d.png", "flipbook": true}]}' >film.json
    bake film.json --html page.html
    unpack page.html
    equal "$(shown)" 'a_0000.png:4 b.apng:4 c.png:4 d.png:4'
    equal "$(report page.json "{p['fps'] for p in r['jobs'][0]['previews']}")" '{12}'
    for number in 0 1 2; do
        alike "0_$number.picture" d.png
    done
    bake film.json --set frames=130 --html page.html
    unpack page.html
    equal "$(report page.json "{(p['frames'], p['fps']) for p in r['jobs'][0]['previews']}")" '{(44, 4)}'
}

test_a_skipped_job_has_its_pictures_without_a_device() {
    write_corner corner.obj 1
    bake ao --set model.path=corner.obj --set size=64 -o out --html baked.html
    unpack baked.html
    equal "$(shown)" 'ao.glb:1 ao.png:1'
    mv 0_0.picture baked.picture
    bake ao --set model.path=corner.obj --set size=64 -o out --html skipped.html --report report.json
    unpack skipped.html
    equal "$(report page.json "r['jobs'][0]['status'], r['device']")" 'skipped None'
    cmp baked.picture 0_0.picture
    __EGL_VENDOR_LIBRARY_FILENAMES=/nonexistent exits 0 "$PROCTEX" report report.json --html joined.html
    unpack joined.html
    cmp baked.picture 0_0.picture
}

test_a_map_alone_is_shown_on_its_input_and_copied_textures_are_not_shown() {
    write_corner corner.obj 1
    printf 'newmtl a\nmap_Kd red.png\n' >corner.mtl
    sed -i '1i mtllib corner.mtl\nusemtl a' corner.obj
    convert -size 8x8 xc:red red.png
    bake ao --set model.path=corner.obj --set size=64 -o out
    bake ao --set model.path=corner.obj --set size=64 -o out --html whole.html
    unpack whole.html
    equal "$(report page.json "[o['path'] for o in r['jobs'][0]['outputs'] if o.get('copy')]")" "['ao_red.png']"
    equal "$(shown)" 'ao.glb:1 ao.png:1'
    mv 0_0.picture whole.picture
    bake ao --set model.path=corner.obj --set size=64 --set 'outputs=[{"from": "ao", "path": "map.png"}]' --html alone.html
    unpack alone.html
    equal "$(shown)" 'corner.obj:1 map.png:1'
    alike 0_0.picture whole.picture
}

test_shards_join_and_what_is_missing_or_changed_is_named() {
    write_soup
    for shard in 1 2 3; do
        bake soup.json --each seed=1..6 -o out --shard "$shard/3" --report "$shard.json" --html "$shard.html"
    done
    exits 0 "$PROCTEX" report 1.json 2.html --html part.html
    said 'of 3 shards, there is no report of 3'
    exits 0 "$PROCTEX" report part.html 3.json 1.html --html all.html --report all.json
    said '1.html: warning: this tells of a run that an earlier file told of'
    equal "$(report all.json "r['status'], len(r['runs']), *sorted(j['name'] for j in r['jobs'] if 'previews' not in j)")" 'done 3 1 2 3 4 5 6'
    mv out moved
    cp moved/1_0000.png moved/2_0001.png
    exits 0 "$PROCTEX" report all.json -o moved --html all.html
    said '1 of 6 pictures could not be made'
    said '"moved/2_0001.png" has changed since it was baked'
}

test_no_page_replaces_what_is_needed() {
    write_soup
    cp soup.json kept.json
    refused '--html would overwrite "soup.json"' soup.json --html soup.json
    refused 'would both write' soup.json --html same --report same
    exits 2 "$PROCTEX" bake missing.json soup.json --html soup.json
    bake soup.json --report report.json
    exits 2 "$PROCTEX" report report.json --html soup.json
    said 'is neither a report nor a page'
    exits 2 "$PROCTEX" report report.json --report ./report.json
    said 'one of the files to be joined'
    exits 2 "$PROCTEX" report soup.json --html page.html
    said 'soup.json: error: this is no report'
    cmp soup.json kept.json
}

test_particles_have_no_picture_and_draw_no_warning() {
    bake sparks --set size=16 --set 'outputs=[{"from": "shower", "path": "a.ply", "frame": 0}]' --html page.html
    unpack page.html
    equal "$(shown)" ''
    never_said 'pictures'
}

test_a_batch_that_cannot_start_has_a_page() {
    exits 2 "$PROCTEX" bake $'</script>\xff.json' --html page.html
    unpack page.html
    equal "$(report page.json "r['status'], '</script>' in r['error']['message']")" 'failed True'
}

run_tests
