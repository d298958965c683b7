#include "geometry/unwrap/connect.h"

#include "geometry/unwrap/twins.h"
#include "geometry/weld.h"

#include <string.h>

#define TYPICAL_COVERAGE 0.65
#define WIDEST_CRACK 1e-5
#define CREASE_COSINE 0.94F  /* 20 degrees */
#define MOST_FOR_CREASES 0.7 /* the area of their padding, for a surface of 1 */

static struct pt_vec3 find_normal(const struct pt_surface *surface, uint32_t triangle)
{
    struct pt_vec3 a = pt_surface_edge(surface, 3 * triangle);
    struct pt_vec3 b = pt_surface_edge(surface, 3 * triangle + 1);
    struct pt_vec3 normal = pt_cross(a, b);
    double base_squared = PT_MAX(pt_dot(a, a), pt_dot(b, b));
    bool thin = pt_dot(normal, normal) < base_squared * PT_SURFACE_THINNEST * PT_SURFACE_THINNEST;
    return pt_scale(normal, thin ? 0 : 0.5F);
}

static bool has_open_edge(const struct pt_surface *surface)
{
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++)
        if (surface->twins[edge] == PT_UNWRAP_NONE)
            return true;
    return false;
}

/* As pt_weld, of a point for each vertex; but a block is joined to nothing outside it. */
static uint32_t *weld(struct pt_arena *scratch, const struct pt_surface *surface,
                      const struct pt_vec3 *points, struct pt_error *err)
{
    const uint32_t count = surface->mesh->vertex_count;
    if (!surface->block_of)
        return pt_weld(scratch, points, count, 3, err);
    struct pt_vec4 *keys = PT_NEW(scratch, struct pt_vec4, count, err);
    for (uint32_t v = 0; keys && v < count; v++)
        keys[v] =
            (struct pt_vec4){points[v].x, points[v].y, points[v].z, (float)surface->block_of[v]};
    uint32_t *welded = keys ? pt_weld(scratch, keys, count, 4, err) : NULL;
    pt_free(keys);
    return welded;
}

/* Mends the cracks that rounding leaves between vertices that were meant to be one. Two grids are
 * tried, since a pair may straddle a line of either. */
static bool close_cracks(struct pt_arena *scratch, struct pt_surface *surface, struct pt_error *err)
{
    const struct pt_mesh *mesh = surface->mesh;
    struct pt_vec3 *cells = PT_NEW(scratch, struct pt_vec3, mesh->vertex_count, err);
    if (!cells)
        return false;
    struct pt_vec3 low = pt_mesh_bounds(mesh).low;
    double per_cell = surface->scale / WIDEST_CRACK;
    for (int grid = 0; grid < 2 && has_open_edge(surface); grid++) {
        double shift = 0.25 + 0.5 * grid;
        for (uint32_t v = 0; v < mesh->vertex_count; v++) {
            struct pt_vec3 at = mesh->positions[v];
            cells[v] = (struct pt_vec3){(float)floor(((double)at.x - low.x) * per_cell + shift),
                                        (float)floor(((double)at.y - low.y) * per_cell + shift),
                                        (float)floor(((double)at.z - low.z) * per_cell + shift)};
        }
        uint32_t *welded = weld(scratch, surface, cells, err);
        if (!welded || !pt_twins_find(surface, welded, err))
            return false;
        pt_free(welded);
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

/* A chart has one weight, and lies in one atlas. */
static void part_twins(struct pt_surface *surface, bool at_parts)
{
    for (uint32_t edge = 0; (at_parts || surface->weights) && edge < 3 * surface->count; edge++) {
        if (surface->twins[edge] == PT_UNWRAP_NONE)
            continue;
        uint32_t a = surface->triangles[edge / 3], b = surface->triangles[surface->twins[edge] / 3];
        if ((surface->weights && surface->weights[a] != surface->weights[b]) ||
            (at_parts && pt_mesh_part_of(surface->mesh, a) != pt_mesh_part_of(surface->mesh, b)))
            surface->twins[edge] = PT_UNWRAP_NONE;
    }
}

static bool is_creased(const struct pt_surface *surface, uint32_t edge)
{
    const struct pt_mesh *mesh = surface->mesh;
    if (surface->twins[edge] == PT_UNWRAP_NONE)
        return false;
    struct pt_vec3 sides[2];
    for (int i = 0; i < 2; i++, edge = surface->twins[edge]) {
        const uint32_t corner = 3 * surface->triangles[edge / 3] + edge % 3;
        sides[i] = pt_add(mesh->normals[mesh->indices[corner]],
                          mesh->normals[mesh->indices[pt_corner_next(corner)]]);
    }
    return pt_dot(sides[0], sides[1]) < CREASE_COSINE * pt_length(sides[0]) * pt_length(sides[1]);
}

static void cut_creases(struct pt_surface *surface)
{
    double length = 0;
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++)
        if (is_creased(surface, edge))
            length += pt_length(pt_surface_edge(surface, edge)) + surface->padding;
    for (uint32_t edge = 0;
         length * surface->padding / 2 < MOST_FOR_CREASES && edge < 3 * surface->count; edge++) {
        if (!is_creased(surface, edge))
            continue;
        surface->twins[surface->twins[edge]] = PT_UNWRAP_NONE;
        surface->twins[edge] = PT_UNWRAP_NONE;
    }
}

static bool connect_triangles(struct pt_arena *arena, struct pt_arena *scratch,
                              const struct pt_unwrap_options *options, struct pt_surface all,
                              struct pt_surface *surface, struct pt_error *err)
{
    const struct pt_mesh *mesh = all.mesh;
    const uint32_t *welded = weld(scratch, &all, mesh->positions, err);
    uint32_t *useful = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    uint32_t *labels = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    uint32_t *places = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    all.triangles = PT_NEW(scratch, uint32_t, mesh->triangle_count, err);
    all.twins = PT_NEW(scratch, uint32_t, 3 * (size_t)mesh->triangle_count, err);
    all.normals = PT_NEW(arena, struct pt_vec3, mesh->triangle_count, err);
    if (!welded || !all.normals || !useful || !labels || !places || !all.triangles || !all.twins)
        return false;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *index = mesh->indices + 3 * t;
        uint32_t a = welded[index[0]], b = welded[index[1]], c = welded[index[2]];
        if (a != b && b != c && c != a)
            all.triangles[all.count++] = t;
    }
    for (uint32_t t = 0; t < all.count; t++)
        all.normals[all.triangles[t]] = find_normal(&all, t);
    memset(all.twins, 0xff, 3 * (size_t)all.count * sizeof *all.twins);
    if (!pt_twins_find(&all, welded, err) || !close_cracks(scratch, &all, err))
        return false;
    part_twins(&all, options->texel_size > 0);
    if (options->cut_creases && mesh->normals)
        cut_creases(&all);
    struct pt_selection selection = {.labels = labels, .triangles = useful, .scratch = places};
    for (uint32_t t = 0; t < all.count; t++)
        if (is_useful(&all, t))
            useful[selection.count++] = t;
    return pt_surface_select(arena, &all, &selection, surface, err);
}

