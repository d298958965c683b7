#!/bin/bash
# What debian13.sh runs in its root: the README's commands, clang, a second OpenGL driver, AMD's shader
# compilers, and a card that cannot be used.
set -euo pipefail
cd /proctex
proctex=$PWD/build/proctex
work=$(mktemp -d)

stage() {
    echo "== $* (at $SECONDS s)"
    "$@"
}

# bake_all FOLDER: every preset, small. One that picks a frame by its number keeps its frames.
bake_all() {
    local preset frames
    for preset in presets/*.json; do
        frames=(--set frames=2)
        if grep -q '"frame": [1-9]' "$preset"; then frames=(); fi
        "$proctex" bake "$preset" -o "$work/$1" --set size=64 --set steps=4 --set loop=false "${frames[@]}" \
            >>"$work/$1.log" 2>&1 || { tail -n 20 "$work/$1.log" && return 1; }
    done
}

on_llvmpipe() {
    mkdir "$work/shaders"
    MESA_SHADER_CACHE_DISABLE=true MESA_SHADER_CAPTURE_PATH=$work/shaders bake_all llvmpipe
    grep -m 1 'using device .*llvmpipe' "$work/llvmpipe.log"
}

# zink's own faults are kept out of the way by its two settings, and a cache of its own.
on_zink_under_validation() {
    MESA_LOADER_DRIVER_OVERRIDE=zink LIBGL_ALWAYS_SOFTWARE=1 VK_ICD_FILENAMES=$(echo /usr/share/vulkan/icd.d/lvp_icd*.json) \
        ZINK_DESCRIPTORS=lazy ZINK_INLINE_UNIFORMS=false MESA_SHADER_CACHE_DIR=$work/zink-cache \
        VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation VK_KHRONOS_VALIDATION_VALIDATE_SYNC=true \
        VK_LOADER_DEBUG=layer bake_all zink
    grep -m 1 'using device .*zink' "$work/zink.log"
    grep -q 'Insert instance layer "VK_LAYER_KHRONOS_validation"' "$work/zink.log"
    if grep -m 5 -A 3 'Validation Error\|SYNC-HAZARD' "$work/zink.log"; then return 1; fi
    /usr/bin/python3 tests/systems/compare.py "$work/llvmpipe" "$work/zink"
}

with_amds_compilers() {
    make --silent build/tests/systems/link_shaders
    LD_PRELOAD=libamdgpu_noop_drm_shim.so AMDGPU_GPU_ID=navi21 MESA_SHADER_CACHE_DISABLE=true \
        build/tests/systems/link_shaders AMD "$work"/shaders/*.shader_test
}

with_an_unusable_card() {
    local status=0 bake=("$proctex" bake life --set size=16 --set frames=1 --force -o "$work/card")
    LD_PRELOAD=libnouveau_noop_drm_shim.so "${bake[@]}" 2>"$work/card.log"
    grep 'in software: device 0 was found' "$work/card.log"
    LD_PRELOAD=libnouveau_noop_drm_shim.so "${bake[@]}" --require-gpu 2>"$work/card.log" || status=$?
    [ $status = 3 ] && grep 'required: device 0 was found' "$work/card.log"
}

stage make setup demo
stage make setup test
stage make setup-drivers
stage make CC=clang CXX=clang++ CONFIG=strict all
stage on_llvmpipe
stage on_zink_under_validation
stage with_amds_compilers
stage with_an_unusable_card
rm -r "$work"
echo "== passed in $SECONDS s"
