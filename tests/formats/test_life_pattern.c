#include "base/hash.h"
#include "base/text.h"
#include "formats/life/pattern.h"
#include "support/test.h"

static struct pt_life_pattern pattern;

static bool parse(const char *text)
{
    struct pt_file file = {"pattern", format("%s", text), strlen(text)};
    return pt_life_pattern_read(arena, &file, &pattern, err);
}

/* A digit for each cell, and a space after each row. */
static const char *picture(void)
{
    char *text = allocate((size_t)(pattern.width + 1) * pattern.height + 1, 1), *to = text;
    for (int y = 0; y < pattern.height; y++, *to++ = ' ')
        for (int x = 0; x < pattern.width; x++)
            *to++ = (char)('0' + pattern.cells[y * pattern.width + x]);
    return text;
}

TEST(a_glider_is_the_same_in_every_format)
{
    static const char *const gliders[] = {
        "#N Glider\n#C x = 9\nx = 3, y = 3, rule = B3/S23\nbob$2bo$3o!\nAnything may follow.",
        "\n X=3,Y=3\nbo$2b\no$\n#C comment\n3\no $ !",
        "bo$2bo$3o!",
        "x = 0, y = 0\nbo$2bo$3o!",
        ".A$2.A$3A!",
        "!Name: Glider\n!\n.O\n..O \nOOO\n\n",
        ".*.\n..*\n***",
        "#Life 1.05\n#D Glider\n#P -1 -1\n.*\n..*\n***\n",
        "#Life 1.05\n#P 10 7\n***\n#P 11 5\n*\n.*\n",
        "#C Glider\n#P\n.*\n..*\n***\n",
        "#Life 1.06\n0 -1\n1 0\n\n-1 1\n0\t1\n1 1",
        "1000000 -1\n1000001 0\n999999 1\n1000000 1\n1000001 1\n",
    };
    for (size_t i = 0; i < PT_COUNT(gliders); i++) {
        assert_ok(parse(gliders[i]));
        assert_string_equal(picture(), "010 001 111 ");
        assert_int_equal(pattern.highest_state, 1);
    }
}

TEST(empty_rows_and_margins_are_kept)
{
    assert_ok(parse("x = 3, y = 4\no2$bo!"));
    assert_string_equal(picture(), "100 000 010 000 ");
    assert_ok(parse("!\nO..\n\n.O\n...\n"));
    assert_string_equal(picture(), "100 000 010 000 ");
    assert_ok(parse("x = 0, y = 0\n!"));
    assert_string_equal(picture(), "0 ");
    assert_int_equal(pattern.highest_state, 0);
}

TEST(letters_are_states)
{
    assert_ok(parse("x = 8, y = 1, rule = /2/256\n.ABX2pAqByO!"));
    assert_memory_equal(pattern.cells, ((uint8_t[]){0, 1, 2, 24, 25, 25, 50, 255}), 8);
    assert_int_equal(pattern.highest_state, 255);
}

TEST(the_rule_comes_with_its_place)
{
    static const struct {
        const char *text, *rule;
        int line, column;
    } cases[] = {
        {"#C\nx = 1, y = 1, rule = B3/S23:T10,10 \no!", "B3/S23:T10,10", 2, 22},
        {"#r 23/36\nx = 1, y = 1\no!", "23/36", 1, 4},
        {"#Life 1.05\n#R 125/36\n*", "125/36", 2, 4},
        {"#Life 1.05\n#N\n*", "B3/S23", 2, 1},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        assert_ok(parse(cases[i].text));
        assert_string_equal(pattern.rule, cases[i].rule);
        assert_int_equal(pattern.rule_place.line, cases[i].line);
        assert_int_equal(pattern.rule_place.column, cases[i].column);
    }
    assert_ok(parse("#R -1 -1\nx = 1, y = 1\no!"));
    assert_null(pattern.rule);
}

