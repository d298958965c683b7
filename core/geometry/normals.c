#include "geometry/normals.h"

#include "geometry/weld.h"

/* Bounds the work at an edge that very many faces share. */
enum { MAX_FACES_AT_EDGE = 16 };

/* The lists hold a corner's number plus one, and end at 0. */
struct fans {
    const struct pt_mesh *mesh;
    const uint32_t *groups;
    float smooth_cosine;
    uint32_t *position;           /* for each vertex, the first at its position */
    struct pt_vec3 *face_normals; /* for each triangle */
    uint32_t *first_at, *next_at; /* lists the corners at each position */
    uint32_t *first_to, *next_to; /* lists those of one position by where their edge leads */
    uint32_t *parent;             /* for each corner, a lower one of its fan, or itself */
    struct pt_vec3 *sums;         /* for the lowest corner of each fan */
};

static bool is_zero(struct pt_vec3 v)
{
    return v.x == 0 && v.y == 0 && v.z == 0;
}

float pt_mesh_corner_angle(const struct pt_mesh *mesh, uint32_t corner, struct pt_vec3 normal)
{
    struct pt_vec3 at = mesh->positions[mesh->indices[corner]];
    struct pt_vec3 next = mesh->positions[mesh->indices[pt_corner_next(corner)]];
    struct pt_vec3 previous = mesh->positions[mesh->indices[pt_corner_previous(corner)]];
    struct pt_vec3 u = pt_sub(next, at), v = pt_sub(previous, at);
    /* Both are scaled by the edges' lengths, whose product only a double always holds. */
    double cosine = (double)u.x * v.x + (double)u.y * v.y + (double)u.z * v.z -
                    (double)pt_dot(u, normal) * pt_dot(v, normal);
    struct pt_vec3 side = pt_cross(normal, u);
    double sine = (double)side.x * v.x + (double)side.y * v.y + (double)side.z * v.z;
    double scale = fabs(cosine) + fabs(sine);
    return scale > 0 ? atan2f((float)(fabs(sine) / scale), (float)(cosine / scale)) : 0;
}

static uint32_t position_of(const struct fans *fans, uint32_t corner)
{
    return fans->position[fans->mesh->indices[corner]];
}

static uint32_t fan_of(const struct fans *fans, uint32_t corner)
{
    while (fans->parent[corner] != corner)
        corner = fans->parent[corner] = fans->parent[fans->parent[corner]];
    return corner;
}

static bool is_smooth(const struct fans *fans, uint32_t face_a, uint32_t face_b)
{
    if (fans->groups && (fans->groups[face_a] || fans->groups[face_b]))
        return fans->groups[face_a] == fans->groups[face_b];
    return pt_dot(fans->face_normals[face_a], fans->face_normals[face_b]) >= fans->smooth_cosine;
}

static void join_neighbours(const struct fans *fans, uint32_t corner)
{
    uint32_t other = fans->first_to[position_of(fans, pt_corner_previous(corner))];
    for (int i = 0; other && i < MAX_FACES_AT_EDGE; i++, other = fans->next_to[other - 1]) {
        if (!is_smooth(fans, corner / 3, (other - 1) / 3))
            continue;
        uint32_t a = fan_of(fans, corner), b = fan_of(fans, other - 1);
        fans->parent[PT_MAX(a, b)] = PT_MIN(a, b);
    }
}

static void join_around(const struct fans *fans, uint32_t position)
{
    uint32_t first = fans->first_at[position];
    for (uint32_t at = first; at; at = fans->next_at[at - 1]) {
        uint32_t *list = &fans->first_to[position_of(fans, pt_corner_next(at - 1))];
        fans->next_to[at - 1] = *list;
        *list = at;
    }
    for (uint32_t at = first; at; at = fans->next_at[at - 1])
        join_neighbours(fans, at - 1);
    for (uint32_t at = first; at; at = fans->next_at[at - 1])
        fans->first_to[position_of(fans, pt_corner_next(at - 1))] = 0;
}

