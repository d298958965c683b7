#include "geometry/unwrap/surface.h"

#include "geometry/weld.h"

#include <string.h>

/* An edge with more triangles than this is a seam for all of them. */
enum { MOST_AROUND_EDGE = 16 };

#define TYPICAL_COVERAGE 0.65
/* Triangles that open by less than this many radians lie on each other. */
#define FOLDED 0.02

struct edge {
    uint32_t far_vertex, number;
};

static double mesh_area(const struct pt_mesh *mesh)
{
    double sum = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *index = mesh->indices + 3 * t;
        struct pt_vec3 a = mesh->positions[index[0]], b = mesh->positions[index[1]],
                       c = mesh->positions[index[2]];
        double u[] = {(double)b.x - a.x, (double)b.y - a.y, (double)b.z - a.z};
        double v[] = {(double)c.x - a.x, (double)c.y - a.y, (double)c.z - a.z};
        double x = u[1] * v[2] - u[2] * v[1], y = u[2] * v[0] - u[0] * v[2],
               z = u[0] * v[1] - u[1] * v[0];
        sum += sqrt(x * x + y * y + z * z);
    }
    return sum / 2;
}

struct pt_vec3 pt_surface_normal(const struct pt_surface *surface, uint32_t triangle)
{
    struct pt_vec3 a = pt_surface_edge(surface, 3 * triangle);
    struct pt_vec3 b = pt_surface_edge(surface, 3 * triangle + 1);
    struct pt_vec3 normal = pt_cross(a, b);
    double base_squared = PT_MAX(pt_dot(a, a), pt_dot(b, b));
    bool thin = pt_dot(normal, normal) < base_squared * PT_SURFACE_THINNEST * PT_SURFACE_THINNEST;
    return pt_scale(normal, thin ? 0 : 0.5F);
}

static uint32_t vertex_at(const struct pt_surface *surface, const uint32_t *welded, uint32_t corner)
{
    return welded[surface->mesh->indices[pt_surface_corner(surface, corner)]];
}

/* The angle between the fronts of two triangles on one edge: pi where they lie flat. */
static double opening(const struct pt_surface *surface, uint32_t edge, uint32_t other)
{
    struct pt_vec3 a = pt_surface_normal(surface, edge / 3);
    struct pt_vec3 b = pt_surface_normal(surface, other / 3);
    struct pt_vec3 axis = pt_normalize(pt_surface_edge(surface, edge));
    return PT_PI + atan2f(pt_dot(pt_cross(a, b), axis), pt_dot(a, b) + 0.0F);
}

/* Of the free edges that run back along `edge`, the first that its triangle's front faces. So the
 * two sides of a double-sided sheet stay apart, as do the floors on either side of a wall. */
static uint32_t facing_edge(const struct pt_surface *surface, const uint32_t *welded,
                            const struct edge *around, size_t count, uint32_t edge)
{
    uint32_t best = PT_UNWRAP_NONE;
    double least = 2 * PT_PI;
    for (size_t i = 0; i < count; i++) {
        uint32_t other = around[i].number;
        if (surface->twins[other] != PT_UNWRAP_NONE ||
            vertex_at(surface, welded, other) == vertex_at(surface, welded, edge))
            continue;
        double angle = opening(surface, edge, other);
        if (angle > FOLDED && angle < least - FOLDED) {
            least = angle;
            best = other;
        }
    }
    return best;
}

static void pair_edges(struct pt_surface *surface, const uint32_t *welded,
                       const struct edge *around, size_t count)
{
    if (count > MOST_AROUND_EDGE)
        return;
    for (size_t i = 0; i + 1 < count; i++) {
        uint32_t edge = around[i].number;
        if (surface->twins[edge] != PT_UNWRAP_NONE)
            continue;
        uint32_t other = facing_edge(surface, welded, around, count, edge);
        if (other == PT_UNWRAP_NONE ||
            (count > 2 && facing_edge(surface, welded, around, count, other) != edge))
            continue;
        surface->twins[edge] = other;
        surface->twins[other] = edge;
    }
}

/* A stable counting sort of the edges by their lower or their higher vertex. */
static void sort_edges(const struct pt_surface *surface, const uint32_t *welded, bool by_lower,
                       uint32_t *starts, const struct edge *from, struct edge *to)
{
    uint32_t vertex_count = surface->mesh->vertex_count;
    memset(starts, 0, (vertex_count + (size_t)1) * sizeof *starts);
    for (int placing = 0; placing < 2; placing++) {
        for (uint32_t i = 0; i < 3 * surface->count; i++) {
            uint32_t edge = from ? from[i].number : i;
            uint32_t a = vertex_at(surface, welded, edge);
            uint32_t b = vertex_at(surface, welded, pt_corner_next(edge));
            uint32_t key = by_lower ? PT_MIN(a, b) : PT_MAX(a, b);
            if (placing)
                to[starts[key]++] = (struct edge){PT_MAX(a, b), edge};
            else
                starts[key + 1]++;
        }
        for (uint32_t v = 0; !placing && v < vertex_count; v++)
            starts[v + 1] += starts[v];
    }
}

