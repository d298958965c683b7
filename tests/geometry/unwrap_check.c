#include "geometry/unwrap_check.h"

#include "geometry/weld.h"
#include "support/test.h"

struct triangle {
    double x[3], y[3]; /* in texels */
    double area;
    uint32_t chart;
};

/* Along both axes at once. */
struct extent {
    double left, right, bottom, top;
};

static struct extent extent_of(const struct triangle *t)
{
    return (struct extent){
        fmin(t->x[0], fmin(t->x[1], t->x[2])), fmax(t->x[0], fmax(t->x[1], t->x[2])),
        fmin(t->y[0], fmin(t->y[1], t->y[2])), fmax(t->y[0], fmax(t->y[1], t->y[2]))};
}

static uint32_t root_of(uint32_t *parents, uint32_t item)
{
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

/* Triangles that share a UV are in one chart. */
static struct triangle *list_triangles(const struct pt_mesh *mesh, int width, int height,
                                       uint32_t *chart_count)
{
    uint32_t *parents = pt_weld(arena, mesh->uvs, mesh->vertex_count, 2, err);
    assert_ok(parents);
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++)
        parents[root_of(parents, mesh->indices[corner])] =
            root_of(parents, mesh->indices[corner / 3 * 3]);
    *chart_count = 0;
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        *chart_count += parents[v] == v;
    struct triangle *triangles = allocate(mesh->triangle_count, sizeof *triangles);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        struct triangle *t = &triangles[i];
        for (int k = 0; k < 3; k++) {
            t->x[k] = (double)mesh->uvs[mesh->indices[3 * i + k]].x * width;
            t->y[k] = (double)mesh->uvs[mesh->indices[3 * i + k]].y * height;
        }
        t->area = ((t->x[1] - t->x[0]) * (t->y[2] - t->y[0]) -
                   (t->y[1] - t->y[0]) * (t->x[2] - t->x[0])) /
                  2;
        t->chart = root_of(parents, mesh->indices[3 * i]);
    }
    return triangles;
}

/* Whether an edge of `a` has all of `b` outside it, even when `b` is swept by a square that reaches
 * `gap` each way. This is the separating axis test, less the axes of the square. */
static bool edge_separates(const struct triangle *a, const struct triangle *b, double gap)
{
    for (int k = 0; k < 3; k++) {
        double x = a->y[(k + 1) % 3] - a->y[k], y = a->x[k] - a->x[(k + 1) % 3], least = INFINITY;
        for (int i = 0; i < 3; i++)
            least = fmin(least, x * (b->x[i] - a->x[k]) + y * (b->y[i] - a->y[k]));
        if (least >= gap * (fabs(x) + fabs(y)))
            return true;
    }
    return false;
}

struct entry {
    struct extent extent;
    const struct triangle *triangle;
};

static int compare_entries(const void *a, const void *b)
{
    double left_a = ((const struct entry *)a)->extent.left,
           left_b = ((const struct entry *)b)->extent.left;
    return (left_a > left_b) - (left_a < left_b);
}

static void check_gaps(const struct triangle *triangles, uint32_t count, int padding)
{
    struct entry *entries = allocate(count, sizeof *entries);
    for (uint32_t i = 0; i < count; i++)
        entries[i] = (struct entry){extent_of(&triangles[i]), &triangles[i]};
    qsort(entries, count, sizeof *entries, compare_entries);
    for (const struct entry *a = entries; a < entries + count; a++) {
        for (const struct entry *b = a + 1;
             b < entries + count && b->extent.left < a->extent.right + padding; b++) {
            if (b->extent.bottom >= a->extent.top + padding ||
                a->extent.bottom >= b->extent.top + padding)
                continue;
            const struct triangle *s = a->triangle, *t = b->triangle;
            double gap = s->chart == t->chart ? -1e-9 : padding;
            require(s->area == 0 || t->area == 0 || edge_separates(s, t, gap) ||
                        edge_separates(t, s, gap),
                    "triangles %td and %td are not %g apart", s - triangles, t - triangles, gap);
        }
    }
}

