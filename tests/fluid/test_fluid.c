/* The fluid node and its presets. They share one program, since compiling is most of the cost. */
#include "base/vector.h"
#include "nodes/fluid/fluid.h"
#include "support/bake.h"
#include "support/loop.h"

enum { RED, GREEN, BLUE, ALPHA };

/* Nothing acts on the gas but what a test adds. */
#define CALM                                                                            \
    "'type': 'fluid', 'layers': 1, 'resolution': 24, 'turbulence': 0, 'vorticity': 0, " \
    "'diffusion': 0, 'margin': 0, 'cooling': 0, 'smoke_fade': 0, 'expansion': 0, "
#define STILL CALM "'updraft': 0, 'buoyancy': 0, "
#define PUFF "'fuel': 0, 'patchiness': 0, 'duration': 0.03, "

static struct pt_graph *run_fluid(const char *settings, const char *params, int steps)
{
    struct pt_graph *graph = start_graph(format("%s, 'nodes': {'f': {%s}}", settings, params));
    step_graph(graph, steps);
    return graph;
}

struct blob {
    double amount, x, y, peak;
};

static struct blob blob_of(struct picture picture, int channel)
{
    struct blob blob = {0};
    for (int y = 0; y < picture.height; y++) {
        for (int x = 0; x < picture.width; x++) {
            double value = pixel(picture, x, y)[channel];
            blob = (struct blob){blob.amount + value, blob.x + value * (x + 0.5),
                                 blob.y + value * (y + 0.5), fmax(blob.peak, value)};
        }
    }
    return (struct blob){blob.amount, blob.x / blob.amount, blob.y / blob.amount, blob.peak};
}

static struct blob smoke_of(struct pt_graph *graph)
{
    return blob_of(picture_of(graph, "f.density"), RED);
}

TEST(wind_carries_smoke_without_blurring_it)
{
    struct pt_graph *graph = run_fluid(
        "'size': [96, 48]",
        STILL "'wind': 0.9, 'drag': 100, 'emitters': {" PUFF
              "'temperature': 0, 'smoke': 1, 'position': [0.2, 0.5], 'radius': 0.15, 'start': 0.1}",
        4);
    struct blob before = smoke_of(graph);
    step_graph(graph, 30);
    struct blob after = smoke_of(graph);
    assert_near(after.x - before.x, 0.9 * 48, 0.5);
    assert_near(after.y, 24, 0.05);
    assert_near(after.amount / before.amount, 1, 0.03);
    /* Bilinear steps would spread it by a variance of 30 x 0.44 x 0.56, and leave under 0.85. */
    assert_between(after.peak / before.peak, 0.95, 1);
    const float *motion = pixel(picture_of(graph, "f.motion"), 48, 24);
    assert_near(motion[0], 0.9 / 30 / 2, 1e-5);
    assert_near(motion[1], 0, 1e-5);
}

TEST(heat_rises_and_heavy_smoke_sinks)
{
    static const char params[] =
        CALM "'updraft': 0, 'buoyancy': 2, 'smoke_weight': 2, 'emitters': {" PUFF
             "'position': 0.5, 'radius': 0.2, 'temperature': %d, 'smoke': 1}";
    assert_between(smoke_of(run_fluid("'size': 32", format(params, 2), 15)).y, 0, 15);
    assert_between(smoke_of(run_fluid("'size': 32", format(params, 0), 15)).y, 17, 32);
}

TEST(fuel_burns_into_its_heat_and_soot_only_once_lit)
{
    static const char params[] =
        STILL "'heat': 3, 'soot': 0.5, 'burn_rate': 20, 'emitters': {'fuel': 2, "
              "'radius': 50, 'patchiness': 0, 'duration': 0.01, 'temperature': %g}";
    double filled = 1 - exp(-60.0 / 30); /* of an emitter's values, in one step */
    struct pt_graph *lit = run_fluid("'size': 8", format(params, 0.5), 20);
    assert_near(mean_of(picture_of(lit, "f.temperature"), RED), filled * (0.5 + 2 * 3), 1e-3);
    assert_near(mean_of(picture_of(lit, "f.density"), RED), filled * 2 * 0.5, 1e-3);
    assert_near(smoke_of(run_fluid("'size': 8", format(params, 0.0), 20)).amount, 0, 0);
}

