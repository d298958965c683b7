/* An indexed triangle mesh on the CPU: right-handed, +Y up, counter-clockwise seen from outside.
 * Its arrays belong to an arena, and meshes may share them, so a finished mesh is never changed. */
#ifndef PT_GEOMETRY_MESH_H
#define PT_GEOMETRY_MESH_H

#include "base/memory.h"
#include "base/vector.h"

#include <stdint.h>

enum { PT_MAX_UV_SETS = 8 };

/* A run of triangles of one object with one material. */
struct pt_mesh_part {
    const char *name; /* may be NULL */
    uint32_t first_triangle, triangle_count;
    uint32_t material, instance, primitive; /* their numbers in the scene that it comes from */
    int32_t atlas;                          /* likewise; -1 if it has no baked maps */
};

struct pt_mesh {
    /* Positions are relative to this, so that a mesh far from the origin keeps its precision. */
    double origin[3];
    uint32_t vertex_count, triangle_count, part_count;
    /* How many triangles the source gave no UVs, when it gave others some. Theirs are (0, 0). */
    uint32_t triangles_without_uvs;
    uint32_t *indices; /* three to a triangle */
    /* One of each to a vertex; all but the positions may be NULL. */
    struct pt_vec3 *positions;
    struct pt_vec3 *normals;  /* unit length */
    struct pt_vec4 *tangents; /* of `uvs`, as glTF defines them */
    /* V points up, as in OBJ. The sets are the source's own. `uvs` are those that baked maps use:
     * the very array of one of the sets, or a new one. */
    struct pt_vec2 *uvs, *uv_sets[PT_MAX_UV_SETS];
    struct pt_vec4 *colors;       /* linear RGBA */
    struct pt_vec4 *added_colors; /* a further set, which only glTF can hold */
    uint32_t *source_vertices;    /* what each is a copy of, however often it has been split */
    struct pt_mesh_part *parts;   /* cover the triangles in order; NULL means one nameless part */
};

/* The arrays that have an item for each vertex, by number. `source_vertices` is the last. */
enum { PT_MESH_ATTRIBUTES = 7 + PT_MAX_UV_SETS };
size_t pt_mesh_attribute_size(int attribute);
void *pt_mesh_attribute(const struct pt_mesh *mesh, int attribute);
void pt_mesh_set_attribute(struct pt_mesh *mesh, int attribute, void *items);

/* The set that `uvs` are; -1 if they are new, or absent. */
int pt_mesh_kept_uv_set(const struct pt_mesh *mesh);

/* One more than the last set that it has. */
int pt_mesh_uv_set_count(const struct pt_mesh *mesh);

/* Counts `triangles_without_uvs` anew, unless it is 0: for a mesh that has lost triangles. */
void pt_mesh_recount_missing_uvs(struct pt_mesh *mesh);

/* Gives the mesh `source_vertices` that name each vertex itself, unless it has some. */
bool pt_mesh_number_vertices(struct pt_arena *arena, struct pt_mesh *mesh, struct pt_error *err);

/* Corner 3t + k belongs to triangle t. These are the one that follows it there, and the one that
 * precedes it. */
static inline uint32_t pt_corner_next(uint32_t corner)
{
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

static inline uint32_t pt_corner_previous(uint32_t corner)
{
    return corner % 3 == 0 ? corner + 2 : corner - 1;
}

/* Of every vertex, relative to the origin. */
struct pt_box pt_mesh_bounds(const struct pt_mesh *mesh);

/* A triangle's unit normal, or zero if it has no area: if its height is lost in the rounding of
 * its longest side, whatever its size. */
struct pt_vec3 pt_mesh_face_normal(const struct pt_mesh *mesh, uint32_t triangle);

double pt_mesh_face_area(const struct pt_mesh *mesh, uint32_t triangle);

/* Of a run of triangles, each stretched by its weight; there may be none. */
double pt_weighted_area(const struct pt_mesh *mesh, const float *weights, uint32_t first_triangle,
                        uint32_t count);

/* Makes `count` new vertices, copies of those listed, with every attribute. The origin, parts and
 * triangle count carry over, and the caller sets the indices. `to` may be `from`. */
bool pt_mesh_gather(struct pt_arena *arena, const struct pt_mesh *from,
                    const uint32_t *source_vertex, uint32_t count, struct pt_mesh *to,
                    struct pt_error *err);

/* A mesh of the triangles in `indices`, with only the vertices that they use, in their old order.
 * It has no parts. The time does not depend on the size of `from`, thanks to `marks`: zeros, one to
 * a vertex of `from`, that are left so. `*used` lists the old vertices, and belongs to the arena.
 */
bool pt_mesh_extract(struct pt_arena *arena, const struct pt_mesh *from, const uint32_t *indices,
                     uint32_t triangle_count, uint32_t *marks, struct pt_mesh *to, uint32_t **used,
                     struct pt_error *err);

/* The parts, or for a mesh without any, the one that covers it. */
uint32_t pt_mesh_part_count(const struct pt_mesh *mesh);
struct pt_mesh_part pt_mesh_part_at(const struct pt_mesh *mesh, uint32_t index);

/* The number of the part that has a triangle. */
uint32_t pt_mesh_part_of(const struct pt_mesh *mesh, uint32_t triangle);

#endif