/* A bilinear sample reads the texels whose centres are less than 1 away along both axes. */
static void check_filtering(const struct triangle *triangles, uint32_t count, int width, int height)
{
    uint32_t *owners = allocate((size_t)width * height, sizeof *owners);
    for (const struct triangle *t = triangles; t < triangles + count; t++) {
        struct extent extent = extent_of(t);
        for (int y = (int)(extent.bottom - 0.5); t->area > 0 && y < extent.top + 0.5; y++) {
            for (int x = (int)(extent.left - 0.5); x < extent.right + 0.5; x++) {
                struct triangle centre = {.x = {x + 0.5, x + 0.5, x + 0.5},
                                          .y = {y + 0.5, y + 0.5, y + 0.5}};
                uint32_t *owner = &owners[y * width + x];
                if (*owner == t->chart + 1 || edge_separates(t, &centre, 1))
                    continue;
                require(*owner == 0, "two charts read texel %d, %d", x, y);
                *owner = t->chart + 1;
            }
        }
    }
}

static void check_extents(const struct triangle *triangles, const struct pt_mesh *mesh, int width,
                          int height, int padding)
{
    struct extent *charts = allocate(mesh->vertex_count, sizeof *charts);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        struct extent one = extent_of(&triangles[i]), *all = &charts[triangles[i].chart];
        *all = all->right == 0
                   ? one
                   : (struct extent){fmin(all->left, one.left), fmax(all->right, one.right),
                                     fmin(all->bottom, one.bottom), fmax(all->top, one.top)};
    }
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        struct extent chart = charts[triangles[i].chart];
        assert_between(chart.left, padding / 2.0, chart.right - 0.98);
        assert_between(chart.bottom, padding / 2.0, chart.top - 0.98);
        assert_between(chart.right, 0, width - padding / 2.0);
        assert_between(chart.top, 0, height - padding / 2.0);
    }
}

static struct pt_vec3 edge_of(const struct pt_mesh *mesh, uint32_t triangle, int k)
{
    const uint32_t *index = mesh->indices + 3 * triangle;
    return pt_sub(mesh->positions[index[(k + 1) % 3]], mesh->positions[index[k]]);
}

static double area_of(const struct pt_mesh *mesh, uint32_t triangle)
{
    return pt_length(pt_cross(edge_of(mesh, triangle, 0), edge_of(mesh, triangle, 1))) / 2;
}

/* Gives the texels covered. */
static double measure_distortion(const struct triangle *triangles, struct checked_atlas *atlas)
{
    const struct pt_mesh *mesh = &atlas->mesh;
    double area = 0, texels = 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        require(area_of(mesh, i) > 0 ? triangles[i].area > 0 : triangles[i].area >= 0,
                "triangle %u is flipped or flat", i);
        area += area_of(mesh, i);
        texels += triangles[i].area;
    }
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        const struct triangle *t = &triangles[i];
        double share = area_of(mesh, i) / area, least = INFINITY, most = 0;
        if (share == 0)
            continue;
        for (int k = 0; k < 3; k++) {
            double stretch = hypot(t->x[(k + 1) % 3] - t->x[k], t->y[(k + 1) % 3] - t->y[k]) /
                             pt_length(edge_of(mesh, i, k));
            least = fmin(least, stretch);
            most = fmax(most, stretch);
        }
        atlas->even_share += fabs(log2(t->area / texels / share)) < 1 ? share : 0;
        atlas->unskewed_share += most < 2 * least ? share : 0;
    }
    return texels;
}

struct checked_atlas unwrap_checked(const struct pt_mesh *mesh, struct pt_unwrap_options options)
{
    struct checked_atlas atlas = {0};
    assert_ok(pt_unwrap(arena, mesh, &options, &atlas.mesh, &atlas.result, err));
    assert_int_equal(atlas.mesh.triangle_count, mesh->triangle_count);
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++)
        assert_memory_equal(&atlas.mesh.positions[atlas.mesh.indices[corner]],
                            &mesh->positions[mesh->indices[corner]], sizeof *mesh->positions);
    int width = options.width, height = options.height, padding = atlas.result.padding;
    uint32_t chart_count;
    const struct triangle *triangles = list_triangles(&atlas.mesh, width, height, &chart_count);
    assert_int_equal(atlas.result.charts, chart_count);
    assert_between(padding, 1, PT_MAX(options.padding, 1));
    assert_near(measure_distortion(triangles, &atlas) / width / height, atlas.result.coverage,
                1e-4);
    check_extents(triangles, &atlas.mesh, width, height, padding);
    check_gaps(triangles, mesh->triangle_count, padding);
    check_filtering(triangles, mesh->triangle_count, width, height);
    return atlas;
}