TEST(a_soup_is_read_cell_for_cell)
{
    enum { WIDTH = 301, HEIGHT = 40 };
    uint8_t *cells = allocate(WIDTH, HEIGHT);
    char *body = allocate(WIDTH * HEIGHT, 4), *to = body;
    uint32_t random = 1;
    for (int y = 0; y < HEIGHT; y++, *to++ = '$') {
        for (int x = 0, run; x < WIDTH; x += run) {
            random = pt_hash(random + 1);
            run = 1 + (int)(random >> 8) % (y + 1);
            run = run < WIDTH - x ? run : WIDTH - x;
            memset(cells + y * WIDTH + x, random & 1, run);
            to += sprintf(to, "%.0d%c%s", run > 1 ? run : 0, "bo"[random & 1],
                          random & 0x3e ? "" : "\n");
        }
    }
    for (int header = 0; header < 2; header++) {
        assert_ok(parse(format("%s%s!", header ? "x = 301, y = 40\n" : "", body)));
        assert_true(pattern.width == WIDTH && pattern.height == HEIGHT);
        assert_memory_equal(pattern.cells, cells, WIDTH * HEIGHT);
    }
}

TEST(every_cut_of_an_rle_is_refused)
{
    static const char *const files[] = {"#N Name\nx = 14, y = 3, rule = B3/S23\n12b2o$\nobo$3o!",
                                        "x = 3, y = 2\n.ApB$2.C!", "ob2o$3o!"};
    for (size_t i = 0; i < PT_COUNT(files); i++) {
        assert_ok(parse(files[i]));
        for (int size = 0; files[i][size]; size++) {
            require(!parse(format("%.*s", size, files[i])), "took %.*s", size, files[i]);
            assert_int_equal(err->status, PT_BAD_INPUT);
            assert_true(err->line > 0);
        }
    }
}

TEST(errors_have_a_cause_and_a_place)
{
    static const struct {
        const char *text, *cause;
        int line, column;
    } cases[] = {
        {"x = 3, y = 3\nbo$2b", "cut off", 2, 6},
        {"x = 3, y = 3\nbo$2?o!", "not \"?\"", 2, 5},
        {"x = 3, y = 3\nyP!", "\"yO\"", 2, 1},
        {"bo\033o!", "control character 27", 1, 3},
        {"x = 3\no!", "header", 1, 6},
        {"x = three, y = 3\no!", "whole number", 1, 5},
        {"x = 3, y = -3\no!", "from 0 to 16384", 1, 12},
        {"x = 16385, y = 3\no!", "from 0 to 16384", 1, 5},
        {"16384bo!", "wider", 1, 7},
        {"99999999999999999999999o!", "wider", 1, 24},
        {"o16384$o!", "taller", 1, 8},
        {"!\n.O\n.é", "not \"é\"", 3, 2},
        {"!Name: nothing\n", "no cells", 2, 1},
        {"#Life 1.05\n#P 1\n*", "whole number", 2, 5},
        {"#Life 1.06\n0 0\n1", "cut off", 3, 2},
        {"#Life 1.06\n0 0 1\n", "just x and y", 2, 5},
        {"#Life 1.06\n-9000 0\n9000 0\n", "wider", 3, 1},
        {"#Life 1.06\n0 -99999999999999999999\n", "beyond the limit", 2, 3},
        {"[M2] (golly 4.2)\n", "macrocell", 1, 1},
        {"", "empty", 1, 1},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        assert_refused(parse(cases[i].text), cases[i].cause);
        require(err->line == cases[i].line && err->column == cases[i].column, "%s: at %d:%d",
                cases[i].text, err->line, err->column);
    }
}

TEST(published_files_have_their_populations)
{
    static const struct {
        const char *name;
        int alive;
    } files[] = {{"acorn.rle", 7},
                 {"gosperglidergun.rle", 36},
                 {"gosperglidergun.cells", 36},
                 {"gosperglidergun_106.lif", 36},
                 {"pulsar.cells", 48},
                 {"what-a-mess.rle", 50}};
    for (size_t i = 0; i < PT_COUNT(files); i++) {
        struct pt_file file = read_file(data_path(format("life/%s", files[i].name)));
        assert_ok(pt_text_decode(arena, &file, err));
        assert_ok(pt_life_pattern_read(arena, &file, &pattern, err));
        int alive = 0;
        for (int cell = 0; cell < pattern.width * pattern.height; cell++)
            alive += pattern.cells[cell] == 1;
        assert_int_equal(alive, files[i].alive);
    }
}

RUN_TESTS(CASE(a_glider_is_the_same_in_every_format), CASE(empty_rows_and_margins_are_kept),
          CASE(letters_are_states), CASE(the_rule_comes_with_its_place),
          CASE(a_soup_is_read_cell_for_cell), CASE(every_cut_of_an_rle_is_refused),
          CASE(errors_have_a_cause_and_a_place), CASE(published_files_have_their_populations))
