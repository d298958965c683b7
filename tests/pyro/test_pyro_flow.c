/* The simulation, against what physics says. The grid is 2 high, so with 32 cells one is 1/16. */
#include "pyro/fixtures.h"
#include "support/loop.h"

#define PUFF "'fuel': 0, 'temperature': 0, 'smoke': 1, 'patchiness': 0, 'duration': 0.01"
#define PLUME                                                                                \
    "'emitters': {'radius': 0.2, 'fuel': 0, 'temperature': 1, 'smoke': 1}, 'cooling': 0.5, " \
    "'smoke_fade': 0"

/* The mean outflow of the fluid cells, over the mean flow through their faces. */
static double divergence_of(const struct pt_graph *graph)
{
    const struct pt_pyro *pyro = pyro_of(graph);
    const struct cells faces = cells_of(pyro->grids[0], pyro->state.faces),
                       middles = cells_of(pyro->grids[0], pyro->state.velocity);
    const int *n = pyro->resolution;
    double outflow = 0, flow = 0;
    for (int i = 0; i < n[0] * n[1] * n[2]; i++) {
        const int x = i % n[0], y = i / n[0] % n[1], z = i / n[0] / n[1];
        const float *own = cell_at(faces, x, y, z), fluid = cell_at(middles, x, y, z)[3];
        outflow += fluid * fabsf(cell_at(faces, x + 1, y, z)[0] + cell_at(faces, x, y + 1, z)[1] +
                                 cell_at(faces, x, y, z + 1)[2] - own[0] - own[1] - own[2]);
        flow += fluid * (fabsf(own[0]) + fabsf(own[1]) + fabsf(own[2]));
    }
    return outflow / flow;
}

TEST(projection_removes_the_divergence)
{
    static const char *const grids[] = {
        "'resolution': 32",
        "'resolution': [27, 45, 19], 'ground': true, 'colliders': {'shape': 'box', 'position': [0, "
        "0.9, 0], 'extent': [0.5, 0.1, 0.3]}",
        "'resolution': 24, 'ground': true, 'walls': true, 'ceiling': true"};
    for (size_t i = 0; i < 2 * PT_COUNT(grids); i++) {
        struct pt_graph *graph =
            start_pyro("'size': 8", "",
                       format("%s, 'cycles': %d, 'camera': {'target': 0, 'span': 1}, " PLUME,
                              grids[i / 2], i % 2 ? 8 : 1));
        step_graph(graph, 25);
        assert_between(divergence_of(graph), 0, i % 2 ? 2e-5 : 0.01);
    }
}

TEST(smoke_is_conserved_in_a_closed_box)
{
    struct pt_graph *graph =
        start_pyro("'size': 8", "",
                   "'resolution': 32, 'upres': 2, 'ground': true, 'walls': true, 'ceiling': true, "
                   "'smoke_fade': 0, 'cooling': 0.5, 'buoyancy': 1,"
                   "'emitters': {'radius': 0.35, 'position': [0, 0.5, 0], 'fuel': 0, "
                   "'temperature': 1, 'smoke': 1, 'duration': 0.01}");
    double before[3], after[3];
    step_graph(graph, 1);
    const double smoke = smoke_in(gas_of(graph), before);
    step_graph(graph, 75);
    assert_near(smoke_in(gas_of(graph), after) / smoke, 1, 0.01);
    assert_between(after[1], before[1] + 12, 64);
}

TEST(wind_carries_a_puff_at_its_speed_and_keeps_it_sharp)
{
    struct pt_graph *graph =
        start_pyro("'size': 8", "",
                   "'resolution': [64, 32, 32], 'wind': [1.1, 0, 0], " CALM
                   ", 'emitters': {'position': [-1.2, 1, 0], 'radius': 0.25, " PUFF "}");
    double before[3], after[3];
    step_graph(graph, 1);
    const double smoke = smoke_in(gas_of(graph), before);
    assert_near(smoke / (4.0 / 3 * PT_PI * 64), 1, 0.04);
    step_graph(graph, 30);
    assert_near(smoke_in(gas_of(graph), after) / smoke, 1, 0.01);
    assert_near(after[0] - before[0], 1.1 * 32, 1);
    assert_between(cell_at(gas_of(graph), (int)after[0], 16, 16)[0], 0.95, 1);
}

