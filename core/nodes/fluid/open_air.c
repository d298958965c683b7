/* A sine transform across the grid leaves a tridiagonal system down it for each wave: Hockney, "A
 * Fast Direct Solution of Poisson's Equation Using Fourier Analysis" (1965). */
#include "nodes/fluid/open_air.h"

#include "base/vector.h"

enum { GROUP = 8, PACKED = 4 }; /* as in the shaders */
/* On a larger grid the pressure is too large for its last bits to hold the flow, so a second solve
 * takes out what rounding has left. */
enum { LARGEST_SOLVED_ONCE = 256 };
enum { FORWARD, INVERSE, WAVES, TABLES };

struct pt_open_air {
    const struct pt_texture *faces;
    struct pt_texture *tables;                 /* a row of each kind, with a texel to a column */
    struct pt_texture *cells, *waves, *pivots; /* with PACKED rows to a texel */
};

/* GLSL's own sines need not be exact enough. */
static struct pt_vec4 rotation(double start, double step)
{
    return (struct pt_vec4){(float)cos(start), (float)sin(start), (float)cos(step),
                            (float)sin(step)};
}

struct pt_open_air *pt_open_air_create(struct pt_arena *arena, const struct pt_texture *faces,
                                       struct pt_error *err)
{
    const int width = faces->width - 1, padded = PACKED * pt_divide_up(width, PACKED);
    struct pt_open_air *solver = PT_NEW(arena, struct pt_open_air, 1, err);
    struct pt_vec4 *tables =
        solver ? PT_NEW(arena, struct pt_vec4, (size_t)TABLES * padded, err) : NULL;
    if (!tables)
        return NULL;
    for (int i = 0; i < width; i++) {
        const double wave = PT_PI * (i + 1) / width, place = PT_PI * (i + 0.5) / width;
        tables[FORWARD * padded + i] = rotation(wave / 2, wave);
        tables[INVERSE * padded + i] = rotation(place, place);
        tables[WAVES * padded + i] = (struct pt_vec4){
            (float)(2 - 2 * cos(wave)), (i + 1 < width ? 2.0F : 1) / (float)width, 0, 0};
    }
    const struct pt_texture_desc listed = {padded, TABLES, .format = PT_RGBA32F, .data = tables};
    const struct pt_texture_desc packed = {padded, pt_divide_up(faces->height - 1, PACKED),
                                           .format = PT_RGBA32F};
    solver->faces = faces;
    bool ok = (solver->tables = pt_texture_create(faces->gpu, arena, &listed, err)) &&
              (solver->cells = pt_texture_create(faces->gpu, arena, &packed, err)) &&
              (solver->waves = pt_texture_create(faces->gpu, arena, &packed, err)) &&
              (solver->pivots = pt_texture_create(faces->gpu, arena, &packed, err));
    pt_free(tables);
    return ok ? solver : NULL;
}

static bool run(const struct pt_open_air *solver, const struct pt_projection *projection,
                struct pt_pass pass, int table, struct pt_error *err)
{
    pass.bindings = PT_BINDINGS(
        PT_TEXTURE("faces", solver->faces, 0),
        PT_TEXTURE("velocity", projection->velocity->front, 0),
        PT_TEXTURE("outflow", projection->outflow, 0), PT_TEXTURE("tables", solver->tables, 0),
        PT_TEXTURE("from", table == FORWARD ? solver->cells : solver->waves, 0),
        PT_TEXTURE("to", table == FORWARD ? solver->waves : solver->cells, 0),
        PT_TEXTURE("waves", solver->waves, 0), PT_TEXTURE("pivots", solver->pivots, 0),
        PT_TEXTURE("pressures", solver->cells, 0), PT_SET("table", table),
        PT_SET("grid", solver->faces->width - 1, solver->faces->height - 1));
    return pt_pass_run(solver->faces->gpu, &pass, err);
}

static bool project(const struct pt_open_air *solver, const struct pt_projection *projection,
                    struct pt_error *err)
{
    const int across = solver->cells->width, down = solver->cells->height;
    const struct pt_pass pose = {"fluid/pressure/pose.frag", .targets = {solver->cells}};
    const struct pt_pass transform = {
        "fluid/pressure/transform.comp",
        .groups = {pt_divide_up(across / PACKED, GROUP), pt_divide_up(down, GROUP)}};
    const struct pt_pass eliminate = {"fluid/pressure/eliminate.comp",
                                      .groups = {pt_divide_up(across, GROUP * GROUP)}};
    const struct pt_pass push = {"fluid/pressure/push.frag", "OPEN_AIR",
                                 .targets = {projection->velocity->back}};
    return run(solver, projection, pose, FORWARD, err) &&
           run(solver, projection, transform, FORWARD, err) &&
           run(solver, projection, eliminate, WAVES, err) &&
           run(solver, projection, transform, INVERSE, err) &&
           run(solver, projection, push, INVERSE, err) && pt_swap(projection->velocity);
}

bool pt_open_air_project(const struct pt_open_air *solver, const struct pt_projection *projection,
                         struct pt_error *err)
{
    const bool once =
        PT_MAX(solver->faces->width, solver->faces->height) - 1 <= LARGEST_SOLVED_ONCE;
    return project(solver, projection, err) && (once || project(solver, projection, err));
}
