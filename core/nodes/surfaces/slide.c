/* After the thermal weathering of Musgrave, Kolb and Mace, "The Synthesis and Rendering of Eroded
 * Fractal Terrains" (1989). Sliding between neighbours alone makes pyramids, and takes as many
 * passes as a pile has texels. So material jumps, in all directions and over many lengths. */
#include "nodes/surfaces/slide.h"

#include "graph/parts.h"

#include <stdlib.h>
#include <string.h>

enum {
    TILES = PT_SLIDE_TILES,
    LONGEST_JUMP = 256, /* in texels */
    MAX_ROUNDS = 2000,
    NEIGHBOURS = 2, /* the first of the short jumps */
};

static const double GRAIN = 0x1p-20; /* as in granular.glsl */
/* How much steeper than its slope the material may be, and still count as at rest. */
static const double TOLERANCE = 0.02;
/* Of the slope of repose. The rest is left for that tolerance, and for the directions that lie
 * between the jumps, so that nothing stays steeper. */
static const double AIM = 0.95;
/* Of the excess height. A peak that gives this to both sides comes down to just its slope. */
static const double SHARE = 1.0 / 3;
/* With their quarter turns, these come within about 9 degrees of every direction. */
static const int SHORT_JUMPS[][2] = {{1, 0}, {1, 1}, {2, 1}, {1, 2}, {4, 1}, {1, 4}};

struct jump {
    int x, y;
    double slope; /* that the material can stand */
    double share; /* of any further fall, the part that moves */
    bool watch;   /* note any unrest */
};

bool pt_slide_start(struct pt_slide *slide, struct pt_node *node, struct pt_error *err)
{
    *slide = (struct pt_slide){.node = node};
    for (int axis = 0; axis < 2; axis++) {
        slide->tile_shift[axis] = 4;
        while (TILES << slide->tile_shift[axis] < node->size[axis])
            slide->tile_shift[axis]++;
        slide->tiles[axis] = pt_divide_up(node->size[axis], 1 << slide->tile_shift[axis]);
    }
    for (int i = 0; i <= PT_SLIDE_LAG; i++)
        if (!(slide->reports[i] =
                  pt_readback_create(node->graph->gpu, node->arena, sizeof(uint32_t[TILES]), err)))
            return false;
    const struct pt_texture_desc rows = {TILES, 1, .format = PT_R32UI};
    return (slide->awake = pt_texture_create(node->graph->gpu, node->arena, &rows, err)) &&
           pt_node_pair(node, PT_R32F, &slide->surface, err) &&
           pt_node_pair(node, PT_R32F, &slide->ground, err) &&
           (slide->unrest = pt_buffer_create(node->graph->gpu, node->arena,
                                             sizeof(uint32_t[TILES][TILES]), NULL, err));
}

static bool wake_all(struct pt_slide *slide, struct pt_error *err)
{
    uint32_t rows[TILES] = {0};
    for (int y = 0; y < slide->tiles[1]; y++)
        rows[y] = (1U << slide->tiles[0]) - 1;
    return pt_texture_write(slide->awake, rows, err);
}

/* Along the jump and then across it, so that no direction is favoured. */
static bool trade(struct pt_slide *slide, struct jump jump, struct pt_error *err)
{
    int sign = slide->backward ? -1 : 1;
    const int ways[2][2] = {{sign * jump.x, sign * jump.y}, {-sign * jump.y, sign * jump.x}};
    double drop = jump.slope * hypot(jump.x, jump.y);
    bool ok = true;
    for (int i = 0; ok && i < 2; i++) {
        if (abs(ways[i][0]) >= slide->node->size[0] || abs(ways[i][1]) >= slide->node->size[1])
            continue;
        struct pt_pass pass = {
            .vertex = "surfaces/granular_tiles.vert",
            .count = (size_t)6 * TILES * slide->tiles[1],
            .shader = "surfaces/granular_slide.frag",
            .defines = jump.watch ? "WATCH" : NULL,
            .targets = {slide->surface.back},
            .bindings = PT_BINDINGS(
                PT_TEXTURE("surface", slide->surface.front, PT_NEAREST),
                PT_TEXTURE("ground", slide->ground.front, PT_NEAREST),
                PT_BUFFER("unrest", slide->unrest), PT_TEXTURE("awake", slide->awake, 0),
                PT_SET("tile_shift", slide->tile_shift[0], slide->tile_shift[1]),
                PT_SET("jump", ways[i][0], ways[i][1]), PT_SET("slope", jump.slope),
                PT_SET("share", jump.share),
                PT_SET("notice", fmax(jump.share * TOLERANCE * drop, 2 * GRAIN))),
        };
        ok = pt_node_run(slide->node, &pass, err) && pt_swap(&slide->surface);
    }
    return ok;
}

/* Trades over the first `count` short jumps. The tiles where that moved much, and those beside
 * them, are then the ones awake. */
