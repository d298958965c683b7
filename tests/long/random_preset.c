#include "long/random_preset.h"

#include "bake/writers/list.h"
#include "base/hash.h"
#include "nodes/list.h"
#include "support/test.h"

/* Whole numbers set the amount of work, so they stay this near to their least. */
enum { MOST_ABOVE_LEAST = 20, DEEPEST = 3 };

struct maker {
    uint32_t state;
    const char *nodes;
    int node_count, depth;
};

static int below(struct maker *maker, int count)
{
    require(count > 0, "there is nothing to choose from");
    maker->state = pt_hash_next(maker->state, 0);
    return (int)(maker->state % (uint32_t)count);
}

static const char *join(const char *list, const char *item)
{
    return format("%s%s%s", list, list[0] && item[0] ? ", " : "", item);
}

static const char *number(struct maker *maker, const struct pt_param *param, bool whole)
{
    double low = param->min, high = param->min == param->max ? 1 : param->max;
    if (whole)
        return format(
            "%.0f",
            fmin(high, fmax(low, -1) + (below(maker, 4) ? below(maker, MOST_ABOVE_LEAST) : 0)));
    double share = below(maker, 1000) / 1000.0, choices[] = {low, high, 0, 1, share, 4 * share - 1};
    return format("%.9g", fmin(fmax(choices[below(maker, PT_COUNT(choices))], low), high));
}

static const char *numbers(struct maker *maker, const struct pt_param *param, bool whole)
{
    const char *list = "", *last = "";
    for (int i = 0; i < pt_param_components(param); i++) {
        const char *next = number(maker, param, whole);
        /* Many pairs are ranges. */
        bool falls = i == 1 && param->name && strstr(param->name, "range") &&
                     strtod(next, NULL) < strtod(last, NULL);
        list = falls ? join(next, list) : join(list, next);
        last = next;
    }
    return format("[%s]", list);
}

static const char *add_node(struct maker *maker, const struct pt_node_type *type);

static bool needs_inputs(const struct pt_node_type *type)
{
    bool needs = false;
    for (const struct pt_param *param = type->params; param->name; param++)
        needs |= param->required && param->type != PT_PARAM_FILE;
    return needs;
}

/* A port of a new node. Overlays come only from nodes that need an input themselves. */
static const char *wire(struct maker *maker, enum pt_value_type takes)
{
    int type_count = 0;
    while (pt_node_types[type_count])
        type_count++;
    for (;;) {
        const struct pt_node_type *type = pt_node_types[below(maker, type_count)];
        const struct pt_port *port = type->ports;
        while (port[1].name && below(maker, 3) == 0)
            port++;
        bool shallow = maker->depth < DEEPEST || !needs_inputs(type) || takes == PT_VALUE_OVERLAY;
        if (port->type == takes && shallow)
            return format("'%s.%s'", add_node(maker, type), port->name);
    }
}

static const char *members(struct maker *maker, const struct pt_param *table);

static const char *value(struct maker *maker, const struct pt_param *param)
{
    static const char *const colors[] = {"'#000'", "'#fff0'", "'#c84'", "[40, 0, 1]"};
    int count = 0;
    const char *list = "";
    switch (param->type) {
    case PT_PARAM_BOOL:
        return param->required || below(maker, 2) ? "true" : "false";
    case PT_PARAM_INT:
    case PT_PARAM_FLOAT:
        return number(maker, param, param->type == PT_PARAM_INT);
    case PT_PARAM_INTS:
    case PT_PARAM_FLOATS:
        return numbers(maker, param, param->type == PT_PARAM_INTS);
    case PT_PARAM_CHOICE:
        while (param->choices[count])
            count++;
        return format("'%s'", param->choices[below(maker, count)]);
    case PT_PARAM_COLOR:
        return colors[below(maker, PT_COUNT(colors))];
    case PT_PARAM_RAMP:
        count = below(maker, PT_COUNT(colors) - 1);
        return format("[%s, '#08f8', %s]", colors[count], colors[count + 1]);
    case PT_PARAM_INPUT:
        return wire(maker, param->takes);
    case PT_PARAM_GROUP:
        return param->required || below(maker, 4) ? format("{%s}", members(maker, param->fields))
                                                  : "false";
    case PT_PARAM_LIST:
        for (count = PT_MAX((int)param->min, 1 + below(maker, 2)); count > 0; count--)
            list = join(list, value(maker, param->item));
        return format("[%s]", list);
    default:
        return "null";
    }
}

/* What no table can tell: files and code. */
static const char *fixed_members(const struct pt_node_type *type)
{
    static const char *const known[][2] = {
        {"image", "'path': 'builtin:pebbles.png'"},
        {"sequence", "'path': 'builtin:burst.apng'"},
        {"mesh", "'path': 'builtin:court.obj'"},
        {"shader",
         "'source': 'void mainImage(out vec4 c, vec2 p) { c = sin(p.xyxy + iTime) * 2.0; }'"},
        {"density", "'source': 'float density(vec3 p) { return 0.7 + 0.1 * iTime - length(p); }'"},
    };
    for (size_t i = 0; i < PT_COUNT(known); i++)
        if (!strcmp(type->name, known[i][0]))
            return known[i][1];
    return "";
}