/* Marks each block's vertices, and returns the area that its further copies add. */
static double mark_blocks(const struct pt_mesh *mesh, const struct pt_unwrap_options *options,
                          uint32_t *block_of)
{
    double added = 0;
    for (uint32_t i = 0; i < options->block_count; i++) {
        const struct pt_unwrap_block *block = &options->blocks[i];
        for (uint32_t t = block->first_triangle; t < block->first_triangle + block->triangle_count;
             t++)
            for (int k = 0; k < 3; k++)
                block_of[mesh->indices[3 * (size_t)t + k]] = i + 1;
        added -=
            pt_weighted_area(mesh, options->weights, block->first_triangle, block->triangle_count);
        for (uint32_t copy = 0; copy < block->copy_count; copy++)
            added += block->copies[copy].area;
    }
    return added;
}

bool pt_surface_create(struct pt_arena *arena, const struct pt_mesh *mesh,
                       const struct pt_unwrap_options *options, struct pt_surface *surface,
                       struct pt_error *err)
{
    double area = pt_weighted_area(mesh, options->weights, 0, mesh->triangle_count);
    *surface = (struct pt_surface){0};
    uint32_t *block_of = NULL;
    if (options->block_count && !(block_of = PT_NEW(arena, uint32_t, mesh->vertex_count, err)))
        return false;
    area += block_of ? mark_blocks(mesh, options, block_of) : 0;
    if (area > 0 && isfinite(area)) {
        double texel = options->texel_size > 0
                           ? options->texel_size / sqrt(area)
                           : 1 / sqrt(TYPICAL_COVERAGE * options->width * options->height);
        struct pt_surface all = {
            .mesh = mesh,
            .block_of = block_of,
            .weights = options->weights,
            .scale = 1 / sqrt(area),
            .texel = texel,
            .padding = texel * PT_MAX(options->padding, 1),
            .atlas_breadth = texel * PT_MIN(options->width, options->height),
            .atlas_length = texel * PT_MAX(options->width, options->height),
        };
        struct pt_arena scratch = {0};
        bool ok = connect_triangles(arena, &scratch, options, all, surface, err);
        pt_arena_clear(&scratch);
        if (!ok)
            return false;
    }
    return surface->count > 0 ||
           pt_fail(err, PT_BAD_INPUT,
                   "the mesh has no area to unwrap; export it with faces, not lines or points");
}
