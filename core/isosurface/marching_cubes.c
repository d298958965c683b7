#include "isosurface/marching_cubes.h"

#include "base/limits.h"
#include "geometry/cube_cases.h"

/* As in shaders/meshes/cubes.glsl. */
enum { SAMPLES_PER_WORD = 31, ROWS_PER_GROUP = 32 };
enum { VERTICES_PER_GROUP = 64, GROUPS_ACROSS = 1024 };
enum { ITEM_BYTES = 12 }; /* of a position, a normal or a triangle */

struct row_tally {
    uint32_t vertices, triangles;
};

struct march {
    struct pt_arena scratch;
    struct pt_gpu *gpu;
    const struct pt_volume *volume;
    const struct pt_marching_options *options;
    struct pt_texture *cases, *signs;
    struct pt_buffer *rows;   /* the tally of the rows before each, within its layer */
    struct pt_buffer *layers; /* that of the layers before each, and then the total */
    struct pt_buffer *seen;   /* whether any sample is empty, and whether any is solid */
    struct row_tally *before; /* a copy of `layers` */
};

/* A row for each case of the surface, then of each cap: the count, then a triangle to a texel. */
static struct pt_texture *make_cases(struct march *march, struct pt_error *err)
{
    enum { WIDTH = 1 + PT_CUBE_MAX_TRIANGLES, HEIGHT = (1 + PT_CUBE_FACES) * PT_CUBE_CASES };
    uint32_t *texels = PT_NEW(&march->scratch, uint32_t, (size_t)WIDTH * HEIGHT, err);
    if (!texels)
        return NULL;
    for (int y = 0; y < HEIGHT; y++) {
        int solid = y % PT_CUBE_CASES, face = y / PT_CUBE_CASES - 1;
        struct pt_cube_triangles made =
            face < 0 ? pt_cube_surface(solid) : pt_cube_cap(solid, face);
        uint32_t *row = texels + (size_t)y * WIDTH;
        row[0] = made.count;
        for (int i = 0; i < made.count; i++)
            row[1 + i] = made.points[i][0] | made.points[i][1] << 8 | made.points[i][2] << 16;
    }
    struct pt_texture_desc desc = {WIDTH, HEIGHT, .format = PT_R32UI, .data = texels};
    return pt_texture_create(march->gpu, &march->scratch, &desc, err);
}

static bool allocate(struct march *march, struct pt_error *err)
{
    const int *samples = march->volume->samples;
    struct pt_arena *scratch = &march->scratch;
    size_t layers = samples[2], rows = layers * samples[1], size = sizeof(struct row_tally);
    struct pt_texture_desc signs = {samples[1], samples[2],
                                    pt_divide_up(samples[0], SAMPLES_PER_WORD), PT_R32UI,
                                    .shape = PT_TEXTURE_3D};
    march->cases = make_cases(march, err);
    march->signs = march->cases ? pt_texture_create(march->gpu, scratch, &signs, err) : NULL;
    if (!march->signs)
        return false;
    march->rows = pt_buffer_create(march->gpu, scratch, rows * size, NULL, err);
    march->layers = pt_buffer_create(march->gpu, scratch, (layers + 1) * size, NULL, err);
    march->seen = pt_buffer_create(march->gpu, scratch, 2 * sizeof(uint32_t), NULL, err);
    march->before = PT_NEW(scratch, struct row_tally, layers + 1, err);
    return march->rows && march->layers && march->seen && march->before;
}

/* Adds the bindings that all the passes share. */
static bool run(const struct march *march, struct pt_pass pass, struct pt_error *err)
{
    pass.look_up = pt_binding_find;
    pass.context =
        PT_BINDINGS(PT_TEXTURE("volume", march->volume->texture, PT_NEAREST),
                    PT_GRID("volume", march->volume), PT_TEXTURE("cases", march->cases, PT_NEAREST),
                    PT_TEXTURE("signs", march->signs, PT_NEAREST), PT_BUFFER("Rows", march->rows),
                    PT_BUFFER("Layers", march->layers), PT_BUFFER("Seen", march->seen),
                    PT_SET("capped", march->options->capped));
    return pt_pass_run(march->gpu, &pass, err);
}

static int row_groups(const struct march *march)
{
    return pt_divide_up(march->volume->samples[1], ROWS_PER_GROUP);
}

static bool classify(const struct march *march, struct pt_error *err)
{
    uint32_t seen[2];
    struct pt_pass pass = {.shader = "meshes/cubes_classify.comp",
                           .groups = {row_groups(march), march->volume->samples[2]}};
    if (!run(march, pass, err) || !pt_buffer_read(march->seen, 0, sizeof seen, seen, err))
        return false;
    return (seen[0] && seen[1]) ||
           pt_fail(err, PT_BAD_INPUT,
                   "the field has no surface: every sample is %s; it must be positive inside the "
                   "solid and negative outside, and cross zero within the box",
                   seen[1] ? "solid" : "empty");
}

static bool count_and_scan(const struct march *march, struct pt_error *err)
{
    int layers = march->volume->samples[2];
    const struct pt_pass passes[] = {
        {.shader = "meshes/cubes_count.comp", .groups = {row_groups(march), layers}},
        {.shader = "meshes/cubes_scan.comp",
         .bindings = PT_BINDINGS(PT_SET("within_layers", true)),
         .groups = {pt_divide_up(layers, ROWS_PER_GROUP)}},
        {.shader = "meshes/cubes_scan.comp",
         .bindings = PT_BINDINGS(PT_SET("within_layers", false))},
    };
    for (size_t i = 0; i < PT_COUNT(passes); i++)
        if (!run(march, passes[i], err))
            return false;
    return pt_buffer_read(march->layers, 0, march->layers->size, march->before, err);
}