static bool can_be_made(const struct pt_param *param)
{
    enum pt_param_type type = param->type == PT_PARAM_LIST ? param->item->type : param->type;
    return type != PT_PARAM_TEXT && type != PT_PARAM_FILE && type != PT_PARAM_CODE &&
           type != PT_PARAM_UNIFORMS;
}

/* About four keys of a table, its main input, and those whose defaults would be slow. */
static const char *members(struct maker *maker, const struct pt_param *table)
{
    const char *list = "";
    int count = 0;
    while (table && table[count].name)
        count++;
    for (int i = 0; i < count; i++) {
        const struct pt_param *param = &table[i];
        bool reads = param->type == PT_PARAM_INPUT || param->type == PT_PARAM_GROUP ||
                     param->type == PT_PARAM_LIST;
        bool leads = reads && i == 0 && maker->depth == 1;
        bool given =
            param->required || leads || !strcmp(param->name, "resolution") ||
            (below(maker, count + 4) < (reads ? 8 : 4) && !(reads && maker->depth >= DEEPEST));
        if (given && can_be_made(param))
            list = join(list, format("'%s': %s", param->name, value(maker, param)));
    }
    return list;
}

static const char *random_size(struct maker *maker)
{
    static const int sides[] = {1, 2, 3, 7, 16, 24, 31, 33, 64, 65, 130};
    int width = sides[below(maker, PT_COUNT(sides))];
    return format("[%d, %d]", width, sides[below(maker, PT_COUNT(sides) - 1)]);
}

static const char *add_node(struct maker *maker, const struct pt_node_type *type)
{
    const char *name = format("%s%d", type->name, maker->node_count++);
    maker->depth++;
    const char *own = join(format("'type': '%s'", type->name), fixed_members(type));
    own = join(own, members(maker, type->params));
    if (type->sizing == PT_SIZE_OWN && below(maker, 3) == 0)
        own = join(own, format("'size': %s", random_size(maker)));
    maker->depth--;
    maker->nodes = join(maker->nodes, format("\n  '%s': {%s}", name, own));
    return name;
}

/* Empty for a port that no writer takes. */
static const char *output(struct maker *maker, const char *node, const struct pt_port *port)
{
    const struct pt_writer *writer = NULL;
    int seen = 0;
    for (const struct pt_writer *const *other = pt_writers; *other; other++)
        if ((*other)->takes == port->type && strcmp((*other)->name, "cube") != 0 &&
            below(maker, ++seen) == 0)
            writer = *other;
    if (!writer)
        return "";
    const char *extension = writer->extensions[writer->extensions[1] && below(maker, 2)];
    const char *own = format("'from': '%s.%s', 'path': '%s%s%s'", node, port->name, port->name,
                             writer->gathers ? "" : "_{frame}", extension);
    if (port->type == PT_VALUE_IMAGE && below(maker, 3) == 0 && strcmp(extension, ".webp") != 0)
        own = join(own, "'bits': 16");
    if (writer->key)
        own = join(own, format("'%s': true", writer->key));
    return format("\n  {%s}", own);
}

static const char *outputs_of(struct maker *maker, const struct pt_node_type *type,
                              const char *node)
{
    const char *outputs = "";
    for (const struct pt_port *port = type->ports; port->name; port++)
        if (!outputs[0] || below(maker, 2))
            outputs = join(outputs, output(maker, node, port));
    if (outputs[0])
        return outputs;
    maker->nodes =
        join(maker->nodes, format("\n  'atlas': {'type': 'slices', 'input': '%s'}", node));
    return "{'from': 'atlas', 'path': 'atlas_{frame}.png'}";
}

const char *random_preset(const struct pt_node_type *type, uint32_t seed)
{
    static const char *const rates[] = {"0.5", "30", "30", "1000"};
    struct maker maker = {pt_hash_text(seed, type->name), .nodes = ""};
    const char *outputs = outputs_of(&maker, type, add_node(&maker, type));
    const char *settings = format("'seed': %u, 'size': %s", seed, random_size(&maker));
    settings = join(settings, format("'steps': %d", below(&maker, 6)));
    settings = join(settings, format("'frames': %d", 1 + below(&maker, 3)));
    settings = join(settings, format("'steps_per_frame': %d", 1 + below(&maker, 2)));
    settings = join(settings, format("'fps': %s", rates[below(&maker, PT_COUNT(rates))]));
    settings = join(settings, format("'loop': %s", below(&maker, 5) ? "false" : "true"));
    return format("{%s,\n 'nodes': {%s},\n 'outputs': [%s]}\n", settings, maker.nodes, outputs);
}
