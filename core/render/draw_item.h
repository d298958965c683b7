/* A scene on the GPU, to be drawn once or at many particles. */
#ifndef PT_RENDER_DRAW_ITEM_H
#define PT_RENDER_DRAW_ITEM_H

#include "render/context.h"
#include "render/draw_batch.h"

/* As render/mesh.vert takes it. */
struct pt_placement {
    struct pt_vec3 position;
    float scale;
    struct pt_vec3 heading; /* the unit vector that +Z turns to */
};

struct pt_draw_item {
    struct pt_arena *memory;
    uint64_t stamp;            /* of what was loaded */
    struct pt_mesh mesh;       /* the flattened view */
    struct pt_painter painter; /* of its material node, if it has one */
    struct pt_draw_batch *batches;
    uint32_t batch_count;
    struct pt_vec3 offset; /* from the draw list's origin to the mesh's */
    struct pt_box box;     /* with the offset */

    bool colored; /* any of its batches is */
    bool sealed;  /* it is opaque, and pt_mesh_is_sealed finds it so; false for an instanced one */
    bool instanced, casts_shadows;
    struct pt_buffer *placements;
    int placement_count;
};

/* Replaces what the item held. The scene's meshes must last as long as the item shows them. */
bool pt_draw_item_load(struct pt_draw_item *item, struct pt_node *node,
                       const struct pt_scene *scene, const double origin[3],
                       struct pt_decoded_images *decoded, struct pt_error *err);

bool pt_draw_item_place(struct pt_draw_item *item, const struct pt_node *node,
                        const struct pt_placement *placements, int count, struct pt_error *err);

/* The distance from a point of the scene to the farthest vertex, as if it were not instanced. */
float pt_draw_item_reach(const struct pt_draw_item *item, struct pt_vec3 from);

/* Completes a pass that has targets and binds "to_clip". With no shader it draws depth alone; the
 * other choice is render/mesh.frag. */
bool pt_draw_item_draw(const struct pt_draw_item *item, struct pt_gpu *gpu,
                       const struct pt_pass *pass, struct pt_error *err);

#endif
