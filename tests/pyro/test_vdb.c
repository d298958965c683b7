/* OpenVDB reads back what we wrote. */
#include "pyro/fixtures.h"

/* Prints what the Python expression gives, with the file's grids in `g`, and at(name, x, y, z) for
 * a value at a place in its world. */
static const char *asked(const char *path, const char *expression)
{
    write_text("ask.py", format("import pyopenvdb\n"
                                "g = {grid.name: grid for grid in pyopenvdb.readAll('%s')[0]}\n"
                                "def at(name, *place):\n"
                                "    return "
                                "g[name].getConstAccessor().getValue(g[name].transform."
                                "worldToIndexCellCentered(place))\n"
                                "print(%s)\n",
                                path, expression));
    const struct outcome outcome = shell("/usr/bin/python3 ask.py");
    require(!outcome.status, "%s", outcome.errors);
    return outcome.output;
}

static double number_from(const char *path, const char *expression)
{
    return strtod(asked(path, expression), NULL);
}

#define GAS                                                                                \
    "'resolution': [21, 30, 70], 'upres': 2, 'position': [5, 0, 0], 'wind': [0, 0, 0.2], " \
    "'emitters': {'position': [5.1, 0.4, -1.9], 'smoke': 0.5}"

TEST(a_gas_comes_back_value_for_value)
{
    assert_ok(
        bake_preset("{'steps': 9, 'nodes': {'gas': {'type': 'pyro', " GAS
                    "}}, 'outputs': [{'from': 'gas.volume', 'path': 'z.vdb', 'bits': 32, "
                    "'threshold': 0, 'velocity': true},"
                    "{'from': 'gas.volume', 'path': 'y.vdb', 'up': 'y', 'velocity': true}]}"));
    struct pt_graph *graph = start_pyro("'size': 8", "", GAS);
    step_graph(graph, 9);
    const struct cells gas = gas_of(graph);
    double centre[3];
    const double smoke = smoke_in(gas, centre), cell = 1.0 / 30;
    const int at[] = {(int)centre[0], (int)centre[1], (int)centre[2]};
    const double x = 5 + (at[0] + 0.5 - 21) * cell, y = (at[1] + 0.5) * cell,
                 z = (at[2] + 0.5 - 70) * cell;
    assert_string_equal(asked("z.vdb", "*sorted(g), g['flame'].gridClass"),
                        "density flame temperature velocity fog volume\n");
    assert_near(number_from("z.vdb", "sum(v.value for v in g['density'].citerOnValues())") / smoke,
                1, 1e-6);
    assert_between(number_from("y.vdb", "g['density'].activeVoxelCount()"), 500,
                   0.05 * 42 * 60 * 140);
    for (int c = 0; c < 3; c++) {
        const char *name = (const char *[]){"density", "temperature", "flame"}[c];
        const double value = cell_at(gas, at[0], at[1], at[2])[c];
        assert_between(value, 0.01, 10);
        assert_near(number_from("z.vdb", format("at('%s', %g, %g, %g)", name, x, -z, y)), value,
                    1e-7);
        assert_near(number_from("y.vdb", format("at('%s', %g, %g, %g)", name, x, y, z)) / value, 1,
                    1e-3);
    }
    const float *velocity =
        cell_at(cells_of(pyro_of(graph)->grids[0], pyro_of(graph)->state.velocity), at[0] / 2,
                at[1] / 2, at[2] / 2);
    assert_near(number_from("z.vdb", format("at('velocity', %g, %g, %g)[2]", x, -z, y)),
                velocity[1] / 15, 1e-5);
    assert_near(number_from("y.vdb", format("at('velocity', %g, %g, %g)[2]", x, y, z)),
                velocity[2] / 15 + 0.4, 2e-3);
}

TEST(a_density_keeps_its_positive_part_and_its_place)
{
    assert_ok(
        bake_preset("{'nodes': {'d': {'type': 'density', 'resolution': [21, 41, 11], 'source': "
                    "'float density(vec3 p) { return p.x + 2. * p.y + 4. * p.z; }'},"
                    "'r': {'type': 'rock', 'resolution': 16}, 'none': {'type': 'density', "
                    "'resolution': 4, 'source': 'float density(vec3 p) { return -1.; }'}},"
                    "'outputs': [{'from': 'd', 'path': 'd.vdb', 'bits': 32}, {'from': 'r', 'path': "
                    "'r.vdb'}, {'from': 'none', 'path': 'none.vdb'}]}"));
    assert_near(number_from("d.vdb", "at('density', 0.3, -0.6, 0.25)"), 0.3 + 0.5 + 2.4, 1e-5);
    assert_near(number_from("d.vdb", "at('density', 0.3, 0.6, 0.25)"), 0, 0);
    assert_between(number_from("r.vdb", "g['density'].activeVoxelCount()"), 100, 4000);
    assert_near(number_from("none.vdb", "g['density'].activeVoxelCount()"), 0, 0);
    assert_refused(check_preset("{'nodes': {'r': {'type': 'rock'}}, 'outputs': [{'from': 'r', "
                                "'path': 'r.vdb', 'velocity': true}]}"),
                   "has no velocity");
}

TEST(other_nodes_get_the_smoke_as_a_volume)
{
    struct pt_graph *graph = start_pyro(
        "'size': 8", "'skin': {'type': 'isosurface', 'input': 'gas.volume'},",
        "'resolution': 32, " CALM ", 'emitters': {'position': [0.25, 1.25, -0.5], 'radius': 0.3, "
        "'smoke': 1, 'fuel': 0, 'patchiness': 0}");
    step_graph(graph, 1);
    const struct pt_vec3 centre = pt_box_centre(pt_mesh_bounds(mesh_at(graph, "skin")));
    assert_near(pt_length(pt_sub(centre, (struct pt_vec3){0.25F, 1.25F, -0.5F})), 0, 0.02);
}

RUN_TESTS(CASE(a_gas_comes_back_value_for_value),
          CASE(a_density_keeps_its_positive_part_and_its_place),
          CASE(other_nodes_get_the_smoke_as_a_volume))
