/* The JSON chunk that describes a GLB's binary chunk. */
#ifndef PT_FORMATS_GLB_JSON_H
#define PT_FORMATS_GLB_JSON_H

#include "formats/glb_morph.h"

enum { PT_GLB_OCCLUSION, PT_GLB_NORMAL, PT_GLB_COLOR, PT_GLB_MAP_COUNT };
enum { PT_GLB_MOVES, PT_GLB_TURNS, PT_GLB_TIMES, PT_GLB_WEIGHTS, PT_GLB_MORPH_VIEWS };
enum { PT_GLB_MAX_ATTRIBUTES = 6 };

struct pt_glb_view {
    const void *bytes;
    size_t size, offset;
    const char *attribute; /* for vertex data */
    int width;             /* floats to a vertex */
};

struct pt_glb_layout {
    const char *name;
    struct pt_mesh mesh;    /* a part's indices count from its first vertex */
    uint32_t *first_vertex; /* for each part, and then the vertex count */
    uint32_t *source;       /* the vertex that each is a copy of; NULL if none were copied */
    bool double_sided;
    struct pt_glb_morph morph; /* without targets if there is no animation */
    /* The attributes, positions first; the indices; the maps; the animation. */
    struct pt_glb_view views[PT_GLB_MAX_ATTRIBUTES + 1 + PT_GLB_MAP_COUNT + PT_GLB_MORPH_VIEWS];
    int view_count, index_view;
    int map_views[PT_GLB_MAP_COUNT];     /* 0 for none */
    int morph_views[PT_GLB_MORPH_VIEWS]; /* likewise */
    int uv_set_count;                    /* maps lie on the last */
    size_t size;                         /* of the binary chunk */
};

const char *pt_glb_json(struct pt_arena *arena, const struct pt_glb_layout *layout,
                        struct pt_error *err);

#endif