static bool find_fans(struct pt_arena *scratch, struct fans *fans, struct pt_error *err)
{
    const struct pt_mesh *mesh = fans->mesh;
    uint32_t corners = 3 * mesh->triangle_count;
    fans->position = pt_weld_positions(scratch, mesh, err);
    fans->face_normals = PT_NEW(scratch, struct pt_vec3, mesh->triangle_count, err);
    fans->first_at = PT_NEW(scratch, uint32_t, mesh->vertex_count, err);
    fans->first_to = PT_NEW(scratch, uint32_t, mesh->vertex_count, err);
    fans->next_at = PT_NEW(scratch, uint32_t, corners, err);
    fans->next_to = PT_NEW(scratch, uint32_t, corners, err);
    fans->parent = PT_NEW(scratch, uint32_t, corners, err);
    fans->sums = PT_NEW(scratch, struct pt_vec3, corners, err);
    if (!fans->position || !fans->face_normals || !fans->first_at || !fans->first_to ||
        !fans->next_at || !fans->next_to || !fans->parent || !fans->sums)
        return false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        fans->face_normals[i] = pt_mesh_face_normal(mesh, i);
    for (uint32_t i = 0; i < corners; i++) {
        fans->parent[i] = i;
        fans->next_at[i] = fans->first_at[position_of(fans, i)];
        fans->first_at[position_of(fans, i)] = i + 1;
    }
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        join_around(fans, i);
    for (uint32_t i = 0; i < corners; i++) {
        struct pt_vec3 normal = fans->face_normals[i / 3], *sum = &fans->sums[fan_of(fans, i)];
        *sum = pt_add(*sum, pt_scale(normal, pt_mesh_corner_angle(mesh, i, normal)));
    }
    return true;
}

static struct pt_vec3 fan_normal(const struct fans *fans, uint32_t corner)
{
    struct pt_vec3 normal = pt_normalize(fans->sums[fan_of(fans, corner)]);
    if (is_zero(normal))
        normal = fans->face_normals[corner / 3];
    return is_zero(normal) ? (struct pt_vec3){0, 1, 0} : normal;
}

static bool lacks_normal(const struct pt_mesh *mesh, uint32_t vertex)
{
    return !mesh->normals || is_zero(mesh->normals[vertex]);
}

static bool apply_fans(struct pt_arena *arena, struct pt_arena *scratch, const struct fans *fans,
                       struct pt_mesh *to, struct pt_error *err)
{
    const struct pt_mesh *from = fans->mesh;
    uint32_t corners = 3 * from->triangle_count;
    uint64_t *variants = PT_NEW(scratch, uint64_t, corners, err);
    if (!variants)
        return false;
    for (uint32_t i = 0; i < corners; i++)
        variants[i] = lacks_normal(from, from->indices[i]) ? fan_of(fans, i) : 0;
    struct pt_split split;
    struct pt_mesh mesh;
    if (!pt_mesh_split(arena, from, variants, &split, &mesh, err))
        return false;
    if (!mesh.normals)
        mesh.normals = PT_NEW(arena, struct pt_vec3, mesh.vertex_count, err);
    if (!mesh.normals)
        return false;
    for (uint32_t i = 0; i < mesh.vertex_count; i++)
        if (is_zero(mesh.normals[i]))
            mesh.normals[i] = fan_normal(fans, split.source_corner[i]);
    pt_split_free_sources(&split);
    *to = mesh;
    return true;
}

bool pt_mesh_add_normals(struct pt_arena *arena, const struct pt_mesh *from,
                         struct pt_smoothing smoothing, struct pt_mesh *to, struct pt_error *err)
{
    uint32_t whole = 0;
    while (whole < from->vertex_count && !lacks_normal(from, whole))
        whole++;
    if (whole == from->vertex_count) {
        *to = *from;
        return true;
    }
    /* The slack keeps rounding from deciding the edges of a 12-sided cylinder one by one. */
    double crease = (smoothing.groups ? 0 : smoothing.crease_degrees) + 0.1;
    struct fans fans = {
        .mesh = from,
        .groups = smoothing.groups,
        .smooth_cosine = crease >= 180 ? -2 : (float)cos(crease * PT_PI / 180),
    };
    struct pt_arena scratch = {0};
    bool ok = find_fans(&scratch, &fans, err) && apply_fans(arena, &scratch, &fans, to, err);
    pt_arena_clear(&scratch);
    return ok;
}