static struct row_tally between(const struct march *march, int first, int end)
{
    return (struct row_tally){march->before[end].vertices - march->before[first].vertices,
                              march->before[end].triangles - march->before[first].triangles};
}

static size_t largest_buffer(struct row_tally tally)
{
    return (size_t)ITEM_BYTES * PT_MAX(tally.vertices, tally.triangles);
}

/* Emits the layers from `first` up to `end` into their part of the mesh. */
static bool emit(const struct march *march, struct pt_arena *arena, int first, int end,
                 struct pt_mesh *mesh, struct pt_error *err)
{
    struct row_tally start = march->before[first], count = between(march, first, end);
    size_t vertex_bytes = (size_t)ITEM_BYTES * count.vertices;
    size_t triangle_bytes = (size_t)ITEM_BYTES * count.triangles;
    struct pt_buffer *points = pt_buffer_create(march->gpu, arena, vertex_bytes / 3, NULL, err);
    struct pt_buffer *positions = pt_buffer_create(march->gpu, arena, vertex_bytes, NULL, err);
    struct pt_buffer *normals = pt_buffer_create(march->gpu, arena, vertex_bytes, NULL, err);
    struct pt_buffer *indices = pt_buffer_create(march->gpu, arena, triangle_bytes, NULL, err);
    if (!points || !positions || !normals || !indices)
        return false;
    const struct pt_binding *bindings =
        PT_BINDINGS(PT_BUFFER("Points", points), PT_BUFFER("Positions", positions),
                    PT_BUFFER("Normals", normals), PT_BUFFER("Indices", indices),
                    PT_SET("first_layer", first), PT_SET("vertex_count", count.vertices));
    int groups = pt_divide_up((int)count.vertices, VERTICES_PER_GROUP);
    struct pt_pass list = {"meshes/cubes_emit.comp", .bindings = bindings,
                           .groups = {row_groups(march), end - first}};
    struct pt_pass place = {
        "meshes/cubes_place.comp", .bindings = bindings,
        .groups = {PT_MIN(groups, GROUPS_ACROSS), pt_divide_up(groups, GROUPS_ACROSS)}};
    return run(march, list, err) && run(march, place, err) &&
           pt_buffer_read(positions, 0, vertex_bytes, mesh->positions + start.vertices, err) &&
           pt_buffer_read(normals, 0, vertex_bytes, mesh->normals + start.vertices, err) &&
           pt_buffer_read(indices, 0, triangle_bytes, mesh->indices + 3 * (size_t)start.triangles,
                          err);
}

static bool emit_slabs(const struct march *march, struct pt_mesh *mesh, struct pt_error *err)
{
    size_t limit = pt_gpu_limits(march->gpu)->storage_block_bytes;
    size_t budget = PT_MIN(march->options->slab_bytes, limit);
    int layers = march->volume->samples[2];
    for (int first = 0, end = 1; first < layers; first = end++) {
        while (end < layers && largest_buffer(between(march, first, end + 1)) <= budget)
            end++;
        if (largest_buffer(between(march, first, end)) > limit)
            return pt_fail(err, PT_BAD_INPUT,
                           "one layer of the volume has %u triangles, more than the device's "
                           "buffers hold; lower the resolution along X or Y",
                           between(march, first, end).triangles);
        struct pt_arena slab = {0};
        bool ok = emit(march, &slab, first, end, mesh, err);
        pt_arena_clear(&slab);
        if (!ok || !pt_progress(march->options->monitor, "isosurface", (double)end / layers, err))
            return false;
    }
    return true;
}

static bool allocate_mesh(struct pt_arena *arena, struct row_tally total, struct pt_mesh *mesh,
                          struct pt_error *err)
{
    if (total.triangles > PT_MAX_TRIANGLES)
        return pt_fail(err, PT_BAD_INPUT,
                       "the surface has %u triangles, but the limit is %d; lower the resolution or "
                       "smooth the field",
                       total.triangles, PT_MAX_TRIANGLES);
    *mesh = (struct pt_mesh){
        .vertex_count = total.vertices,
        .triangle_count = total.triangles,
        .positions = PT_NEW(arena, struct pt_vec3, total.vertices, err),
        .normals = PT_NEW(arena, struct pt_vec3, total.vertices, err),
        .indices = PT_NEW(arena, uint32_t, 3 * (size_t)total.triangles, err),
    };
    return mesh->positions && mesh->normals && mesh->indices;
}

bool pt_marching_cubes(struct pt_arena *arena, const struct pt_volume *volume,
                       const struct pt_marching_options *options, struct pt_mesh *mesh,
                       struct pt_error *err)
{
    struct march march = {.gpu = volume->texture->gpu, .volume = volume, .options = options};
    bool ok = allocate(&march, err) && classify(&march, err) && count_and_scan(&march, err) &&
              allocate_mesh(arena, march.before[volume->samples[2]], mesh, err) &&
              emit_slabs(&march, mesh, err);
    pt_arena_clear(&march.scratch);
    return ok;
}
