#include "graph/node.h"

struct height_mesh {
    struct pt_input input;
    int resolution[2];
    float width, strength;
    int edges;

    struct pt_mesh mesh;
    struct pt_texture *samples;
    struct pt_vec4 *read; /* each vertex's normal, and its height */
};

static const struct pt_param params[] = {
    PT_INPUT(struct height_mesh, input, .required = true, .help = "the heights; 0.5 lies at y = 0"),
    PT_INTS(struct height_mesh, resolution, .def = "129", .min = 2, .max = 4097,
            .help = "vertices across and down"),
    PT_FLOAT(struct height_mesh, width, .def = "2", .min = 1e-6, .max = 1e6, .unit = "mesh units",
             .help = "along x; the image's shape gives the length along z"),
    PT_FLOAT(struct height_mesh, strength, .keyed = true, .def = "16", .min = -1e6, .max = 1e6,
             .unit = "texels", .help = "what a height of 1 stands for"),
    PT_CHOICE(struct height_mesh, edges, .def = "\"wrap\"", .choices = PT_CHOICES("wrap", "clamp"),
              .help = "wrap makes opposite edges meet exactly"),
    {0},
};

static const struct pt_port ports[] = {{"mesh", PT_VALUE_MESH, "with normals, and the image's UVs"},
                                       {0}};

static void lay_grid(const struct pt_node *node, struct pt_mesh *mesh)
{
    const struct height_mesh *grid = node->state;
    uint32_t columns = grid->resolution[0], rows = grid->resolution[1], *index = mesh->indices;
    float length = grid->width * (float)node->size[1] / (float)node->size[0];
    for (uint32_t row = 0, i = 0; row < rows; row++) {
        for (uint32_t column = 0; column < columns; column++, i++) {
            float across = (float)column / (float)(columns - 1),
                  down = (float)row / (float)(rows - 1);
            mesh->positions[i] =
                (struct pt_vec3){(across - 0.5F) * grid->width, 0, (down - 0.5F) * length};
            mesh->uvs[i] = (struct pt_vec2){across, 1 - down};
            const uint32_t corners[] = {i, i + columns, i + 1, i + 1, i + columns, i + columns + 1};
            for (int k = 0; k < 6 && row + 1 < rows && column + 1 < columns; k++)
                *index++ = corners[k];
        }
    }
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    /* A sample on the GPU and here; a position, a normal and a UV. Then two triangles. */
    enum { VERTEX_BYTES = 2 * 16 + 12 + 12 + 8, CELL_BYTES = 2 * 12 };
    const struct height_mesh *grid = node->state;
    const double columns = grid->resolution[0], rows = grid->resolution[1];
    node->memory.kept = VERTEX_BYTES * columns * rows + CELL_BYTES * (columns - 1) * (rows - 1);
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct height_mesh *grid = node->state;
    struct pt_mesh *mesh = &grid->mesh;
    struct pt_texture_desc desc = {grid->resolution[0], grid->resolution[1], .format = PT_RGBA32F};
    uint32_t count = mesh->vertex_count = desc.width * desc.height;
    mesh->triangle_count = 2 * (desc.width - 1) * (desc.height - 1);
    bool ok =
        (grid->samples = pt_texture_create(node->graph->gpu, node->arena, &desc, err)) &&
        (grid->read = PT_NEW(node->arena, struct pt_vec4, count, err)) &&
        (mesh->positions = PT_NEW(node->arena, struct pt_vec3, count, err)) &&
        (mesh->normals = PT_NEW(node->arena, struct pt_vec3, count, err)) &&
        (mesh->uvs = PT_NEW(node->arena, struct pt_vec2, count, err)) &&
        (mesh->indices = PT_NEW(node->arena, uint32_t, 3 * (size_t)mesh->triangle_count, err));
    if (ok)
        lay_grid(node, mesh);
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct height_mesh *grid = node->state;
    if (!pt_node_run(node, &(struct pt_pass){"meshes/height_mesh.frag", .targets = {grid->samples}},
                     err) ||
        !pt_texture_read(grid->samples, grid->read, err))
        return false;
    for (uint32_t i = 0; i < grid->mesh.vertex_count; i++) {
        struct pt_vec4 sample = grid->read[i];
        if (!isfinite(sample.x + sample.y + sample.z + sample.w))
            return pt_refuse(err, grid->input.place,
                             "\"%s\" has heights that are not finite at step %lld",
                             grid->input.reference, (long long)node->graph->clock.step);
        grid->mesh.normals[i] = (struct pt_vec3){sample.x, sample.y, sample.z};
        grid->mesh.positions[i].y = sample.w;
    }
    return pt_node_offer_mesh(node, port, &grid->mesh, err);
}

const struct pt_node_type pt_height_mesh = {
    .name = "height_mesh",
    .summary = "a grid that a height map displaces",
    .description = "It is centred on the origin, with the top of the image toward -z.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct height_mesh),
    .sizing = PT_SIZE_INPUT,
    .prepare = prepare,
    .start = start,
    .produce = produce,
};
