#include "atlas/disks/transfer.h"

#include "atlas/disks/tree.h"

/* Items in a row of each texture; invocations in a work group, and in a pass. */
enum { ROW = 2048, GROUP = 64, BATCH = 16 * ROW, BINS = 4 };

struct receiver {
    struct pt_vec3 position;
    float edges;
    struct pt_vec3 normal;
    float spacing; /* somewhat less than the mean length of those edges */
};

struct solver {
    const struct pt_ao_request *request;
    const struct pt_disk_options *options;
    struct pt_mesh mesh; /* in a space where it is centred, and its longest side is 1 */
    double scale, ground;
    struct pt_disk_tree tree;
    struct pt_texture *disks, *receivers, *open, *arriving;
    float capacities[BINS * BINS];
};

static bool normalize_space(struct pt_arena *scratch, struct solver *solver, struct pt_error *err)
{
    struct pt_mesh *mesh = &solver->mesh;
    struct pt_box box = pt_mesh_bounds(mesh);
    struct pt_vec3 centre = pt_box_centre(box), sides = pt_sub(box.high, box.low);
    solver->scale = 1 / fmax(fmaxf(sides.x, fmaxf(sides.y, sides.z)), 1e-30);
    solver->ground = fmax((solver->ground - centre.y) * solver->scale, -PT_AO_UNLIMITED);
    if (!(mesh->positions =
              pt_copy(scratch, mesh->positions, mesh->vertex_count, sizeof centre, err)))
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        mesh->positions[i] = pt_scale(pt_sub(mesh->positions[i], centre), (float)solver->scale);
    return true;
}

static void place_receivers(const struct pt_mesh *mesh, struct receiver *receivers)
{
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        struct receiver *receiver = &receivers[mesh->indices[i]];
        receiver->spacing += pt_length(pt_sub(mesh->positions[mesh->indices[pt_corner_next(i)]],
                                              mesh->positions[mesh->indices[i]]));
        receiver->edges++;
    }
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        receivers[i].position = mesh->positions[i];
        receivers[i].normal = mesh->normals[i];
        receivers[i].spacing =
            fmaxf(0.75F * receivers[i].spacing / fmaxf(receivers[i].edges, 1), 1e-9F);
    }
}

/* The share of a receiver's sky in each bin; see `spread` in the shader. */
static void measure_bins(float capacities[BINS * BINS])
{
    enum { POINTS = 4096 };
    for (int i = 0; i < POINTS; i++) {
        double radius = sqrt((i + 0.5) / POINTS), turn = i * 2.39996322972865;
        double x = PT_CLAMP(2 * radius * cos(turn) + 1.5, 0, 3),
               y = PT_CLAMP(2 * radius * sin(turn) + 1.5, 0, 3);
        for (int row = 0; row < BINS; row++)
            for (int column = 0; column < BINS; column++)
                capacities[row * BINS + column] +=
                    (float)(fmax(1 - fabs(x - column), 0) * fmax(1 - fabs(y - row), 0) / POINTS);
    }
}

static struct pt_texture *list_of(struct pt_gpu *gpu, struct pt_arena *scratch, uint32_t count,
                                  size_t size, const void *data, struct pt_error *err)
{
    struct pt_texture_desc desc = {ROW * (int)(size / sizeof(struct pt_vec4)),
                                   pt_divide_up((int)count, ROW), .format = PT_RGBA32F,
                                   .data = data};
    return pt_texture_create(gpu, scratch, &desc, err);
}

static bool set_up(struct pt_arena *scratch, struct solver *solver, struct pt_error *err)
{
    struct pt_gpu *gpu = solver->request->job.node->graph->gpu;
    uint32_t count = solver->mesh.vertex_count;
    struct receiver *receivers = PT_NEW(scratch, struct receiver, count + ROW, err);
    if (!receivers || !normalize_space(scratch, solver, err) ||
        !pt_disk_tree_make(scratch, &solver->mesh, ROW, &solver->tree, err))
        return false;
    place_receivers(&solver->mesh, receivers);
    measure_bins(solver->capacities);
    return (solver->disks =
                list_of(gpu, scratch, solver->tree.count, sizeof(struct pt_disk), NULL, err)) &&
           (solver->receivers = list_of(gpu, scratch, count, sizeof *receivers, receivers, err)) &&
           (solver->open = list_of(gpu, scratch, count, sizeof(struct pt_vec4), NULL, err)) &&
           (solver->arriving = list_of(gpu, scratch, count, sizeof(struct pt_vec4), NULL, err));
}

