/* Keeping a document's animations true, and adding that of a clip. */
#include "formats/gltf/extensions.h"
#include "formats/gltf/writer.h"

#include <stdio.h>
#include <string.h>

static struct pt_json *copy_channel(struct pt_gltf *gltf, struct pt_json *channel)
{
    return pt_json_assign(&gltf->edit,
                          pt_json_set(&gltf->edit, channel->parent, NULL, PT_JSON_OBJECT), channel);
}

void pt_gltf_animate_material_copy(struct pt_gltf *gltf, int32_t material, int32_t copy)
{
    char start[32];
    const int length = snprintf(start, sizeof start, "/materials/%d/", material);
    PT_EACH_ITEM (animation, pt_json_get(gltf->root, "animations")) {
        PT_EACH_ITEM (channel, pt_json_get(animation, "channels")) {
            const char *pointer = pt_json_text(
                pt_gltf_extension(pt_json_get(channel, "target"), PT_GLTF_POINTER), "pointer");
            if (!pointer || strncmp(pointer, start, length) != 0)
                continue;
            pointer = pt_format(gltf->edit.arena, gltf->edit.err, "/materials/%d/%s", copy,
                                pointer + length);
            if (!pt_gltf_check(gltf, pointer != NULL))
                return;
            struct pt_json *target = pt_json_get(copy_channel(gltf, channel), "target");
            pt_json_set_text(&gltf->edit, pt_gltf_extension(target, PT_GLTF_POINTER), "pointer",
                             pointer);
        }
    }
}

static bool animates_weights(const struct pt_json *channel, const void *node)
{
    const struct pt_json *target = pt_json_get(channel, "target"),
                         *own = pt_json_get(target, "node");
    const char *path = pt_json_text(target, "path");
    return own && own->number == *(const int32_t *)node && path && !strcmp(path, "weights");
}

static bool has_no_channels(const struct pt_json *animation, const void *context)
{
    (void)context;
    return !pt_json_first(pt_json_get(animation, "channels"), PT_JSON_ARRAY);
}

void pt_gltf_move_weight_channels(struct pt_gltf *gltf, int32_t node, int32_t first, int32_t count)
{
    struct pt_json *animations = pt_json_get(gltf->root, "animations");
    PT_EACH_ITEM (animation, animations) {
        struct pt_json *channels = pt_json_get(animation, "channels");
        PT_EACH_ITEM (channel, channels)
            for (int32_t i = 0; i < count && animates_weights(channel, &node); i++)
                pt_json_renumber(
                    pt_json_get(pt_json_get(copy_channel(gltf, channel), "target"), "node"),
                    first + i);
        pt_json_remove_if(channels, animates_weights, &node);
    }
    pt_json_remove_if(animations, has_no_channels, NULL);
    pt_json_remove_empty(gltf->root, "animations");
}

/* How far a frame's vectors are from those of frame 0. */
static int32_t add_changes(struct pt_gltf *gltf, const struct pt_mesh *mesh,
                           const struct pt_vec3 *rest, const struct pt_vec3 *frame)
{
    struct pt_vec3 *changes = pt_gltf_alloc(gltf, mesh->vertex_count, sizeof *changes);
    for (uint32_t v = 0; changes && v < mesh->vertex_count; v++)
        changes[v] = pt_sub(frame[mesh->source_vertices[v]], rest[mesh->source_vertices[v]]);
    return pt_gltf_add_accessor(gltf, pt_gltf_layout("VEC3", PT_GLTF_FLOAT, mesh->vertex_count),
                                changes, PT_GLTF_VERTICES);
}

/* Target i is frame i + 1. */
void pt_gltf_write_targets(struct pt_gltf_writer *writer, const struct pt_mesh *mesh,
                           struct pt_json *item)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_mesh_clip *clip = writer->options->clip;
    struct pt_json *targets = pt_json_set(&gltf->edit, item, "targets", PT_JSON_ARRAY);
    for (size_t frame = 1; frame < (size_t)clip->frames; frame++) {
        struct pt_json *target = pt_json_set(&gltf->edit, targets, NULL, PT_JSON_OBJECT);
        const size_t first = frame * clip->rest.vertex_count;
        const int32_t moves = add_changes(gltf, mesh, clip->positions, clip->positions + first);
        pt_gltf_set_bounds(gltf, moves);
        pt_json_set_number(&gltf->edit, target, "POSITION", moves);
        if (clip->normals)
            pt_json_set_number(&gltf->edit, target, "NORMAL",
                               add_changes(gltf, mesh, clip->normals, clip->normals + first));
    }
}

static int32_t add_scalars(struct pt_gltf *gltf, const float *values, uint32_t count)
{
    return pt_gltf_add_accessor(gltf, pt_gltf_layout("SCALAR", PT_GLTF_FLOAT, count), values,
                                PT_GLTF_OTHER_DATA);
}

/* A target's weight is 1 at its frame's key, and 0 at all others. */
void pt_gltf_write_clip(struct pt_gltf_writer *writer)
{
    struct pt_gltf *gltf = &writer->gltf;
    struct pt_json_editor *edit = &gltf->edit;
    const struct pt_mesh_clip *clip = writer->options->clip;
    /* A player jumps from the last key to the first, so a loop ends with frame 0 once more. */
    const uint32_t targets = clip->frames - 1, keys = clip->frames + clip->loop;
    float *times = pt_gltf_alloc(gltf, keys, sizeof *times);
    float *weights = pt_gltf_alloc(gltf, (size_t)keys * targets, sizeof *weights);
    for (uint32_t key = 1; times && weights && key < keys; key++) {
        times[key] = (float)(key / clip->fps);
        if (key <= targets)
            weights[key * targets + key - 1] = 1;
    }
    const int32_t input = add_scalars(gltf, times, keys);
    pt_gltf_set_bounds(gltf, input);
    struct pt_json *animation = pt_json_set(
        edit, pt_json_set(edit, gltf->root, "animations", PT_JSON_ARRAY), NULL, PT_JSON_OBJECT);
    pt_json_set_text(edit, animation, "name", writer->options->name);
    struct pt_json *sampler = pt_json_set(
        edit, pt_json_set(edit, animation, "samplers", PT_JSON_ARRAY), NULL, PT_JSON_OBJECT);
    pt_json_set_number(edit, sampler, "input", input);
    pt_json_set_number(edit, sampler, "output", add_scalars(gltf, weights, keys * targets));
    struct pt_json *channel = pt_json_set(
        edit, pt_json_set(edit, animation, "channels", PT_JSON_ARRAY), NULL, PT_JSON_OBJECT);
    pt_json_set_number(edit, channel, "sampler", 0);
    struct pt_json *target = pt_json_set(edit, channel, "target", PT_JSON_OBJECT);
    pt_json_set_number(edit, target, "node", 0);
    pt_json_set_text(edit, target, "path", "weights");
}
