/* Life-like and Generations automata, one bit to a cell; shaders/life/grid.glsl has the layout. */
#include "base/limits.h"
#include "base/text.h"
#include "formats/life/pattern.h"
#include "formats/life/rule.h"
#include "graph/node.h"

#include <stdio.h>

enum { CELLS_PER_TEXEL = 128 };

struct life {
    const char *pattern, *rule;
    float density;
    int edges, cell_size;

    struct pt_life_pattern start;
    struct pt_life_rule parsed;
    int cells[2], row_texels, planes;
    char defines[96];
    struct pt_pair alive, ages;
};

static const struct pt_param params[] = {
    PT_FILE(struct life, pattern, .absent = "a random soup",
            .help = "an RLE, .cells or Life 1.05 or 1.06 file, which is centred"),
    PT_FLOAT(struct life, density, .def = "0.35", .min = 0, .max = 1,
             .help = "the share of live cells in a random soup"),
    PT_TEXT(struct life, rule, .absent = "the pattern's own, or else B3/S23",
            .help = "such as B36/S23, 23/36 or the Generations rule 345/2/4"),
    PT_CHOICE(struct life, edges, .def = "\"wrap\"", .choices = PT_CHOICES("wrap", "dead"),
              .help = "what lies beyond the grid"),
    PT_INT(struct life, cell_size, .def = "1", .min = 1, .max = 256, .unit = "texels",
           .help = "the side of a cell; the grid is the size divided by this, rounded up"),
    {0},
};

static const struct pt_port ports[] = {
    {"cells", PT_VALUE_IMAGE, "alive is 1 and dead 0, with the dying between"},
    {0},
};

static bool load_pattern(struct pt_node *node, struct pt_error *err)
{
    struct life *life = node->state;
    if (pt_node_given(node, &life->density))
        return pt_refuse(err, pt_node_place(node, &life->density),
                         "life takes \"pattern\" or \"density\", not both");
    struct pt_file file;
    if (!pt_node_read(node, &life->pattern, PT_MAX_FILE_BYTES, &file, err))
        return false;
    if (!pt_text_decode(node->arena, &file, err) ||
        !pt_life_pattern_read(node->arena, &file, &life->start, err))
        return pt_node_blame(node, &life->pattern, err);
    if (life->start.width > life->cells[0] || life->start.height > life->cells[1])
        return pt_refuse(err, pt_node_place(node, &life->pattern),
                         "the pattern is %d x %d cells, but the grid only %d x %d; raise \"size\"",
                         life->start.width, life->start.height, life->cells[0], life->cells[1]);
    return true;
}

static bool choose_rule(struct pt_node *node, struct pt_error *err)
{
    struct life *life = node->state;
    bool from_file = !life->rule && life->start.rule;
    const char *rule = from_file ? life->start.rule : life->rule ? life->rule : "B3/S23";
    struct pt_place place = from_file ? life->start.rule_place : pt_node_place(node, &life->rule);
    if (!pt_life_rule_parse(rule, &life->parsed, err))
        return pt_locate(err, place);
    if (life->parsed.has_grid)
        pt_say(node->graph->monitor, PT_WARNING, place,
               "the grid in the rule \"%s\" is ignored; \"size\" and \"edges\" set it", rule);
    if (life->start.highest_state >= life->parsed.states)
        return pt_refuse(err, place, "the pattern has %d states, but the rule %s only %d",
                         life->start.highest_state + 1, rule, life->parsed.states);
    return true;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    static const int neighbours[] = {
        [PT_MOORE] = 0xff, [PT_VON_NEUMANN] = 0x5a, [PT_HEXAGONAL] = 0xdb};
    struct life *life = node->state;
    for (int axis = 0; axis < 2; axis++)
        life->cells[axis] = pt_divide_up(node->size[axis], life->cell_size);
    life->row_texels = pt_divide_up(life->cells[0], CELLS_PER_TEXEL);
    if ((life->pattern && !load_pattern(node, err)) || !choose_rule(node, err))
        return false;
    const struct pt_life_rule *rule = &life->parsed;
    while ((rule->states - 2) >> life->planes)
        life->planes++;
    double grid_bytes = 16.0 * life->row_texels * life->cells[1];
    node->memory.kept =
        2 * (1 + life->planes) * grid_bytes + (life->planes ? 3 : 0) * pt_node_texels(node);
    snprintf(life->defines, sizeof life->defines,
             "STATES=%d PLANES=%d BIRTH=%d SURVIVAL=%d NEIGHBOURS=%d", rule->states, life->planes,
             rule->birth, rule->survival, neighbours[rule->neighborhood]);
    return true;
}