static bool probe(struct pt_slide *slide, int count, double slope, struct pt_error *err)
{
    static const uint32_t unrest[TILES][TILES];
    bool ok = pt_buffer_write(slide->unrest, 0, sizeof unrest, unrest, err);
    for (int i = count - 1; ok && i >= 0; i--)
        ok = trade(slide, (struct jump){SHORT_JUMPS[i][0], SHORT_JUMPS[i][1], slope, SHARE, true},
                   err);
    const struct pt_pass wake = {
        .shader = "surfaces/granular_wake.frag",
        .targets = {slide->awake},
        .bindings = PT_BINDINGS(PT_BUFFER("unrest", slide->unrest),
                                PT_SET("tiles", slide->tiles[0], slide->tiles[1])),
    };
    /* Tiles that sleep are not drawn, so both textures must hold them. */
    return ok && pt_pass_run(slide->node->graph->gpu, &wake, err) &&
           pt_texture_copy(slide->surface.front, slide->surface.back, err);
}

/* Jumps from long to short, each in a new direction. The longest grows slowly from round to round:
 * a long jump from a heap that is still narrow would throw lumps beyond the foot of the cone. */
static bool spread(struct pt_slide *slide, int round, double slope, struct pt_error *err)
{
    const double golden = 0.6180339887498949, first = 3, growth = 1.15, ratio = 1.6;
    const int *size = slide->node->size;
    double longest = fmin(first * pow(growth, round),
                          fmin(fmax(PT_MAX(size[0], size[1]) / 8.0, first), LONGEST_JUMP));
    bool ok = true;
    for (int i = 0; ok && longest / pow(ratio, i) > 2; i++) {
        double length = longest / pow(ratio, i), angle = PT_PI / 2 * golden * slide->jumps++;
        int x = (int)lround(length * cos(angle)), y = (int)lround(length * sin(angle));
        ok = trade(slide, (struct jump){x, y, slope, SHARE, false}, err);
    }
    return ok;
}

/* Where a round began. */
struct round_start {
    int round;
    uint32_t jumps;
    bool backward;
};

/* Gives the GPU rounds until it reports one whose probe found all quiet, and goes back to where
 * that began: those after it had no tile awake, and did nothing. The first probes `count` jumps,
 * with every tile awake.
 * `*round` ends at MAX_ROUNDS if none was quiet. */
static bool run_until_quiet(struct pt_slide *slide, int count, double slope, int *round,
                            struct pt_error *err)
{
    enum { RING = PT_SLIDE_LAG + 1 };
    static const uint32_t asleep[TILES];
    struct round_start starts[RING];
    bool ok = wake_all(slide, err);
    for (int given = 0; ok && *round < MAX_ROUNDS; given++, ++*round) {
        starts[given % RING] = (struct round_start){*round, slide->jumps, slide->backward};
        ok = probe(slide, given ? NEIGHBOURS : count, slope, err) &&
             pt_readback_start(slide->reports[given % RING], slide->awake, err) &&
             spread(slide, *round, slope, err) &&
             (*round % 8 != 7 || pt_progress(slide->node->graph->monitor, "sliding",
                                             (double)*round / MAX_ROUNDS, err));
        slide->backward = !slide->backward;
        const int oldest = (given + 1) % RING;
        const void *awake =
            ok && given >= PT_SLIDE_LAG ? pt_readback_wait(slide->reports[oldest], err) : NULL;
        ok = ok && (awake || given < PT_SLIDE_LAG);
        if (awake && !memcmp(awake, asleep, sizeof asleep)) {
            *round = starts[oldest].round;
            slide->jumps = starts[oldest].jumps;
            slide->backward = starts[oldest].backward;
            break;
        }
    }
    return ok;
}

bool pt_slide_to_rest(struct pt_slide *slide, double slope, bool *resting, struct pt_error *err)
{
    int round = 0;
    bool ok = run_until_quiet(slide, NEIGHBOURS, AIM * slope, &round, err);
    /* Rest is only believed once every tile has been tried in every direction. */
    for (*resting = false; ok && !*resting && round < MAX_ROUNDS;) {
        const int tried = round;
        ok = run_until_quiet(slide, PT_COUNT(SHORT_JUMPS), AIM * slope, &round, err);
        *resting = round == tried;
    }
    slide->backward = !slide->backward;
    return ok;
}

/* The eight knight's moves, each taking a share s, diffuse by 10 s. */
bool pt_slide_creep(struct pt_slide *slide, double amount, struct pt_error *err)
{
    const double largest_share = 0.25;
    int rounds = (int)fmin(ceil(amount / 10 / largest_share), MAX_ROUNDS);
    bool ok = wake_all(slide, err);
    for (int i = 1; ok && i <= rounds; i++) {
        double share = fmin(amount / 10 / rounds, largest_share);
        ok = trade(slide, (struct jump){2, 1, 0, share, false}, err) &&
             trade(slide, (struct jump){1, 2, 0, share, false}, err) &&
             (i % 16 || pt_part_done(slide->node, i, rounds, err));
    }
    return ok;
}
