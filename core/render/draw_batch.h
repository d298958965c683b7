/* The triangles of one material on the GPU, which one draw call shows. */
#ifndef PT_RENDER_DRAW_BATCH_H
#define PT_RENDER_DRAW_BATCH_H

#include "graph/scene_maps.h"

enum pt_drawn_map { PT_DRAWN_COLOR, PT_DRAWN_OCCLUSION, PT_DRAWN_NORMAL, PT_DRAWN_MAPS };

struct pt_draw_batch {
    uint32_t triangle_count;
    struct pt_buffer *indices, *positions, *normals, *colors, *tangents;
    struct {
        struct pt_texture *texture; /* NULL if there is no such map */
        struct pt_buffer *uvs;
        unsigned sampling;
    } maps[PT_DRAWN_MAPS];
    float color[4], alpha_cutoff;
    enum pt_alpha_mode alpha_mode;
    bool colored; /* it has a colour map or factor, or vertex colours that are not just greys */
};

/* The mesh has normals and all its UV sets. The buffers belong to the loader's arena. */
bool pt_draw_batch_load(struct pt_draw_batch *batch, const struct pt_map_loader *loader,
                        const struct pt_material *material, const struct pt_mesh *mesh,
                        struct pt_error *err);

/* Completes a pass that has targets and binds "to_clip", and what render/mesh.vert needs to place a
 * vertex. With no shader it draws depth alone; the other choice is render/mesh.frag. */
bool pt_draw_batch_draw(const struct pt_draw_batch *batch, struct pt_gpu *gpu,
                        const struct pt_pass *pass, struct pt_error *err);

#endif
