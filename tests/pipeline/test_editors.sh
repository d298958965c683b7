#!/bin/bash
# What editors and shells are given: the schema, and completion.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

# Prints the names of the files that the schema does not allow.
invalid_among() {
    "$PROCTEX" schema >preset.schema
    /usr/bin/python3 - "$@" <<'PYTHON'
import json, sys
from jsonschema import Draft7Validator
schema = json.load(open("preset.schema"))
Draft7Validator.check_schema(schema)
print(*(name for name in sys.argv[1:] if not Draft7Validator(schema).is_valid(json.load(open(name)))))
PYTHON
}

test_the_schema_allows_every_built_in_preset() {
    for name in $("$PROCTEX" presets | cut -d ' ' -f 1); do
        "$PROCTEX" presets "$name" >"$name.json"
    done
    invalid_among ./*.json >invalid
    equal "$(cat invalid)" ''
}

test_the_schema_refuses_what_the_program_does() {
    echo '{"size": [8, 8], "nodes": {"cells": {"type": "life", "edges": "wrap"},
            "tint": {"type": "ramp", "input": "cells", "colors": ["#000", [1, [1, 0, 0]]]}},
           "outputs": [{"from": "tint", "path": "a.png", "flipbook": {"columns": 1}}]}' >good.json
    local count=0 mistake
    for mistake in s/size/sise/ 's/8, 8/8, 0/' 's/8, 8/8, 8, 8/' s/life/lyfe/ s/edges/edge/ \
        s/wrap/warp/ 's/"input": "cells",//' 's/#000/#0000000/' s/a.png/a.gif/ s/columns/rows/ \
        's/: 1}/: 1.5}/' 's/"from": "tint",//'; do
        count=$((count + 1))
        sed "$mistake" good.json >bad$count.json
        exits 2 "$PROCTEX" check bad$count.json
    done
    exits 0 "$PROCTEX" check good.json
    equal "$(invalid_among good.json bad*.json)" "$(echo bad*.json)"
}

completions() {
    # shellcheck source=packaging/proctex.bash
    . "$SOURCE/packaging/proctex.bash"
    COMP_WORDS=("$PROCTEX" "$@")
    COMP_CWORD=$#
    _proctex "$PROCTEX" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    printf '%s,' "${COMPREPLY[@]}"
}

test_bash_completes_commands_options_presets_and_node_types() {
    mkdir 'reach up'
    touch 'read me.json' read.txt
    equal "$(completions sch)" schema,
    equal "$(completions bake --keep-g)" --keep-going,
    equal "$(completions nodes --keep-g)" ,
    equal "$(completions bake rea)" 'reaction_diffusion,reach up,read me.json,'
    equal "$(completions bake fire -o rea)" 'reach up,'
    equal "$(completions nodes normal_m)" normal_map,
}

test_the_manual_names_every_command_and_option() {
    "$PROCTEX" --help >help
    sed 's/\\-/-/g' "$SOURCE/man/proctex.1" >log
    while read -r word; do said "$word"; done < <(grep -o -e '--[a-z-]*' -e '^  proctex [a-z][a-z]*' help)
}

run_tests