static bool run(struct pt_node *node, const char *shader, struct pt_texture *target,
                struct pt_error *err)
{
    const struct life *life = node->state;
    return pt_node_run(
        node,
        &(struct pt_pass){
            .shader = shader,
            .defines = life->defines,
            .targets = {target},
            .bindings = PT_BINDINGS(PT_TEXTURE("alive", life->alive.front, PT_NEAREST),
                                    PT_TEXTURE("next", life->alive.back, PT_NEAREST),
                                    PT_TEXTURE("ages", life->ages.front, PT_NEAREST),
                                    PT_SET("cells", life->cells[0], life->cells[1])),
        },
        err);
}

static bool place_pattern(struct pt_node *node, struct pt_error *err)
{
    const struct life *life = node->state;
    const struct pt_life_pattern *pattern = &life->start;
    size_t words = (size_t)life->row_texels * (CELLS_PER_TEXEL / 32), grid = words * life->cells[1];
    uint32_t *alive = PT_NEW(node->arena, uint32_t, grid * (1 + PT_MAX(life->planes, 1)), err);
    if (!alive)
        return false;
    uint32_t *ages = alive + grid;
    int left = (life->cells[0] - pattern->width) / 2, top = (life->cells[1] - pattern->height) / 2;
    const uint8_t *state = pattern->cells;
    for (int y = top; y < top + pattern->height; y++) {
        for (int x = left; x < left + pattern->width; x++, state++) {
            alive[y * words + x / 32] |= (uint32_t)(*state == 1) << x % 32;
            for (int plane = 0; *state > 1 && plane < life->planes; plane++)
                ages[(y * life->planes + plane) * words + x / 32] |= ((*state - 1U) >> plane & 1)
                                                                     << x % 32;
        }
    }
    bool ok = pt_texture_write(life->alive.front, alive, err) &&
              pt_texture_write(life->ages.front, ages, err);
    pt_free(alive);
    return ok;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct life *life = node->state;
    struct pt_texture_desc alive = {life->row_texels, life->cells[1], .format = PT_RGBA32UI},
                           ages = alive;
    ages.width *= life->planes;
    if (!pt_pair_create(node->graph->gpu, node->arena, &alive, &life->alive, err) ||
        !pt_pair_create(node->graph->gpu, node->arena, &ages, &life->ages, err))
        return false;
    if (life->pattern)
        return place_pattern(node, err);
    return run(node, "life/soup.frag", life->alive.back, err) && pt_swap(&life->alive);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    struct life *life = node->state;
    return run(node, "life/step.frag", life->alive.back, err) &&
           (!life->planes ||
            (run(node, "life/age.frag", life->ages.back, err) && pt_swap(&life->ages))) &&
           pt_swap(&life->alive);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct life *life = node->state;
    struct pt_image *image = &node->values[port].image;
    struct pt_texture_desc desc = {node->size[0], node->size[1], .grey = true,
                                   .format = life->planes ? PT_R32F : PT_R8};
    if (!image->texture)
        *image = (struct pt_image){pt_texture_create(node->graph->gpu, node->arena, &desc, err),
                                   .channels = 1};
    return image->texture && run(node, "life/show.frag", image->texture, err);
}

const struct pt_node_type pt_life = {
    .name = "life",
    .summary = "Conway's Life and other cellular automata",
    .description = "A step is one generation. A rule that ends in V or H has von Neumann or "
                   "hexagonal neighbours, as in Golly.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct life),
    .texel_bytes = 1,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
