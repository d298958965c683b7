/* Which commands get a barrier. */
#include "gpu/hazards.h"
#include "gpu/source.h"
#include "graph/graph.h"
#include "support/bake.h"

#include <epoxy/gl.h>

enum {
    IMAGE = GL_SHADER_IMAGE_ACCESS_BARRIER_BIT,
    FETCH = GL_TEXTURE_FETCH_BARRIER_BIT,
    TARGET = GL_FRAMEBUFFER_BARRIER_BIT
};

static struct pt_hazards hazards;

static unsigned barrier_for(struct pt_usage *usage, unsigned bits, bool stores)
{
    pt_hazards_use(&hazards, usage, bits, stores);
    return pt_hazards_settle(&hazards);
}

TEST(a_store_is_fenced_off_from_what_comes_before_and_after)
{
    struct pt_usage a = {0}, b = {0};
    assert_int_equal(barrier_for(&a, TARGET, false), 0);
    assert_int_equal(barrier_for(&a, FETCH, false), 0);
    assert_int_equal(barrier_for(&a, IMAGE, false), 0);
    assert_int_equal(barrier_for(&b, IMAGE, true), 0);
    assert_int_equal(barrier_for(&a, IMAGE, true), IMAGE);
    assert_int_equal(barrier_for(&b, IMAGE, false), 0);
    assert_int_equal(barrier_for(&a, FETCH, false), FETCH);
    assert_int_equal(barrier_for(&b, FETCH, false), 0);
    assert_int_equal(barrier_for(&a, TARGET, false), TARGET);
}

TEST(a_pass_that_reads_and_stores_one_thing_waits_only_for_others)
{
    struct pt_usage a = {0};
    for (int time = 0; time < 2; time++) {
        pt_hazards_use(&hazards, &a, FETCH, false);
        assert_int_equal(barrier_for(&a, IMAGE, true), time ? IMAGE | FETCH : 0);
    }
}

TEST(only_what_is_plainly_readonly_is_taken_for_it)
{
    const char *text =
        "layout(r32f) readonly uniform image2D u_a, u_b; uniform image2D u_ab;\n"
        "// readonly\nuniform image2D u_c; // readonly\nreadonly buffer D\n{\n};\n"
        "#ifdef X\nreadonly uniform image2D u_e;\n#else\nuniform image2D u_e;\n#endif\n";
    static const char *const names[] = {"u_a", "u_b", "D", "u_ab", "u_c", "u_e", "u_f"};
    for (size_t i = 0; i < PT_COUNT(names); i++)
        assert_int_equal(pt_source_is_readonly(&text, 1, names[i]), i < 3);
}

static const char *step_counts(const char *preset)
{
    assert_ok(bake_named(preset, "size=32", "frames=2", "steps=66", "loop=false", NULL));
    const char *line = strstr(said(), "a step has");
    return line ? format("%.*s", (int)strcspn(line, "\n"), line) : "";
}

TEST(passes_that_store_nothing_get_no_barrier_and_reads_are_counted)
{
    assert_contains(step_counts("water"), " 0 barriers");
    struct pt_graph *graph = start_graph("'size': 16, 'nodes': {'wall': {'type': 'noise'}, 'a': "
                                         "{'type': 'fluid', 'barrier': 'wall'}}");
    step_graph(graph, 1);
    assert_between(graph->in_steps.stalls, 1, 1000);
}

RUN_TESTS(CASE(a_store_is_fenced_off_from_what_comes_before_and_after),
          CASE(a_pass_that_reads_and_stores_one_thing_waits_only_for_others),
          CASE(only_what_is_plainly_readonly_is_taken_for_it),
          CASE(passes_that_store_nothing_get_no_barrier_and_reads_are_counted))
