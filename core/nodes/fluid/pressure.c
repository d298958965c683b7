/* Conjugate gradients with a multigrid V-cycle as the preconditioner, after McAdams, Sifakis and
 * Teran, "A Parallel Multigrid Poisson Solver for Fluids Simulation on Large Grids" (2010).
 * Multigrid alone stalls or diverges at walls that are too thin for its coarse grids. */
#include "nodes/fluid/pressure.h"

#include "base/vector.h"

enum {
    MAX_LEVELS = 16,
    COARSEST_SIDE = 3,
    MAX_ITERATIONS = 200, /* open air takes two or three, and a maze some tens */
    PADDING = 2,          /* these two are also in shaders/fluid/pressure/grid.glsl */
    TILE = 8,
};

static const double REDUCTION = 125;

struct level {
    int width, height;
    struct pt_texture *faces;
    struct pt_texture *equations; /* padded */
    struct pt_texture *solution;  /* padded, with 2 x 2 cells to a texel */
};

struct pt_pressure {
    struct pt_gpu *gpu;
    /* The solution of the one past the last stays zero. */
    struct level levels[MAX_LEVELS + 1];
    int level_count;
    struct pt_texture *tile_sums;
    float (*sums)[4];
};

static struct pt_texture *make(struct pt_pressure *solver, struct pt_arena *arena, int width,
                               int height, enum pt_format format, struct pt_error *err)
{
    struct pt_texture_desc desc = {width, height, .format = format};
    return pt_texture_create(solver->gpu, arena, &desc, err);
}

static bool make_level(struct pt_pressure *solver, struct pt_arena *arena, struct level *level,
                       struct pt_error *err)
{
    int across = pt_divide_up(level->width, 2), down = pt_divide_up(level->height, 2);
    return (level->faces || (level->faces = make(solver, arena, level->width + 1, level->height + 1,
                                                 PT_RG32F, err))) &&
           (level->equations = make(solver, arena, 2 * (across + PADDING), 2 * (down + PADDING),
                                    PT_RGBA32F, err)) &&
           (level->solution =
                make(solver, arena, across + 2 * PADDING, down + 2 * PADDING, PT_RGBA32F, err));
}

struct pt_pressure *pt_pressure_create(struct pt_arena *arena, struct pt_texture *faces,
                                       struct pt_error *err)
{
    struct pt_pressure *solver = PT_NEW(arena, struct pt_pressure, 1, err);
    if (!solver)
        return NULL;
    solver->gpu = faces->gpu;
    struct level *finest = solver->levels;
    *finest = (struct level){faces->width - 1, faces->height - 1, .faces = faces};
    for (struct level *level = finest;; level++) {
        level[1] = (struct level){.width = pt_divide_up(level->width, 2),
                                  .height = pt_divide_up(level->height, 2)};
        solver->level_count++;
        if (PT_MAX(level->width, level->height) <= COARSEST_SIDE)
            break;
    }
    for (int i = 0; i <= solver->level_count; i++)
        if (!make_level(solver, arena, &solver->levels[i], err))
            return NULL;
    int across = pt_divide_up(finest->width, TILE), down = pt_divide_up(finest->height, TILE);
    bool ok = (solver->tile_sums = make(solver, arena, across, down, PT_RGBA32F, err)) &&
              (solver->sums = pt_alloc(arena, (size_t)across * down, sizeof *solver->sums, err));
    return ok ? solver : NULL;
}

bool pt_pressure_update(struct pt_pressure *solver, struct pt_error *err)
{
    bool ok = true;
    for (int i = 1; ok && i < solver->level_count; i++)
        ok = pt_pass_run(
            solver->gpu,
            &(struct pt_pass){
                .shader = "fluid/pressure/coarsen.frag",
                .targets = {solver->levels[i].faces},
                .bindings = PT_BINDINGS(PT_TEXTURE("faces", solver->levels[i - 1].faces, 0)),
            },
            err);
    return ok;
}

static struct pt_rect padded(int width, int height)
{
    return (struct pt_rect){PADDING, PADDING, width, height};
}