static bool find_twins(struct pt_arena *scratch, struct pt_surface *surface, const uint32_t *welded,
                       struct pt_error *err)
{
    size_t edge_count = 3 * (size_t)surface->count;
    uint32_t *ends = PT_NEW(scratch, uint32_t, surface->mesh->vertex_count + (size_t)1, err);
    struct edge *half_sorted = PT_NEW(scratch, struct edge, edge_count, err);
    struct edge *edges = PT_NEW(scratch, struct edge, edge_count, err);
    if (!ends || !half_sorted || !edges)
        return false;
    sort_edges(surface, welded, false, ends, NULL, half_sorted);
    sort_edges(surface, welded, true, ends, half_sorted, edges);
    memset(surface->twins, 0xff, edge_count * sizeof *surface->twins);
    for (uint32_t v = 0, first = 0; v < surface->mesh->vertex_count; v++) {
        while (first < ends[v]) {
            uint32_t end = first + 1;
            while (end < ends[v] && edges[end].far_vertex == edges[first].far_vertex)
                end++;
            pair_edges(surface, welded, edges + first, end - first);
            first = end;
        }
    }
    return true;
}

/* A triangle with three corners in a line is kept only where it closes a T-junction. */
static bool is_useful(const struct pt_surface *surface, uint32_t triangle)
{
    const uint32_t *twins = surface->twins + 3 * triangle;
    if (twins[0] != PT_UNWRAP_NONE || twins[1] != PT_UNWRAP_NONE || twins[2] != PT_UNWRAP_NONE)
        return true;
    return pt_length(pt_cross(pt_surface_edge(surface, 3 * triangle),
                              pt_surface_edge(surface, 3 * triangle + 1))) > 0;
}

static bool connect(struct pt_arena *arena, struct pt_arena *scratch, struct pt_surface all,
                    struct pt_surface *surface, struct pt_error *err)
{
    const struct pt_mesh *mesh = all.mesh;
    const uint32_t *welded = pt_weld_positions(scratch, mesh, err);
    uint32_t *useful = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    uint32_t *labels = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    uint32_t *places = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    all.triangles = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    all.twins = PT_NEW(scratch, uint32_t, 3 * (size_t)mesh->triangle_count, err);
    if (!welded || !useful || !labels || !places || !all.triangles || !all.twins)
        return false;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *index = mesh->indices + 3 * t;
        uint32_t a = welded[index[0]], b = welded[index[1]], c = welded[index[2]];
        if (a != b && b != c && c != a)
            all.triangles[all.count++] = t;
    }
    if (!find_twins(scratch, &all, welded, err))
        return false;
    struct pt_selection selection = {.labels = labels, .triangles = useful, .scratch = places};
    for (uint32_t t = 0; t < all.count; t++)
        if (is_useful(&all, t))
            useful[selection.count++] = t;
    return pt_surface_select(arena, &all, &selection, surface, err);
}

bool pt_surface_create(struct pt_arena *arena, const struct pt_mesh *mesh,
                       const struct pt_unwrap_options *options, struct pt_surface *surface,
                       struct pt_error *err)
{
    double area = mesh_area(mesh);
    *surface = (struct pt_surface){0};
    if (area > 0 && isfinite(area)) {
        double texel = 1 / sqrt(TYPICAL_COVERAGE * options->width * options->height);
        struct pt_surface all = {
            .mesh = mesh,
            .scale = 1 / sqrt(area),
            .texel = texel,
            .padding = texel * PT_MAX(options->padding, 1),
            .atlas_length = texel * PT_MAX(options->width, options->height),
        };
        struct pt_arena scratch = {0};
        bool ok = connect(arena, &scratch, all, surface, err);
        pt_arena_clear(&scratch);
        if (!ok)
            return false;
    }
    return surface->count > 0 ||
           pt_fail(err, PT_BAD_INPUT,
                   "the mesh has no area to unwrap; export it with faces, not lines or points");
}

bool pt_surface_select(struct pt_arena *arena, const struct pt_surface *surface,
                       const struct pt_selection *selection, struct pt_surface *piece,
                       struct pt_error *err)
{
    *piece = *surface;
    piece->count = selection->count;
    piece->triangles = PT_NEW(arena, uint32_t, piece->count, err);
    piece->twins = PT_NEW(arena, uint32_t, 3 * (size_t)piece->count, err);
    if (!piece->triangles || !piece->twins)
        return false;
    for (uint32_t t = 0; t < piece->count; t++) {
        piece->triangles[t] = surface->triangles[selection->triangles[t]];
        selection->scratch[selection->triangles[t]] = t;
    }
    for (uint32_t edge = 0; edge < 3 * piece->count; edge++) {
        uint32_t twin = surface->twins[3 * selection->triangles[edge / 3] + edge % 3];
        bool inside =
            twin != PT_UNWRAP_NONE && (selection->labels[twin / 3] == selection->wanted[0] ||
                                       selection->labels[twin / 3] == selection->wanted[1]);
        piece->twins[edge] = inside ? 3 * selection->scratch[twin / 3] + twin % 3 : PT_UNWRAP_NONE;
    }
    return true;
}

bool pt_surface_group(struct pt_arena *arena, const struct pt_surface *surface,
                      const uint32_t *labels, uint32_t label_count, struct pt_groups *groups,
                      struct pt_error *err)
{
    groups->starts = PT_NEW(arena, uint32_t, label_count + (size_t)2, err);
    groups->triangles = PT_NEW(arena, uint32_t, surface->count, err);
    if (!groups->starts || !groups->triangles)
        return false;
    for (uint32_t t = 0; t < surface->count; t++)
        groups->starts[labels[t] + 2]++;
    for (uint32_t label = 0; label < label_count; label++)
        groups->starts[label + 2] += groups->starts[label + 1];
    for (uint32_t t = 0; t < surface->count; t++)
        groups->triangles[groups->starts[labels[t] + 1]++] = t;
    return true;
}