TEST(an_emitter_keeps_its_hours_and_blows)
{
    struct pt_graph *graph =
        run_fluid("'size': 32",
                  STILL "'emitters': [false, {'fuel': 0, 'smoke': 1, 'position': 0.5, 'radius': "
                        "0.15, 'velocity': [-0.6, 0.6], 'start': 0.2, 'duration': 0.2}]",
                  6);
    assert_near(smoke_of(graph).amount, 0, 0);
    step_graph(graph, 7);
    struct blob stopped = smoke_of(graph);
    step_graph(graph, 6);
    struct blob later = smoke_of(graph);
    assert_between(later.amount / stopped.amount, 0.85, 1.1);
    assert_between(later.x, 0, stopped.x - 0.5);
    assert_between(later.y, stopped.y + 0.5, 32);
}

/* Black soot at a temperature of 1, from edge to edge. */
#define SLAB                                                                           \
    STILL "'smoke_color': '#000', 'smoke': 100, 'hdr': true, 'emitters': {'fuel': 0, " \
          "'temperature': 1, 'smoke': 1, 'radius': 50, 'patchiness': 0}, "

TEST(the_glow_is_a_black_bodys)
{
    /* CIE illuminant A, at x = 0.4476 and y = 0.4074, in linear sRGB. */
    const float *lamp =
        pixel(picture_of(run_fluid("'size': 8", SLAB "'kelvin': 2856", 4), "f"), 4, 4);
    assert_near(lamp[GREEN] / lamp[RED], 0.448, 0.01);
    assert_near(lamp[BLUE] / lamp[RED], 0.126, 0.01);
    assert_between(lamp[RED], 2, INFINITY);
    const float *magic =
        pixel(picture_of(run_fluid("'size': 8", SLAB "'colors': ['#00f', '#00f']", 4), "f"), 4, 4);
    assert_true(magic[RED] == 0 && magic[BLUE] > 2);
}

static double divergence(const struct pt_texture *velocity)
{
    struct picture faces = new_picture(velocity->width, velocity->height, 2);
    assert_ok(pt_texture_read(velocity, faces.values, err));
    double sum = 0;
    for (int y = 0; y + 1 < faces.height; y++)
        for (int x = 0; x + 1 < faces.width; x++)
            sum += pow(pixel(faces, x + 1, y)[0] - pixel(faces, x, y)[0] +
                           pixel(faces, x, y + 1)[1] - pixel(faces, x, y)[1],
                       2);
    return sqrt(sum);
}

TEST(embers_burn_around_a_barrier_in_a_flow_without_divergence)
{
    struct picture embers = new_picture(48, 48, 1), shelf = new_picture(48, 48, 1);
    for (int i = 0; i < 16 * 4; i++)
        *pixel(embers, 16 + i % 16, 40 + i / 16) = *pixel(shelf, 16 + i % 16, 26 + i / 16) = 1;
    save_picture("embers.png", embers, 8);
    save_picture("shelf.png", shelf, 8);
    struct pt_graph *graph = start_graph("'size': 48, 'nodes': {'f': {" CALM
                                         "'embers': 'e', 'barrier': 's', 'ground': true}, "
                                         "'e': {'type': 'image', 'path': 'embers.png'}, 's': "
                                         "{'type': 'image', 'path': 'shelf.png'}}");
    const struct pt_fluid *fluid = graph->nodes[0].state;
    for (int i = 0; i < 30; i++) {
        step_graph(graph, 1);
        /* The back of the pair is what the projection was given. */
        assert_between(divergence(fluid->state.velocity.back) /
                           divergence(fluid->state.velocity.front),
                       100, INFINITY);
    }
    struct picture heat = picture_of(graph, "f.temperature"),
                   motion = picture_of(graph, "f.motion");
    assert_near(mean_of(crop(heat, 16, 26, 16, 4), RED), 0, 0);
    assert_between(mean_of(crop(heat, 16, 30, 16, 4), RED), 0.3, INFINITY);
    assert_between(mean_of(crop(heat, 0, 0, 48, 26), RED), 0.02, INFINITY);
    double beside = -pixel(motion, 12, 28)[1];
    assert_between(beside, 0.005, INFINITY);
    assert_near(pixel(motion, 24, 28)[1], 0, beside / 50);
}

TEST(motion_stays_within_its_reach)
{
    struct pt_graph *graph =
        run_fluid("'size': [16, 32]", "'type': 'fluid', 'buoyancy': 100, 'max_speed': 0.6", 10);
    struct picture motion = picture_of(graph, "f.motion");
    double fastest = 0;
    for (int i = 0; i < 16 * 32; i++)
        fastest = fmax(fastest, hypot((double)pixel(motion, i % 16, i / 16)[0],
                                      (double)pixel(motion, i % 16, i / 16)[1]));
    assert_near(value_of(graph, "f.motion").image.reach, 0.6 / 30 * 2, 1e-7);
    assert_between(fastest / (0.6 / 30 * 2), 0.99, 1.00001);
}

