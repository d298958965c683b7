/* A VDB file for each frame of a volume. */
#include "formats/vdb.h"
#include "bake/output.h"
#include "graph/volume.h"

#include <string.h>

enum { UP_Z, UP_Y, SIDE = PT_VDB_LEAF_SIDE };

struct vdb_options {
    int bits, up;
    bool velocity;
    float threshold;
};

static const struct pt_param params[] = {
    PT_INT(struct vdb_options, bits, .def = "16", .min = 16, .max = 32,
           .help = "16 for half floats, or 32"),
    PT_BOOL(struct vdb_options, velocity, .def = "false",
            .help = "of a gas: add a grid of that, in world units a second"),
    PT_CHOICE(struct vdb_options, up, .def = "\"z\"", .choices = PT_CHOICES("z", "y"),
              .help = "the file's up axis: z for Blender and Unreal, y for Houdini and Maya"),
    PT_FLOAT(struct vdb_options, threshold, .def = "0.001", .min = 0, .max = 1e6,
             .help = "values up to this are left out, as empty space"),
    {0},
};

/* One grid of ours, and the grids of the file that come from it. */
struct grid_source {
    const struct vdb_options *options;
    const struct pt_volume *volume;
    const float *samples; /* of a plain volume, all of them */
    bool flow;
    const int *cells;
    struct pt_vdb_grid *grids;
    int count;
};

static bool check(struct pt_output *output, struct pt_error *err)
{
    const struct vdb_options *options = output->state;
    const struct pt_volume *volume = pt_volume_offered(&output->from);
    if (options->bits != 16 && options->bits != 32)
        return pt_refuse(err, pt_output_place(output, &options->bits),
                         "\"bits\" is %d, but must be 16 or 32 in a VDB", options->bits);
    if (options->velocity && !volume->gas)
        return pt_refuse(err, pt_output_place(output, &options->velocity),
                         "\"%s\" has no velocity; only a pyro node's volume has",
                         output->from.reference);
    output->memory.scratch =
        volume->gas ? 0 : 4.0 * volume->samples[0] * volume->samples[1] * volume->samples[2];
    return true;
}

static bool read_slab(struct pt_arena *arena, const struct grid_source *source, int first,
                      int layers, struct pt_slab *slab, struct pt_error *err)
{
    const struct pt_volume *volume = source->volume;
    if (volume->gas)
        return volume->gas->read(volume->gas->node, arena, source->flow, first, layers, slab, err);
    *slab = (struct pt_slab){.width = source->cells[0], .depth = source->cells[2]};
    struct pt_vec4 *cell = slab->cells =
        PT_NEW(arena, struct pt_vec4, (size_t)layers * slab->width * slab->depth, err);
    for (size_t row = 0; cell && row < (size_t)layers * slab->depth; row++) {
        const float *from = source->samples + (row % slab->depth * volume->texture->height + first +
                                               volume->apron + row / slab->depth) *
                                                  slab->width;
        for (int x = 0; x < slab->width; x++)
            cell++->x = from[x];
    }
    return cell != NULL;
}

/* With Z up, the file's axes are our X, -Z and Y. `side` counts along the one of them that is our
 * Z. */
static bool add_leaves(struct pt_arena *arena, const struct grid_source *source,
                       const struct pt_slab *slab, int left, int side, int first, int layers,
                       struct pt_error *err)
{
    const bool turned = source->options->up == UP_Z;
    const float least = source->options->threshold;
    float values[3 * PT_VDB_LEAF_VOXELS] = {0}; /* vectors, or three grids one after another */
    for (int i = 0; i < layers * SIDE; i++) {
        const int y = i / SIDE,
                  z = (turned ? source->cells[2] - 1 - side - i % SIDE : side + i % SIDE) - slab->z;
        for (int x = PT_MAX(left, slab->x);
             z >= 0 && z < slab->depth && x < PT_MIN(left + SIDE, slab->x + slab->width); x++) {
            const struct pt_vec4 cell =
                slab->cells[((size_t)y * slab->depth + z) * slab->width + x - slab->x];
            const size_t at = (size_t)(x - left) * SIDE * SIDE + (turned ? i % SIDE * SIDE + y : i);
            if (source->flow) {
                memcpy(values + 3 * at,
                       (float[]){cell.x, turned ? -cell.z : cell.y, turned ? cell.y : cell.z},
                       3 * sizeof(float));
                continue;
            }
            values[at] = cell.x > least ? cell.x : 0;
            values[at + PT_VDB_LEAF_VOXELS] = cell.y > least ? cell.y : 0;
            values[at + PT_VDB_LEAF_VOXELS + PT_VDB_LEAF_VOXELS] = cell.z > least ? cell.z : 0;
        }
    }
    bool ok = true;
    for (int i = 0; ok && i < source->count; i++)
        ok = pt_vdb_add_leaf(arena, &source->grids[i],
                             (int[]){left, turned ? side : first, turned ? first : side},
                             values + (size_t)i * PT_VDB_LEAF_VOXELS, err);
    return ok;
}

