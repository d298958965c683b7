#include "support/bake.h"

#include "formats/life/rule.h"

static int *states_of(struct pt_graph *graph, int states)
{
    struct picture picture = picture_of(graph, "a");
    int *cells = allocate((size_t)picture.width * picture.height, sizeof *cells);
    for (int i = 0; i < picture.width * picture.height; i++) {
        float value = picture.values[4 * i];
        cells[i] = value == 0 ? 0 : 1 + (int)lround((1.0 - value) * (states - 1));
    }
    return cells;
}

static int *plain_step(const int *cells, int width, int height, const struct pt_life_rule *rule,
                       bool wrap)
{
    int *next = allocate((size_t)width * height, sizeof *next);
    for (int at = 0; at < width * height; at++) {
        int count = 0, state = cells[at];
        for (int i = 0; i < 9; i++) {
            int dx = i % 3 - 1, dy = i / 3 - 1, x = at % width + dx, y = at / width + dy;
            bool counts = rule->neighborhood == PT_VON_NEUMANN ? abs(dx + dy) == 1
                          : rule->neighborhood == PT_HEXAGONAL ? dx + dy != 0
                                                               : dx || dy;
            if (counts && (wrap || (x >= 0 && y >= 0 && x < width && y < height)))
                count += cells[(y + height) % height * width + (x + width) % width] == 1;
        }
        next[at] = state == 0                                  ? rule->birth >> count & 1
                   : state == 1 && rule->survival >> count & 1 ? 1
                                                               : (state + 1) % rule->states;
    }
    return next;
}

static void compare(const char *text, int width, int height, bool wrap, int steps)
{
    struct pt_life_rule rule;
    assert_ok(pt_life_rule_parse(text, &rule, err));
    struct pt_graph *graph = start_graph(format("'size': [%d, %d], 'nodes': {'a': {'type': 'life', "
                                                "'rule': '%s', 'edges': '%s', 'density': 0.4}}",
                                                width, height, text, wrap ? "wrap" : "dead"));
    const int *expected = states_of(graph, rule.states);
    for (int step = 1; step <= steps; step++) {
        expected = plain_step(expected, width, height, &rule, wrap);
        step_graph(graph, 1);
        require(!memcmp(states_of(graph, rule.states), expected, sizeof(int) * width * height),
                "%s differs on %d x %d at step %d", text, width, height, step);
    }
}

TEST(it_matches_a_plain_version_at_any_size)
{
    static const int sizes[][2] = {{1, 1},  {1, 40},  {2, 2},    {31, 9},  {32, 8},   {33, 17},
                                   {40, 1}, {127, 6}, {128, 12}, {129, 7}, {256, 10}, {1001, 9}};
    for (size_t i = 0; i < PT_COUNT(sizes); i++)
        for (int wrap = 0; wrap < 2; wrap++)
            compare("B3/S23", sizes[i][0], sizes[i][1], wrap, 8);
}

TEST(it_matches_under_other_rules)
{
    static const char *const rules[] = {"B0478/S1568", "/2/3", "345/2/6", "B13/S012V", "B2/S34H"};
    for (size_t i = 0; i < PT_COUNT(rules); i++)
        compare(rules[i], 161, 11, i % 2, 12);
    compare("B2/S13/C256", 33, 5, true, 270);
}

TEST(a_glider_is_centred_and_moves_one_cell_in_four_steps)
{
    write_text("glider.rle", "x = 3, y = 3\nbo$2bo$3o!");
    struct pt_graph *graph =
        start_graph("'size': 9, 'nodes': {'a': {'type': 'life', 'pattern': 'glider.rle'}}");
    struct picture before = picture_of(graph, "a");
    assert_near(*pixel(before, 4, 3) + *pixel(before, 5, 4) + *pixel(before, 3, 5), 3, 0);
    step_graph(graph, 4);
    assert_near(largest_difference(crop(picture_of(graph, "a"), 1, 1, 9, 9), before), 0, 0);
}