/* From the finest level's equations to a rough solution of them. */
static bool v_cycle(struct pt_pressure *solver, struct pt_error *err)
{
    const struct level *finest = solver->levels, *last = finest + solver->level_count - 1;
    bool ok = true;
    for (const struct level *level = finest; ok && level < last; level++)
        ok = pt_pass_run(solver->gpu,
                         &(struct pt_pass){
                             .shader = "fluid/pressure/descend.frag",
                             .targets = {level[1].equations},
                             .area = padded(level[1].width, level[1].height),
                             .bindings = PT_BINDINGS(PT_TEXTURE("equations", level->equations, 0),
                                                     PT_TEXTURE("faces", level[1].faces, 0)),
                         },
                         err);
    for (int i = solver->level_count - 1; ok && i >= 0; i--) {
        const struct level *level = finest + i;
        ok = pt_pass_run(solver->gpu,
                         &(struct pt_pass){
                             .shader = "fluid/pressure/ascend.frag",
                             .targets = {level->solution},
                             .area = padded(level[1].width, level[1].height),
                             .bindings = PT_BINDINGS(PT_TEXTURE("equations", level->equations, 0),
                                                     PT_TEXTURE("solution", level[1].solution, 0)),
                         },
                         err);
    }
    return ok;
}

/* A pass over the finest grid, which is offered all that there is to read. */
static bool run(const struct pt_pressure *solver, const struct pt_projection *projection,
                struct pt_pass pass, double alpha, double beta, struct pt_error *err)
{
    pass.bindings = PT_BINDINGS(PT_TEXTURE("faces", solver->levels->faces, 0),
                                PT_TEXTURE("solution", solver->levels->solution, 0),
                                PT_TEXTURE("search", projection->pressure->front, 0),
                                PT_TEXTURE("velocity", projection->velocity->front, 0),
                                PT_TEXTURE("outflow", projection->outflow, 0),
                                PT_SET("alpha", alpha), PT_SET("beta", beta));
    return pt_pass_run(solver->gpu, &pass, err);
}

/* The sums over all cells of the four numbers that sum.frag gives with these defines. */
static bool add_up(struct pt_pressure *solver, const struct pt_projection *projection,
                   const char *defines, double totals[4], struct pt_error *err)
{
    struct pt_pass pass = {"fluid/pressure/sum.frag", defines, .targets = {solver->tile_sums}};
    if (!run(solver, projection, pass, 0, 0, err) ||
        !pt_texture_read(solver->tile_sums, solver->sums, err))
        return false;
    for (int k = 0; k < 4; k++) {
        totals[k] = 0;
        for (int i = 0; i < solver->tile_sums->width * solver->tile_sums->height; i++)
            totals[k] += solver->sums[i][k];
    }
    return true;
}

/* Changes the search's state, and poses its new residual to the finest level. */
static bool search(struct pt_pressure *solver, const struct pt_projection *projection,
                   const char *defines, double alpha, double beta, struct pt_error *err)
{
    struct pt_pass pass = {
        .shader = "fluid/pressure/search.frag",
        .defines = defines,
        .targets = {projection->pressure->back, solver->levels->equations},
        .area = padded(solver->levels->width, solver->levels->height),
    };
    return run(solver, projection, pass, alpha, beta, err) && pt_swap(projection->pressure);
}

bool pt_pressure_project(struct pt_pressure *solver, const struct pt_projection *projection,
                         struct pt_error *err)
{
    enum { RESIDUAL_SQUARED, ERROR_SQUARED };
    enum { ALONG_RESIDUAL, CURVATURE, ALONG_LAST };
    double squares[4], products[4], curvature = INFINITY;
    if (!search(solver, projection, "START", 0, 0, err) ||
        !add_up(solver, projection, "START", squares, err))
        return false;
    /* Still air needs no pressure, and a goal of exactly 0 could not be met. */
    if (squares[ERROR_SQUARED] == 0)
        return true;
    double goal = squares[ERROR_SQUARED] / (REDUCTION * REDUCTION);
    for (int i = 0; i < MAX_ITERATIONS && squares[RESIDUAL_SQUARED] > goal; i++) {
        if (!v_cycle(solver, err) || !add_up(solver, projection, "PRODUCTS", products, err))
            return false;
        double beta = -products[ALONG_LAST] / curvature;
        curvature = products[CURVATURE] + beta * products[ALONG_LAST];
        if (!(curvature > 0))
            break; /* as near as floats come */
        if (!search(solver, projection, NULL, products[ALONG_RESIDUAL] / curvature, beta, err) ||
            !add_up(solver, projection, NULL, squares, err))
            return false;
    }
    struct pt_pass push = {"fluid/pressure/push.frag", .targets = {projection->velocity->back}};
    return run(solver, projection, push, 0, 0, err) && pt_swap(projection->velocity);
}

bool pt_pressure_make_state(const struct pt_pressure *solver, struct pt_arena *arena,
                            struct pt_pair *pressure, struct pt_error *err)
{
    const struct pt_texture *like = solver->levels->equations;
    struct pt_texture_desc desc = {like->width, like->height, .format = PT_RGBA32F};
    return pt_pair_create(solver->gpu, arena, &desc, pressure, err);
}