static void place(const struct grid_source *source)
{
    const struct pt_volume *volume = source->volume;
    const struct pt_box box = volume->gas ? volume->gas->box : volume->box;
    const int within =
        volume->gas != NULL; /* its samples are the middles of cells, and not on the box's faces */
    const double sizes[] = {((double)box.high.x - box.low.x) / (source->cells[0] - !within),
                            ((double)box.high.y - box.low.y) / (source->cells[1] - !within),
                            ((double)box.high.z - box.low.z) / (source->cells[2] - !within)},
                 inset = within * sizes[0] / 2;
    const bool turned = source->options->up == UP_Z;
    for (struct pt_vdb_grid *grid = source->grids; grid < source->grids + source->count; grid++) {
        grid->components = source->flow ? 3 : 1;
        grid->half = source->options->bits == 16;
        memcpy(grid->voxel_size, (double[]){sizes[0], sizes[turned ? 2 : 1], sizes[turned ? 1 : 2]},
               sizeof grid->voxel_size);
        memcpy(grid->origin,
               (double[]){box.low.x + inset, (turned ? -box.high.z : box.low.y) + inset,
                          (turned ? box.low.y : box.low.z) + inset},
               sizeof grid->origin);
    }
}

static bool gather(struct pt_arena *arena, const struct grid_source *source, struct pt_error *err)
{
    bool ok = true;
    place(source);
    for (int first = 0; ok && first < source->cells[1]; first += SIDE) {
        const int layers = PT_MIN(SIDE, source->cells[1] - first);
        struct pt_slab slab = {0};
        ok = read_slab(arena, source, first, layers, &slab, err);
        const int near =
            source->options->up == UP_Z ? source->cells[2] - slab.z - slab.depth : slab.z;
        for (int side = near / SIDE * SIDE; ok && slab.width && side < near + slab.depth;
             side += SIDE)
            for (int left = slab.x / SIDE * SIDE; ok && left < slab.x + slab.width; left += SIDE)
                ok = add_leaves(arena, source, &slab, left, side, first, layers, err);
        pt_free(slab.cells);
    }
    return ok;
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    const struct vdb_options *options = output->state;
    const struct pt_volume *volume = value->volume;
    struct pt_vdb_grid grids[] = {
        {.name = "density"}, {.name = "temperature"}, {.name = "flame"}, {.name = "velocity"}};
    struct pt_arena scratch = {0};
    float *samples = NULL;
    bool ok =
        volume->gas || ((samples = pt_alloc(&scratch, pt_texture_bytes(volume->texture), 1, err)) &&
                        pt_texture_read(volume->texture, samples, err));
    const struct grid_source source = {.options = options,
                                       .volume = volume,
                                       .samples = samples,
                                       .cells = volume->samples,
                                       .grids = grids,
                                       .count = volume->gas ? 3 : 1};
    ok = ok && gather(&scratch, &source, err) &&
         (!options->velocity || !volume->gas ||
          gather(&scratch,
                 &(struct grid_source){.options = options,
                                       .volume = volume,
                                       .flow = true,
                                       .cells = volume->gas->flow_cells,
                                       .grids = grids + 3,
                                       .count = 1},
                 err));
    struct pt_staged *file = ok ? pt_output_open(output, output->path, frame, 0, err) : NULL;
    ok = file &&
         pt_stage_close(
             file, pt_vdb_write(file->stream, grids, source.count + options->velocity, err), err);
    pt_arena_clear(&scratch);
    return ok;
}

const struct pt_writer pt_vdb_writer = {
    .name = "vdb",
    .summary = "a sparse OpenVDB file for each frame of a volume",
    .description = "A gas has the grids density, temperature and flame. Any other volume has "
                   "density alone, where it is positive.",
    .takes = PT_VALUE_VOLUME,
    .extensions = PT_CHOICES(".vdb"),
    .params = params,
    .state_size = sizeof(struct vdb_options),
    .check = check,
    .write = write_frame,
};