TEST(expansion_adds_its_volume)
{
    struct pt_graph *graph =
        start_pyro("'size': 8", "",
                   "'resolution': 48, 'drag': 0, 'cycles': 3, " CALM
                   ", 'emitters': {'position': [0, 1, 0], 'radius': 0.25, 'fuel': 0, "
                   "'temperature': 0, 'smoke': 1, 'patchiness': 0, 'expansion': 3}");
    step_graph(graph, 31);
    assert_near(smoke_in(gas_of(graph), NULL) / (4.0 / 3 * PT_PI * 216), 1 + 3, 0.2);
}

TEST(fuel_burns_into_its_heat_and_soot)
{
    struct pt_graph *graph = start_pyro(
        "'size': 8", "",
        "'resolution': 16, 'expansion': 0, 'burn_rate': 2, 'heat': 3, 'soot': 0.5, " CALM
        ", 'emitters': {'position': [0, 1, 0], 'radius': 0.5, 'patchiness': 0, 'duration': 0.01}");
    step_graph(graph, 1 + 6);
    const float *gas = cell_at(gas_of(graph), 8, 8, 8);
    for (int c = 0; c < 4; c++)
        assert_near(gas[c], ((double[]){0.2, 0.5 + 1.2, 0.6, 0.6})[c], 1e-4);
}

static double smoke_above(struct cells gas, int layer)
{
    double sum = 0;
    for (int i = layer * 32 * 32; i < 32 * 32 * 32; i++)
        sum += cell_at(gas, i % 32, i / 32 / 32, i / 32 % 32)[0];
    return sum;
}

TEST(nothing_flows_through_a_collider)
{
    write_text("sheet.obj", "v -2 1.02 -2\nv 2 1.02 -2\nv 2 1.02 2\nv -2 1.02 2\nf 1 2 3 4\n");
    static const char *const lids[] = {
        "{'shape': 'box', 'position': [0, 1.02, 0], 'extent': [4, 0.01, 4]}",
        "{'shape': 'mesh', 'mesh': 'sheet'}", "[]"};
    for (int i = 0; i < 3; i++) {
        struct pt_graph *graph =
            start_pyro("'size': 8", "'sheet': {'type': 'mesh', 'path': 'sheet.obj'},",
                       format("'resolution': 32, 'colliders': %s, " PLUME, lids[i]));
        step_graph(graph, 45);
        assert_between(smoke_above(gas_of(graph), 18) / smoke_in(gas_of(graph), NULL),
                       i < 2 ? 0 : 0.3, i < 2 ? 1e-6 : 1);
    }
}

TEST(a_moving_collider_pushes_the_gas)
{
    struct pt_graph *graph = start_pyro(
        "'size': 8", "",
        "'resolution': 32, " CALM ", 'emitters': {'position': [0, 1, 0], 'radius': 0.15, " PUFF "},"
        "'colliders': {'shape': 'box', 'extent': [0.2, 0.9, 0.9], 'position': {'keys': [[0, [-0.5, "
        "1, 0]], [1, [0.2, 1, 0]]]}}");
    double centre[3];
    step_graph(graph, 30);
    assert_between(smoke_in(gas_of(graph), centre), 20, 90);
    assert_between(centre[0], 16 + 16 * 0.3, 32);
}

