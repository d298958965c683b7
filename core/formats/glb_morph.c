#include "formats/glb_morph.h"

static struct pt_vec3 *changes(struct pt_arena *arena, const struct pt_mesh_clip *clip,
                               const struct pt_vec3 *values, const uint32_t *source, uint32_t count,
                               struct pt_error *err)
{
    struct pt_vec3 *all = PT_NEW(arena, struct pt_vec3, (size_t)count * (clip->frames - 1), err);
    struct pt_vec3 *next = all;
    for (size_t frame = 1; all && frame < (size_t)clip->frames; frame++) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t vertex = source ? source[i] : i;
            *next++ = pt_sub(values[frame * clip->rest.vertex_count + vertex], values[vertex]);
        }
    }
    return all;
}

bool pt_glb_morph_make(struct pt_arena *arena, const struct pt_mesh_clip *clip,
                       const uint32_t *source, uint32_t count, struct pt_glb_morph *morph,
                       struct pt_error *err)
{
    /* A player jumps from the last key to the first, so a loop ends with frame 0 once more. */
    uint32_t targets = clip->frames - 1, keys = clip->frames + clip->loop;
    *morph = (struct pt_glb_morph){.target_count = targets, .key_count = keys};
    if (!(morph->positions = changes(arena, clip, clip->positions, source, count, err)) ||
        (clip->normals &&
         !(morph->normals = changes(arena, clip, clip->normals, source, count, err))) ||
        !(morph->times = PT_NEW(arena, float, keys, err)) ||
        !(morph->weights = PT_NEW(arena, float, (size_t)keys *targets, err)))
        return false;
    for (uint32_t key = 1; key < keys; key++) {
        morph->times[key] = (float)(key / clip->fps);
        if (key <= targets)
            morph->weights[key * targets + key - 1] = 1;
    }
    return true;
}
