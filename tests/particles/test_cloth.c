#include "particles/fixtures.h"

static const struct pt_mesh *mesh_of(struct pt_graph *graph)
{
    return mesh_at(graph, "it");
}

static const struct pt_mesh *after(int steps, const char *parameters)
{
    struct pt_graph *graph = start_node("", "", "cloth", parameters);
    step_graph(graph, steps);
    return mesh_of(graph);
}

TEST(the_sheet_starts_flat_with_uvs_and_normals)
{
    const struct pt_mesh *mesh = after(
        0,
        "'resolution': [5, 4], 'extent': [4, 3], 'position': [1, 2, 3], 'rotation': [-90, 0, 0]");
    assert_int_equal(mesh->vertex_count, 20);
    assert_int_equal(mesh->triangle_count, 24);
    for (int i = 0; i < 20; i++) {
        struct pt_vec2 uv = mesh->uvs[i];
        assert_near(uv.x, i % 5 / 4.0, 1e-6);
        assert_at(mesh->positions[i], 1 + 4 * (uv.x - 0.5), 2, 3 - 3 * (uv.y - 0.5), 1e-3);
        assert_at(mesh->normals[i], 0, 1, 0, 2e-3);
    }
    for (int i = 0; i < 24; i++)
        assert_at(pt_mesh_face_normal(mesh, i), 0, 1, 0, 2e-3);
}

TEST(loose_cloth_falls_freely_wherever_it_is)
{
    const struct pt_mesh *mesh = after(
        30, "'resolution': 5, 'anchors': [], 'drag': 0, 'damping': 0, 'position': [0, 5000, 0]");
    assert_at(mesh->positions[12], 0, 5000 - 9.81 / 2, 0, 3e-3);
}

/* The most that any one edge of the grid is stretched. */
static double worst_stretch(const struct pt_mesh *mesh, int side)
{
    double longest = 0;
    for (int i = 0; i < side * side; i++) {
        if (i % side)
            longest = fmax(longest, pt_length(pt_sub(mesh->positions[i], mesh->positions[i - 1])));
        if (i >= side)
            longest =
                fmax(longest, pt_length(pt_sub(mesh->positions[i], mesh->positions[i - side])));
    }
    return longest / (2.0 / (side - 1)) - 1;
}

TEST(hanging_cloth_stretches_under_three_percent_at_the_defaults)
{
    struct pt_graph *graph = start_node("", "", "cloth", "");
    for (int i = 0; i < 22; i++) {
        step_graph(graph, 2);
        assert_between(worst_stretch(mesh_of(graph), 48), 0, 0.03);
    }
    assert_at(mesh_of(graph)->positions[48 * 48 - 1], 0.9, 1, 0, 1e-6);
}

TEST(anchors_shift_and_sway)
{
    const struct pt_mesh *mesh =
        after(45, "'resolution': 7, 'anchors': [{'from': [0, 1], 'shift': [0.5, 0, 0]},"
                  "{'from': [1, 0.5], 'to': [1, 1], 'sway': [0, 0, 0.2], 'period': 2}]");
    assert_at(mesh->positions[42], -0.5, 1, 0, 1e-6);
    for (int row = 3; row < 7; row++)
        assert_at(mesh->positions[7 * row + 6], 1, row / 3.0 - 1, -0.2, 1e-6);
}

TEST(wind_acts_along_the_normal)
{
    const char *loose = "'resolution': 5, 'anchors': [], 'gravity': 0, 'damping': 0, 'turbulence': "
                        "0, 'drag': 0.5, 'substeps': 20";
    /* The air's speed past the sheet falls as w / (1 + drag w t). */
    assert_at(after(30, format("%s, 'wind': [0, 0, 4]", loose))->positions[12], 0, 0,
              4 - log(3) / 0.5, 0.01);
    assert_at(after(10, format("%s, 'wind': [2, 0, 0]", loose))->positions[12], 0, 0, 0, 0.005);
    assert_at(after(30, format("%s, 'wind': [4, 0, 0], 'skin_drag': 0.5", loose))->positions[12],
              4 - log(3) / 0.5, 0, 0, 0.01);
}

/* A strip that is clamped at one end, and droops under its weight. */
static const struct pt_vec3 *strip(const char *stiffness)
{
    return after(60, format("'resolution': [10, 4], 'extent': [0.9, 0.3], 'wind': 0, 'damping': 8, "
                            "'substeps': 20, %s,"
                            "'anchors': [{'from': [0, 0], 'to': [0, 1]}, {'from': [0.1, 0], 'to': "
                            "[0.1, 1]}]",
                            stiffness))
        ->positions;
}

TEST(bend_and_shear_each_bear_a_load)
{
    assert_between(strip("'rotation': [-90, 0, 0], 'bend': 0")[9].y, -0.81, -0.75);
    assert_between(strip("'rotation': [-90, 0, 0], 'bend': 1")[9].y, -0.2, 0);
    /* Upright, its cells collapse unless their diagonals hold. */
    const struct pt_vec3 *loose = strip("'bend': 0, 'shear': 0"),
                         *firm = strip("'bend': 0, 'shear': 1");
    assert_near(pt_length(pt_sub(loose[15], loose[6])), 0.2, 0.01);
    assert_near(pt_length(pt_sub(firm[15], firm[6])), 0.1 * sqrt(2), 0.002);
}

TEST(no_node_is_ever_inside_a_collider)
{
    struct pt_graph *graph = start_node(
        "", obstacle_nodes, "cloth",
        format("%s, 'anchors': [], 'resolution': 24, 'extent': 3,"
               "'position': [0, 1, 0], 'rotation': [-90, 0, 0], 'drag': 0.1, 'substeps': 8",
               obstacles));
    unsigned touched = 0;
    for (int step = 0; step < 40; step++, step_graph(graph, 1)) {
        const struct pt_mesh *mesh = mesh_of(graph);
        for (uint32_t i = 0; i < mesh->vertex_count; i++)
            assert_between(obstacle_clearance(mesh->positions[i], 0.012, &touched), 0, 1.01);
    }
    assert_int_equal(touched, ALL_OBSTACLES);
}

static bool bake_cloth(const char *parameters)
{
    return bake_preset(
        format("{'steps': 1e6, 'nodes': {'it': {'type': 'cloth', 'resolution': 8, %s}},"
               "'outputs': [{'from': 'it', 'path': 'a.obj'}]}",
               parameters));
}

TEST(torn_cloth_names_its_step_and_cause)
{
    assert_refused(
        bake_cloth("'anchors': [{'from': [0, 1]}, {'from': [1, 1], 'shift': [1e4, 0, 0]}]"),
        "step 1; its \"anchors\" tear it");
    assert_refused(bake_cloth("'anchors': [], 'wind': 1e5, 'substeps': 1"), "lower \"wind\"");
    assert_false(file_exists("a.obj"));
    assert_refused(bake_cloth("'anchors': false"), "for none, write []");
}

RUN_TESTS(CASE(the_sheet_starts_flat_with_uvs_and_normals),
          CASE(loose_cloth_falls_freely_wherever_it_is),
          CASE(hanging_cloth_stretches_under_three_percent_at_the_defaults),
          CASE(anchors_shift_and_sway), CASE(wind_acts_along_the_normal),
          CASE(bend_and_shear_each_bear_a_load), CASE(no_node_is_ever_inside_a_collider),
          CASE(torn_cloth_names_its_step_and_cause))