TEST(extreme_settings_stay_finite)
{
    const char *const sizes[] = {"'size': 1", "'size': [16384, 1]", "'size': 16, 'fps': 1"};
    for (size_t i = 0; i < PT_COUNT(sizes); i++) {
        struct pt_graph *graph = run_fluid(
            sizes[i],
            "'type': 'fluid', 'layers': 2, 'buoyancy': 100, 'vorticity': 2, 'turbulence': 10, "
            "'max_speed': 100, 'diffusion': 1, 'expansion': 100, 'heat': 100, 'billows': 1, "
            "'billow_radius': 0.5, 'drag': 0, 'emitters': {'fuel': 100, 'expansion': 1000}",
            8);
        struct picture color = picture_of(graph, "f"), motion = picture_of(graph, "f.motion");
        assert_between(mean_of(color, RED) + mean_of(color, ALPHA), 0, 2);
        assert_true(isfinite(mean_of(motion, RED)));
    }
}

TEST(bad_settings_are_refused)
{
    static const char preset[] = "{'nodes': {'f': {'type': 'fluid', %s}}, "
                                 "'outputs': [{'from': 'f', 'path': 'f.png'}]}";
    assert_refused(check_preset(format(preset, "'light_direction': 0")),
                   "\"light_direction\" is a direction");
    assert_refused(check_preset(format(preset, "'size': 8192")), "lower \"size\" or \"layers\"");
    assert_refused(check_preset(format(preset, "'emitters': [{'fule': 1}]")), "\"fuel\"");
}

/* Step `frames` of a loop is its frame 0 again, though the flow is chaotic. */
TEST(a_loop_comes_back_to_its_very_start)
{
    struct pt_graph *graph = start_graph(
        "'size': 24, 'steps': 50, 'frames': 16, 'loop': true, 'nodes': {'f': {'type': 'fluid', "
        "'layers': 2, 'vorticity': 0.5, 'billows': 0.5, 'soot': 1, 'emitters': [{}, "
        "{'position': 0.5, 'radius': 0.1, 'expansion': 20, 'start': 0.45, 'duration': 0.2}]}}");
    step_graph(graph, 50);
    struct picture color = picture_of(graph, "f"), motion = picture_of(graph, "f.motion");
    step_graph(graph, 8);
    assert_between(largest_difference(picture_of(graph, "f"), color), 0.3, INFINITY);
    step_graph(graph, 8);
    assert_near(largest_difference(picture_of(graph, "f"), color), 0, 0);
    assert_near(largest_difference(picture_of(graph, "f.motion"), motion), 0, 0);
}

/* A baked preset's sheet. */
struct sheet {
    struct picture image;
    int columns, width, height;
};

enum { FRAMES = 64 };

static struct sheet load_sheet(const char *path, int columns)
{
    struct picture image = load_picture(path);
    return (struct sheet){image, columns, image.width / columns, image.height * columns / FRAMES};
}

static struct picture cell_of(struct sheet sheet, int frame)
{
    return crop(sheet.image, frame % sheet.columns * sheet.width,
                frame / sheet.columns * sheet.height, sheet.width, sheet.height);
}

static float sample(struct picture picture, double x, double y, int channel)
{
    int left = (int)floor(x), top = (int)floor(y);
    double sum = 0;
    for (int row = top; row < top + 2; row++)
        for (int column = left; column < left + 2; column++)
            sum +=
                (1 - fabs(x - column)) * (1 - fabs(y - row)) * pixel(picture, column, row)[channel];
    return (float)sum;
}

/* As Unity's flipbook motion blend moves a frame on: green is up, and `scale` is in cell widths. */
static struct picture moved_on(struct picture frame, struct picture motion, double scale)
{
    struct picture moved = new_picture(frame.width, frame.height, frame.channels);
    for (int y = 0; y < frame.height; y++) {
        for (int x = 0; x < frame.width; x++) {
            double right = (2 * pixel(motion, x, y)[RED] - 1) * scale * frame.width;
            double up = (2 * pixel(motion, x, y)[GREEN] - 1) * scale * frame.width;
            for (int channel = 0; channel < frame.channels; channel++)
                pixel(moved, x, y)[channel] = sample(frame, x - right, y + up, channel);
        }
    }
    return moved;
}