TEST(meshes_and_particles_give_off_gas_where_they_are)
{
    write_text("box.obj",
               "v 0 1 0\nv .5 1 0\nv .5 1.5 0\nv 0 1.5 0\nv 0 1 .5\nv .5 1 .5\nv .5 1.5 .5\nv 0 "
               "1.5 .5\nf 1 2 3 4\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
    double centre[3];
    struct pt_graph *graph =
        start_pyro("'size': 8", "'box': {'type': 'mesh', 'path': 'box.obj'},",
                   "'resolution': 32, " CALM
                   ", 'emitters': {'mesh': 'box', 'position': [-0.25, 0, 0], " PUFF "}");
    step_graph(graph, 1);
    assert_between(smoke_in(gas_of(graph), centre), 8 * 8 * 8, 10.3 * 10.3 * 10.3);
    assert_near(hypot(centre[0] - 16, hypot(centre[1] - 20, centre[2] - 20)), 0, 0.2);
    graph = start_pyro("'size': 8",
                       "'dots': {'type': 'particles', 'gravity': 0, 'emitters': {'count': 1, "
                       "'position': [0.5, 0.5, -0.25], 'extent': 0, 'velocity': 0, 'scatter': 0}},",
                       "'resolution': 32, 'upres': 2, " CALM
                       ", 'emitters': {'particles': 'dots', 'radius': 0.125, " PUFF "}");
    step_graph(graph, 1);
    assert_near(smoke_in(gas_of(graph), centre) / (4.0 / 3 * PT_PI * 64), 1, 0.05);
    assert_near(hypot(centre[0] - 48, hypot(centre[1] - 16, centre[2] - 24)), 0, 0.2);
}

TEST(it_is_stable_at_any_frame_rate)
{
    for (int i = 0; i < 2; i++) {
        struct pt_graph *graph =
            start_pyro("'size': 8, 'fps': 1", "",
                       i ? "'resolution': 16, 'substeps': 1, 'vorticity': 1" : "'resolution': 16");
        step_graph(graph, 12);
        const struct picture velocity = texture_picture(pyro_of(graph)->state.velocity);
        assert_between(
            largest_difference(velocity, new_picture(velocity.width, velocity.height, 4)), 1,
            3 * 1.5 * 16);
    }
}

TEST(empty_space_is_left_alone_and_upres_changes_no_motion)
{
    struct picture velocities[2];
    for (int i = 0; i < 2; i++) {
        struct pt_graph *graph =
            start_pyro("'size': 8", "",
                       format("'resolution': 64, 'upres': %d, 'emitters': {'radius': 0.1}", i + 1));
        step_graph(graph, 4);
        velocities[i] = texture_picture(pyro_of(graph)->state.velocity);
    }
    assert_between(mean_of(velocities[0], 3), 0.01, 0.2);
    assert_near(largest_difference(velocities[0], velocities[1]), 0, 0);
}

TEST(a_loop_comes_back_to_its_first_frame)
{
    assert_ok(bake_preset(
        "{'size': 32, 'frames': 24, 'loop': true, 'nodes': {'gas': {'type': 'pyro', 'resolution': "
        "24, 'upres': 2}}, 'outputs': [{'from': 'gas', 'path': 'f{frame}.png'}]}"));
    double changes[3]; /* a fire puffs, so the seam is set beside its neighbours */
    for (int i = 0; i < 3; i++)
        changes[i] =
            rms_difference(premultiplied(load_picture(format("f%04d.png", (22 + i) % 24))),
                           premultiplied(load_picture(format("f%04d.png", (23 + i) % 24))));
    assert_near(2 * changes[1] / (changes[0] + changes[2]), 1, 0.15);
    assert_between(measure_loop("f", 24).contrast, 0.8, 1);
}

TEST(a_grid_that_cannot_fit_is_refused)
{
    write_preset("big.json", "{'steps': 1, 'nodes': {'gas': {'type': 'pyro', 'resolution': 256}}, "
                             "'outputs': [{'from': 'gas.volume', 'path': 'a.vdb'}]}");
    assert_int_equal(shell("$PROCTEX check big.json --max-memory 3G").status, 0);
    assert_contains(shell("$PROCTEX bake big.json --max-memory 1G").errors, "of it for \"gas\"");
    assert_contains(shell("$PROCTEX bake big.json --set gas.upres=4").errors,
                    "1024 x 1024 x 1024 cells is past the limit");
}

RUN_TESTS(CASE(projection_removes_the_divergence), CASE(smoke_is_conserved_in_a_closed_box),
          CASE(wind_carries_a_puff_at_its_speed_and_keeps_it_sharp),
          CASE(expansion_adds_its_volume), CASE(fuel_burns_into_its_heat_and_soot),
          CASE(nothing_flows_through_a_collider), CASE(a_moving_collider_pushes_the_gas),
          CASE(meshes_and_particles_give_off_gas_where_they_are),
          CASE(it_is_stable_at_any_frame_rate),
          CASE(empty_space_is_left_alone_and_upres_changes_no_motion),
          CASE(a_loop_comes_back_to_its_first_frame), CASE(a_grid_that_cannot_fit_is_refused))