static bool gather(const struct solver *solver, int bounce, struct pt_error *err)
{
    const struct pt_ao_request *request = solver->request;
    const struct pt_texture *environment = solver->options->environment;
    int count = (int)solver->mesh.vertex_count;
    double reach =
        request->max_distance > 0 ? request->max_distance * solver->scale : PT_AO_UNLIMITED;
    bool ok = pt_texture_write(solver->disks, solver->tree.disks, err);
    for (int first = 0; ok && first < count; first += BATCH)
        ok = pt_progress(request->job.node->graph->monitor, "disks",
                         (bounce + (double)first / count) / (solver->options->bounces + 1), err) &&
             pt_pass_run(
                 request->job.node->graph->gpu,
                 &(struct pt_pass){
                     .shader = "ao/disks.comp",
                     .groups = {pt_divide_up(PT_MIN(count - first, BATCH), GROUP)},
                     .bindings = PT_BINDINGS(
                         PT_TEXTURE("disks", solver->disks, 0),
                         PT_TEXTURE("receivers", solver->receivers, 0),
                         PT_TEXTURE("open", solver->open, 0),
                         PT_TEXTURE("arriving", solver->arriving, 0),
                         PT_TEXTURE("environment", environment ? environment : solver->receivers,
                                    PT_LINEAR),
                         PT_SET("has_environment", environment != NULL), PT_SET("first", first),
                         PT_SET("disk_count", solver->tree.count),
                         PT_SET("reach", fmin(reach, PT_AO_UNLIMITED)),
                         PT_SET("falloff", request->lighting.falloff),
                         PT_SET("sky", request->lighting.sky),
                         PT_SET("ground",
                                PT_CLAMP(solver->ground, -PT_AO_UNLIMITED, PT_AO_UNLIMITED)),
                         PT_ARRAY("capacities", solver->capacities, PT_COUNT(solver->capacities))),
                 },
                 err) &&
             pt_gpu_pace(request->job.node->graph->gpu, err);
    return ok;
}

static void reflect(const struct solver *solver, struct pt_transfer *transfer)
{
    const float *tint = solver->options->color;
    for (uint32_t i = 0; i < solver->mesh.vertex_count; i++) {
        struct pt_vec4 light = transfer->arriving[i], color = solver->mesh.colors[i];
        transfer->leaving[i] =
            (struct pt_vec4){light.x * color.x * tint[0], light.y * color.y * tint[1],
                             light.z * color.z * tint[2], 1};
    }
}

bool pt_disks_transfer(struct pt_arena *arena, const struct pt_ao_request *request,
                       const struct pt_disk_options *options, const struct pt_mesh *mesh,
                       double ground, struct pt_transfer *transfer, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct solver solver = {request, options, .mesh = *mesh, .ground = ground};
    size_t room = mesh->vertex_count + ROW;
    bool ok = (transfer->open = PT_NEW(arena, struct pt_vec4, room, err)) &&
              (transfer->arriving = PT_NEW(arena, struct pt_vec4, room, err)) &&
              (transfer->leaving = PT_NEW(arena, struct pt_vec4, room, err)) &&
              set_up(&scratch, &solver, err);
    for (int bounce = 0; ok && bounce <= options->bounces; bounce++) {
        pt_disk_tree_light(&solver.tree, mesh, transfer->leaving);
        ok = gather(&solver, bounce, err) &&
             pt_texture_read(solver.arriving, transfer->arriving, err);
        reflect(&solver, transfer);
    }
    ok = ok && pt_texture_read(solver.open, transfer->open, err);
    pt_arena_clear(&scratch);
    return ok;
}