/* The error in foretelling each next frame, with the vectors at `gain` times their stated scale. */
static double prediction_error(const char *name, int columns, double gain)
{
    struct sheet color = load_sheet(format("%s_sheet.png", name), columns);
    struct sheet motion = load_sheet(format("%s_motion.png", name), columns);
    color.image = premultiplied(color.image);
    const char *key = "\"motion_scale\":";
    const char *stated = strstr(read_file(format("%s_motion.json", name)).data, key);
    require(stated, "the sheet's JSON has no motion scale");
    double scale = gain * strtod(stated + strlen(key), NULL), sum = 0;
    for (int k = 0; k + 1 < FRAMES; k++)
        sum += rms_difference(moved_on(cell_of(color, k), cell_of(motion, k), scale),
                              cell_of(color, k + 1));
    return sum;
}

static void check_motion(const char *name, int columns, double at_most)
{
    double error = prediction_error(name, columns, 1);
    assert_between(error / prediction_error(name, columns, 0), 0, at_most);
    assert_between(error / prediction_error(name, columns, 0.5), 0, 1);
    assert_between(error / prediction_error(name, columns, 1.5), 0, 1);
}

static void check_edges_are_clear(struct sheet sheet)
{
    for (int y = 0; y < sheet.image.height; y++)
        for (int x = 0; x < sheet.image.width; x++)
            if ((x + 1) % sheet.width < 2 || (y + 1) % sheet.height < 2)
                assert_between(pixel(sheet.image, x, y)[ALPHA], 0, 0.005);
}

static void check_looping_sheet(const char *name, int columns)
{
    struct sheet sheet = load_sheet(format("%s_sheet.png", name), columns);
    for (int k = 0; k < FRAMES; k++)
        save_picture(format("cell%04d.png", k), cell_of(sheet, k), 8);
    struct loop_quality quality = measure_loop("cell", FRAMES);
    assert_between(quality.seam, 0.5, 1.25);
    assert_between(quality.contrast, 0.85, 1);
    assert_between(mean_of(sheet.image, ALPHA), 0.08, 0.5);
    check_edges_are_clear(sheet);
    check_motion(name, columns, 0.75);
}

TEST(campfire_loops_and_its_motion_foretells_the_next_frame)
{
    assert_ok(bake_named("campfire", "size=48", "flames.resolution=24", NULL));
    check_looping_sheet("campfire", 8);
}

TEST(torch_does_too_in_tall_cells)
{
    assert_ok(
        bake_named("torch", "size=[24,48]", "flame.resolution=24", "steps_per_frame=1", NULL));
    check_looping_sheet("torch", 16);
}

TEST(smoke_does_too_and_its_lighting_has_the_same_alpha)
{
    assert_ok(bake_named("smoke", "size=64", "plume.resolution=32", "steps=0", NULL));
    check_looping_sheet("smoke", 8);
    assert_between(
        correlation(load_picture("smoke_sheet.png"), load_picture("smoke_six_way_a.png"), ALPHA),
        0.9999, 1.0001);
}

TEST(explosion_flashes_darkens_and_clears)
{
    assert_ok(bake_named("explosion", "size=48", "blast.resolution=24", "steps_per_frame=1",
                         "steps=1", NULL));
    struct sheet sheet = load_sheet("explosion_sheet.png", 8);
    check_edges_are_clear(sheet);
    check_motion("explosion", 8, 0.9);
    sheet.image = premultiplied(sheet.image);
    assert_between(blob_of(cell_of(sheet, 2), BLUE).peak, 0.9, 1);
    assert_between(blob_of(cell_of(sheet, 48), RED).peak, 0, 0.5);
    assert_between(mean_of(cell_of(sheet, 40), ALPHA), 0.15, 0.6);
    assert_between(mean_of(cell_of(sheet, 63), ALPHA), 0, 0.005);
}

RUN_TESTS(CASE(wind_carries_smoke_without_blurring_it), CASE(heat_rises_and_heavy_smoke_sinks),
          CASE(fuel_burns_into_its_heat_and_soot_only_once_lit),
          CASE(an_emitter_keeps_its_hours_and_blows), CASE(the_glow_is_a_black_bodys),
          CASE(embers_burn_around_a_barrier_in_a_flow_without_divergence),
          CASE(motion_stays_within_its_reach), CASE(extreme_settings_stay_finite),
          CASE(bad_settings_are_refused), CASE(a_loop_comes_back_to_its_very_start),
          CASE(campfire_loops_and_its_motion_foretells_the_next_frame),
          CASE(torch_does_too_in_tall_cells),
          CASE(smoke_does_too_and_its_lighting_has_the_same_alpha),
          CASE(explosion_flashes_darkens_and_clears))