TEST(the_files_rule_holds_unless_the_preset_gives_one)
{
    write_text("pair.rle", "x = 2, y = 1, rule = B2/S\n2o!");
    struct pt_graph *graph =
        start_graph("'size': 8, 'nodes': {'a': {'type': 'life', 'pattern': 'pair.rle'},"
                    "'b': {'type': 'life', 'pattern': 'pair.rle', 'rule': '23/3'}}");
    step_graph(graph, 1);
    assert_near(mean_of(picture_of(graph, "a"), 0) * 64, 4, 0);
    assert_near(mean_of(picture_of(graph, "b"), 0), 0, 0);
}

TEST(a_soup_has_its_density_and_its_cell_size)
{
    struct pt_graph *graph = start_graph(
        "'size': 600, 'nodes': {'a': {'type': 'life', 'density': 0.2, 'cell_size': 3}}");
    struct picture soup = picture_of(graph, "a");
    assert_near(mean_of(soup, 0), 0.2, 0.01);
    for (int x = 0; x < 600; x++)
        assert_near(*pixel(soup, x, x), *pixel(soup, x / 3 * 3, x / 3 * 3), 0);
}

TEST(patterns_that_do_not_fit_are_refused)
{
#define PATTERN                                                                                \
    "{'size': %d, 'nodes': {'a': {'type': 'life', 'pattern': 'p.rle'}}, 'outputs': [{'from': " \
    "'a', 'path': 'a.png'}]}"
    write_text("p.rle", "x = 5, y = 1, rule = B3/S23\n4AB!");
    assert_refused(check_preset(format(PATTERN, 4)), "raise \"size\"");
    assert_refused(check_preset(format(PATTERN, 8)), "has 3 states");
    assert_string_equal(err->file, "p.rle");
}

TEST(published_patterns_reach_their_populations)
{
    static const struct {
        const char *file;
        int size, step, alive, dying;
    } known[] = {
        {"rpentomino.rle", 640, 1103, 116, 0},
        {"acorn.rle", 2700, 5206, 633, 0},
        {"diehard.rle", 64, 129, 2, 0},
        {"diehard.rle", 64, 130, 0, 0},
        {"gosperglidergun.rle", 256, 300, 86, 0},
        {"gosperglidergun.cells", 256, 300, 86, 0},
        {"gosperglidergun_106.lif", 256, 300, 86, 0},
        {"glider.rle", 16, 4, 5, 0},
        {"pulsar.cells", 32, 2, 72, 0},
        {"replicator.rle", 64, 36, 48, 0},
        {"what-a-mess.rle", 256, 1, 48, 50},
        {"what-a-mess.rle", 256, 100, 486, 504},
    };
    for (size_t i = 0; i < PT_COUNT(known); i++) {
        struct pt_graph *graph = start_graph(
            format("'size': %d, 'nodes': {'a': {'type': 'life', 'edges': 'dead', 'pattern': '%s'}}",
                   known[i].size, data_path(format("life/%s", known[i].file))));
        step_graph(graph, known[i].step);
        const int *cells = states_of(graph, 3);
        int counts[3] = {0};
        for (int at = 0; at < known[i].size * known[i].size; at++)
            counts[cells[at]]++;
        assert_int_equal(counts[1], known[i].alive);
        assert_int_equal(counts[2], known[i].dying);
        pt_arena_clear(arena);
    }
}

RUN_TESTS(CASE(it_matches_a_plain_version_at_any_size), CASE(it_matches_under_other_rules),
          CASE(a_glider_is_centred_and_moves_one_cell_in_four_steps),
          CASE(the_files_rule_holds_unless_the_preset_gives_one),
          CASE(a_soup_has_its_density_and_its_cell_size),
          CASE(patterns_that_do_not_fit_are_refused),
          CASE(published_patterns_reach_their_populations))
