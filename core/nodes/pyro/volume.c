/* The gas as a volume, for other nodes and for files. */
#include "nodes/pyro/pyro.h"

static bool is_read_by_a_node(const struct pt_node *node)
{
    for (int i = 0; i < node->graph->node_count; i++)
        for (const struct pt_input *input = node->graph->nodes[i].inputs; input;
             input = input->next)
            if (input->node == node && input->port == PT_PYRO_VOLUME)
                return true;
    return false;
}

bool pt_pyro_read(const struct pt_pyro *pyro, struct pt_arena *arena,
                  const struct pt_pyro_grid *grid, const struct pt_texture *texture, int first,
                  int layers, struct pt_slab *slab, struct pt_error *err)
{
    const int upres = grid->cells[1] / pyro->resolution[1], lowest = first / upres / PT_PYRO_SLAB,
              count = (first + layers - 1) / upres / PT_PYRO_SLAB + 1 - lowest;
    struct pt_vec4 *rectangles = PT_NEW(arena, struct pt_vec4, count, err), all = {0};
    if (!rectangles ||
        !pt_texture_read_area(pyro->state.region, lowest, 0, count, 1, rectangles, err))
        return false;
    for (int i = 0; i < count; i++)
        all = (struct pt_vec4){fmaxf(all.x, rectangles[i].x), fmaxf(all.y, rectangles[i].y),
                               fmaxf(all.z, rectangles[i].z), fmaxf(all.w, rectangles[i].w)};
    pt_free(rectangles);
    *slab = (struct pt_slab){.x = grid->cells[0] - upres * (int)all.x,
                             .z = grid->cells[2] - upres * (int)all.y};
    slab->width = PT_MAX(upres * (int)all.z - slab->x, 0);
    slab->depth = PT_MAX(upres * (int)all.w - slab->z, 0);
    const size_t area = (size_t)slab->width * slab->depth;
    bool ok = (slab->cells = PT_NEW(arena, struct pt_vec4, area * layers, err));
    for (int i = 0, tile = first + 1; ok && area && i < layers; i++, tile++)
        ok =
            pt_texture_read_area(texture, tile % grid->columns * (grid->cells[0] + 2) + 1 + slab->x,
                                 tile / grid->columns * (grid->cells[2] + 2) + 1 + slab->z,
                                 slab->width, slab->depth, slab->cells + area * i, err);
    return ok;
}

static bool read_slab(struct pt_node *node, struct pt_arena *arena, bool flow, int first,
                      int layers, struct pt_slab *slab, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    const int which = flow ? PT_COARSE : pyro->gases - 1;
    if (!pt_pyro_read(pyro, arena, &pyro->grids[which],
                      flow ? pyro->state.velocity : pyro->state.gas[which], first, layers, slab,
                      err))
        return false;
    const float cell = pt_pyro_cell_size(pyro), *wind = pyro->wind;
    for (size_t i = 0; flow && i < (size_t)slab->width * slab->depth * layers; i++) {
        struct pt_vec4 *v = &slab->cells[i]; /* its last number is 1 in the fluid */
        *v = (struct pt_vec4){cell * v->x + v->w * pyro->height * wind[0],
                              cell * v->y + v->w * pyro->height * (wind[1] + pyro->updraft),
                              cell * v->z + v->w * pyro->height * wind[2], 0};
    }
    return true;
}

bool pt_pyro_volume_prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    const int *cells = pyro->grids[pyro->gases - 1].cells, *flow = pyro->resolution;
    const struct pt_box box = pt_pyro_box(pyro);
    const float half = pyro->height / (float)cells[1] / 2;
    const struct pt_vec3 inset = {half, half, half};
    pyro->gas = (struct pt_gas){
        .node = node, .box = box, .flow_cells = {flow[0], flow[1], flow[2]}, .read = read_slab};
    pyro->volume =
        (struct pt_volume){.box = {.low = pt_add(box.low, inset), .high = pt_sub(box.high, inset)},
                           .samples = {cells[0], cells[1], cells[2]},
                           .gas = &pyro->gas};
    node->values[PT_PYRO_VOLUME].volume = &pyro->volume;
    return !is_read_by_a_node(node) ||
           pt_volume_offer(node, PT_PYRO_VOLUME, &pyro->volume, pyro->resolution, err);
}

bool pt_pyro_volume_produce(struct pt_node *node, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_volume *volume = &pyro->volume;
    const struct pt_texture_desc desc = {.width = volume->samples[0],
                                         .height = volume->samples[1],
                                         .depth = volume->samples[2],
                                         .format = PT_R32F,
                                         .shape = PT_TEXTURE_3D};
    if (!is_read_by_a_node(node))
        return true;
    bool ok = volume->texture ||
              (volume->texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err));
    for (int z = 0; ok && z < desc.depth; z++)
        ok = pt_node_run(
            node,
            &(struct pt_pass){.shader = "pyro/volume.frag",
                              .targets = {volume->texture},
                              .layer = z,
                              .bindings = PT_BINDINGS(
                                  PT_TEXTURE("gas", pyro->state.gas[pyro->gases - 1], PT_NEAREST),
                                  PT_PYRO_GRID("grid", pyro->grids[pyro->gases - 1]),
                                  PT_SET("z", z))},
            err);
    return ok;
}
