#include "geometry/normals.h"

#include "base/sets.h"
#include "geometry/transform.h"
#include "geometry/weld.h"

/* Bounds the work at an edge that very many faces share. */
enum { MAX_FACES_AT_EDGE = 16 };

/* A corner, and the positions that its two edges lead to. */
struct wedge {
    uint32_t corner, next, previous;
    uint32_t same_next; /* another wedge here with the same `next`, plus one; or 0 */
};

struct fans {
    const struct pt_mesh *mesh;
    const uint32_t *groups;
    float smooth_cosine;
    struct pt_vec3 *face_normals;
    struct wedge *wedges; /* sorted by position, so that a fan lies together in memory */
    uint32_t *parents;    /* the wedges of a fan make a set */
    uint32_t *ends;       /* for each position, where its wedges end */
    uint32_t *leading_to; /* for each position, a wedge in hand that has it as `next`, plus one */
    uint32_t *fan_of;     /* for each corner */
    uint32_t fan_count;
    struct pt_vec3 *sums; /* for each fan */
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

static bool is_smooth(const struct fans *fans, uint32_t face_a, uint32_t face_b)
{
    if (fans->groups && (fans->groups[face_a] || fans->groups[face_b]))
        return fans->groups[face_a] == fans->groups[face_b];
    return pt_dot(fans->face_normals[face_a], fans->face_normals[face_b]) >= fans->smooth_cosine;
}

static void join_neighbours(const struct fans *fans, uint32_t wedge)
{
    struct wedge *wedges = fans->wedges;
    uint32_t other = fans->leading_to[wedges[wedge].previous];
    for (int i = 0; other && i < MAX_FACES_AT_EDGE; i++, other = wedges[other - 1].same_next)
        if (is_smooth(fans, wedges[wedge].corner / 3, wedges[other - 1].corner / 3))
            pt_set_join(fans->parents, wedge, other - 1);
}

/* Finds the fans among the wedges of one position. */
static void join_around(struct fans *fans, uint32_t first, uint32_t end)
{
    struct wedge *wedges = fans->wedges;
    for (uint32_t i = first; i < end; i++) {
        wedges[i].same_next = fans->leading_to[wedges[i].next];
        fans->leading_to[wedges[i].next] = i + 1;
    }
    for (uint32_t i = first; i < end; i++)
        join_neighbours(fans, i);
    for (uint32_t i = first; i < end; i++) {
        uint32_t root = pt_set_root(fans->parents, i);
        fans->fan_of[wedges[i].corner] =
            root == i ? fans->fan_count++ : fans->fan_of[wedges[root].corner];
        fans->leading_to[wedges[i].next] = 0;
    }
}

static void sort_wedges(const struct fans *fans, const uint32_t *position)
{
    const struct pt_mesh *mesh = fans->mesh;
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        fans->ends[position[mesh->indices[i]]]++;
    for (uint32_t i = 0, start = 0; i < mesh->vertex_count; i++) {
        uint32_t count = fans->ends[i];
        fans->ends[i] = start;
        start += count;
    }
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        uint32_t at = fans->ends[position[mesh->indices[i]]]++;
        fans->wedges[at] = (struct wedge){i, position[mesh->indices[pt_corner_next(i)]],
                                          position[mesh->indices[pt_corner_previous(i)]], 0};
        fans->parents[at] = at;
    }
}

static bool find_fans(struct pt_arena *scratch, struct fans *fans, struct pt_error *err)
{
    const struct pt_mesh *mesh = fans->mesh;
    uint32_t corners = 3 * mesh->triangle_count;
    uint32_t *position = pt_weld_positions(scratch, mesh, err);
    fans->face_normals = PT_NEW(scratch, struct pt_vec3, mesh->triangle_count, err);
    fans->wedges = PT_NEW(scratch, struct wedge, corners, err);
    fans->parents = PT_NEW(scratch, uint32_t, corners, err);
    fans->ends = PT_NEW(scratch, uint32_t, mesh->vertex_count, err);
    fans->leading_to = PT_NEW(scratch, uint32_t, mesh->vertex_count, err);
    fans->fan_of = PT_NEW(scratch, uint32_t, corners, err);
    if (!position || !fans->face_normals || !fans->wedges || !fans->parents || !fans->ends ||
        !fans->leading_to || !fans->fan_of)
        return false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        fans->face_normals[i] = pt_mesh_face_normal(mesh, i);
    sort_wedges(fans, position);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        join_around(fans, i ? fans->ends[i - 1] : 0, fans->ends[i]);
    pt_free(fans->wedges);
    pt_free(fans->parents);
    fans->sums = PT_NEW(scratch, struct pt_vec3, fans->fan_count, err);
    for (uint32_t i = 0; fans->sums && i < corners; i++) {
        struct pt_vec3 normal = fans->face_normals[i / 3], *sum = &fans->sums[fans->fan_of[i]];
        *sum = pt_add(*sum, pt_scale(normal, pt_mesh_corner_angle(mesh, i, normal)));
    }
    return fans->sums != NULL;
}

static struct pt_vec3 fan_normal(const struct fans *fans, uint32_t corner)
{
    /* Where faces nearly cancel, the sum is too small to square as a float. */
    struct pt_vec3 sum = fans->sums[fans->fan_of[corner]];
    struct pt_vec3 normal = pt_direction((const double[]){sum.x, sum.y, sum.z});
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
        variants[i] = lacks_normal(from, from->indices[i]) ? fans->fan_of[i] : 0;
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
