/* Each parameter that takes keys is really read anew: keys that move it from one value to another
 * at the first step must change the result wherever the two values do. */
#include "nodes/list.h"
#include "support/bake.h"

#define OTHERS                                                                                     \
    "'in': {'type': 'image', 'path': 'builtin:pebbles.png'}, 'pic': {'type': 'resize', 'input': "  \
    "'in'},"                                                                                       \
    "'h': {'type': 'noise'}, 'model': {'type': 'mesh', 'path': 'builtin:court.obj'},"              \
    "'dots': {'type': 'particles'}, 'stone': {'type': 'rock', 'resolution': 16}, 'air': {'type': " \
    "'wind'}"

/* What a node needs, beyond an "input" that is a picture. */
static const char *members_for(const struct pt_node_type *type)
{
    static const char *const known[][2] = {
        {"render", "'mesh': 'model', 'sun': {'resolution': 32}, 'fog': {'input': 'stone'},"},
        {"rock_material", "'mesh': 'model', 'resolution': 16,"},
        {"sprites", "'particles': 'dots',"},
        {"vines", "'input': 'stone',"},
        {"waterfall", "'input': 'stone',"},
        {"rock", "'resolution': 16,"},
        {"cloth", "'resolution': 8,"},
        {"fluid", "'resolution': 16,"},
        {"pyro", "'resolution': 12, 'upres': 2, 'camera': {'target': [0, 1, 0], 'span': 2},"},
        {"light_cube", "'resolution': 4,"},
        {"pack", "'red': 'h',"},
        {"grass", "'wind': 'air',"},
    };
    for (size_t i = 0; i < PT_COUNT(known); i++)
        if (!strcmp(type->name, known[i][0]))
            return known[i][1];
    const char *members = "";
    for (const struct pt_param *param = type->params; param->name; param++)
        if (param->type == PT_PARAM_INPUT && param->required)
            members = format("%s'%s': 'pic',", members, param->name);
    return members;
}

static const char *viewer_for(const struct pt_node_type *type)
{
    static const char *const viewers[] = {
        [PT_VALUE_IMAGE] = "'type': 'resize', 'input': 'n'",
        [PT_VALUE_MESH] = "'type': 'render', 'mesh': 'n', 'sun': {'shadows': false}, 'camera': "
                          "{'target': 0, 'span': 3}",
        [PT_VALUE_VOLUME] = "'type': 'slices', 'input': 'n'",
        [PT_VALUE_PARTICLES] =
            "'type': 'sprites', 'particles': 'n', 'camera': {'target': 0, 'span': 3}",
        [PT_VALUE_OVERLAY] = "'type': 'render', 'overlays': 'n', 'sun': {'shadows': false}",
    };
    return viewers[type->ports->type];
}

/* Without values if this way of setting it is refused. Every step is looked at, so that nothing can
 * wait until the last. */
static struct picture baked(const struct pt_node_type *type, const char *key, const char *value)
{
    write_preset("keyed.json",
                 format("{'size': 24, 'frames': 4, 'fps': 10, 'nodes': {" OTHERS
                        ", 'n': {%s 'type': '%s'}, 'view': {%s}},"
                        "'outputs': [{'from': 'view', 'path': '{frame}.png', 'bits': 16}]}",
                        members_for(type), type->name, viewer_for(type)));
    const struct pt_override override = {.key = key, .value = value};
    const bool ok = bake_request(&(struct pt_job_request){.preset = "keyed.json",
                                                          .overrides = &override,
                                                          .override_count = 1},
                                 ".");
    return ok ? load_picture("0003.png") : (struct picture){0};
}

static const char *value_for(const struct pt_param *param, bool second)
{
    if (param->type == PT_PARAM_COLOR)
        return second ? "[1, 0.1, 0]" : "[0, 0.3, 1]";
    const double low = fmax(param->min, 0),
                 high = param->min == param->max ? 2 : fmin(param->max, 2 * low + 2);
    const double value = low + (high - low) * (second ? 0.8 : 0.3);
    return pt_param_components(param) == 2   ? format("[%g, %g]", value, fmin(1.2 * value, high))
           : pt_param_components(param) == 3 ? format("[%g, %g, %g]", value, high, value)
                                             : format("%g", value);
}

static int tried;

static void try_table(const struct pt_node_type *type, const char *prefix,
                      const struct pt_param *table, const char **stale)
{
    for (const struct pt_param *param = table; param && param->name; param++) {
        const char *key = format("%s.%s", prefix, param->name), *a = value_for(param, false),
                   *b = value_for(param, true);
        try_table(type, key, param->item ? param->item->fields : param->fields, stale);
        const struct picture first = param->keyed ? baked(type, key, a) : (struct picture){0},
                             second = first.values ? baked(type, key, b) : first;
        if (!second.values || largest_difference(first, second) == 0)
            continue;
        const struct picture keyed =
            baked(type, key, format("{\"keys\": [[0, %s], [0.1, %s]]}", a, b));
        assert_ok(keyed.values);
        const bool stateless = !type->step && type->ports->type == PT_VALUE_IMAGE;
        if (largest_difference(keyed, first) == 0 ||
            (stateless && largest_difference(keyed, second) > 0))
            *stale = format("%s %s%s", *stale, type->name, key + 1);
        tried++;
    }
}

TEST(no_keyed_parameter_goes_stale)
{
    const char *stale = "";
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++)
        try_table(*type, "n", (*type)->params, &stale);
    require(!*stale, "keys are not followed by:%s", stale);
    printf("%d parameters follow their keys\n", tried);
    assert_between(tried, 120, INFINITY);
}

RUN_TESTS(CASE(no_keyed_parameter_goes_stale))
