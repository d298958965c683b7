/* Reversed faces, faulty normals, up axes, small gaps, and advice on interiors. */
#include "ao/scenes.h"
#include "gltf/stage.h"

static const char *const double_sided = ", 'double_sided': true";

static char *open_box(void)
{
    char *text = box(V(0, 0, 0), V(1, 1, 1), false);
    char *top = strstr(text, quad(V(0, 1, 0), V(0, 0, 1), V(1, 0, 0), WHOLE));
    require(top, "the box has no top");
    const size_t length = strlen(quad(V(0, 1, 0), V(0, 0, 1), V(1, 0, 0), WHOLE));
    return format("%.*s%s", (int)(top - text), text, top + length);
}

static double least_of(struct picture picture)
{
    double least = 1;
    for (int i = 0; i < picture.width * picture.height; i++)
        least = fmin(least, *pixel(picture, i % picture.width, i / picture.width));
    return least;
}

/* Nothing shades a convex thing, so any dark texel was baked from inside. */
static void assert_named_or_turned(const char *mesh, const char *message)
{
    assert_near(least_of(bake_ao(mesh, NULL, 32, "")), 0, 0.01);
    assert_contains(said(), message);
    assert_near(least_of(bake_ao(mesh, NULL, 32, double_sided)), 1, 0.01);
    assert_contains(said(), "baked from the side that can be seen");
    assert_null(strstr(said(), "warning"));
}

TEST(a_reversed_face_is_named_or_turned)
{
    assert_named_or_turned(
        format("o crate\n%s%s", open_box(), quad(V(0, 1, 0), V(1, 0, 0), V(0, 0, 1), WHOLE)),
        "cannot be seen: 2 in \"crate\"");
    /* One that shares no vertex with the rest. */
    assert_named_or_turned(
        format("%s%s", open_box(),
               quad(V(1e-5, 1, 1e-5), V(0.99998, 0, 0), V(0, 0, 0.99998), WHOLE)),
        "cannot be seen: 2 in the mesh");
    assert_named_or_turned(box(V(0, 0, 0), V(1, 1, 1), true),
                           "reversed faces close in an empty space");
}

TEST(a_double_sided_material_turns_them_by_itself)
{
    write_text("scene.obj", box(V(0, 0, 0), V(1, 1, 1), true));
    convert("scene.obj", "", "m", "'path': 'scene.glb', 'double_sided': true");
    BAKE_STAGE("size=32");
    assert_near(least_of(load_picture("ao.png")), 1, 0.01);
    assert_ok(bake_named("ao", "size=128", format("model.path=%s", data_path("assets/ferris.gltf")),
                         NULL));
    assert_contains(said(), "in \"Ferris_Wheel\"");
}

TEST(rooms_rugs_and_fins_are_not_reversed)
{
    const char *room = box(V(0, 0, 0), V(12, 4, 16), true),
               *crate = box(V(1, 0.01, 1), V(3, 2, 3), false);
    assert_near(mean_of(bake_ao(format("%s%s", room, crate), NULL, 48, double_sided), 0), 0, 1e-6);
    assert_contains(said(), "for an interior, set \"max_distance\"");
    const char *const scenes[] = {
        room,
        format("%s%s", crate, quad(V(1.5, 0.02, 1.5), V(0, 0, 1), V(1, 0, 0), WHOLE)),
        format("%s%s", floor_quad(), quad(V(0, 0, 1), V(1, 0, 0), V(0, 0.9, 0), WHOLE)),
        format("%s%s", floor_quad(), floor_quad()),
    };
    for (size_t i = 0; i < PT_COUNT(scenes); i++) {
        bake_ao(scenes[i], NULL, 32, ", 'max_distance': 1.5");
        assert_null(strstr(said(), "reversed"));
    }
}

TEST(a_closed_prop_is_not_called_an_interior)
{
    const char *chest = format("o chest\n%s%s", box(V(0, 0, 0), V(1, 0.6, 0.7), false),
                               box(V(0.05, 0.05, 0.05), V(0.95, 0.55, 0.65), true));
    assert_between(mean_of(bake_ao(chest, NULL, 64, ""), 0), 0.45, 0.7);
    assert_null(strstr(said(), "warning"));
    bake_ao(format("%s%s", box(V(0, 0, 0), V(10, 6, 7), false),
                   box(V(0.5, 0.5, 0.5), V(9.5, 5.5, 6.5), true)),
            NULL, 64, "");
    assert_contains(said(), "for an interior");
    assert_ok(
        bake_named("ao", "size=128", format("model.path=%s", data_path("assets/chest.glb")), NULL));
    assert_null(strstr(said(), "interior"));
    assert_contains(said(), "where objects cover each other");
}

TEST(normals_that_disagree_are_named_and_can_be_recomputed)
{
    write_text("a.obj",
               "o slab\nv 0 0 0\nv 0 0 1\nv 1 0 1\nv 1 0 0\nvn 0 -1 0\nf 1//1 2//1 3//1 4//1\n");
    assert_ok(bake_named("ao", "size=32", "model.path=a.obj", "ao.ground=true", NULL));
    assert_contains(
        said(),
        "normals disagree with their faces, which may then be baked from behind: 2 in \"slab\"");
    assert_ok(bake_named("ao", "size=32", "model.path=a.obj", "ao.ground=true",
                         "model.normals=recompute", NULL));
    assert_null(strstr(said(), "disagree"));
    assert_near(occlusion_at(read_document("ao.glb"), 0.5, 0, 0.5), 1, 0.005);
    assert_contains(read_file("ao.obj").data, "vn 0 1 0");
}

TEST(a_file_with_z_up_is_stood_on_its_base)
{
    write_text("a.obj", format("%s%s", box(V(10, 20, 5), V(11, 22, 8), false),
                               quad(V(13, 20, 5.5), V(1, 0, 0), V(0, 1, 0), WHOLE)));
    assert_ok(
        bake_named("ao", "size=64", "model.path=a.obj", "model.up=z", "ao.ground=true", NULL));
    assert_near(occlusion_at(read_document("ao.glb"), 10.5, 8, -21), 1, 0.005);
    assert_contains(read_file("ao.obj").data, "v 11 8 -22\n");
    WRITE_STAGE("", "", prop_node("floor", SQUARE, 0, 0, 0, ""));
    assert_near(occlusion_at(BAKE_STAGE("model.up=z"), 0, 0, 0), 1, 0.005);
    assert_contains(said(), "says which way is up");
}

TEST(a_small_gap_is_seen_on_a_huge_ground)
{
    for (int away = 0; away <= 1800; away += 1800) {
        const char *ground =
            quad(V(-2000, 0, 2000), V(4000, 0, 0), V(0, 0, -4000), (struct patch){0, 0, 0.4, 1});
        const char *under =
            quad(V(away, 0.02, away), V(0.2, 0, 0), V(0, 0, 0.2), (struct patch){0.6, 0, 0.4, 1});
        const struct picture map = bake_ao(format("%s%s", ground, under), NULL, 32, "");
        assert_near(sample_bilinear(map, 0.8, 0.5), 0, 0.001);
        assert_near(sample_bilinear(map, 0.1, 0.8), 1, 0.001);
    }
}

TEST(small_faces_keep_their_gradients)
{
    const char *boxes = quad(V(-1, 0, 9), V(10, 0, 0), V(0, 0, -10), WHOLE);
    for (int i = 0; i < 36; i++) {
        const int column = i % 6, row = i / 6;
        const struct pt_vec3 low = V(1.4 * column, 0.001, 1.4 * row);
        boxes = format("%s%s", boxes, box(low, pt_add(low, V(1, 0.7 + 0.1 * (i % 5), 1)), false));
    }
    const struct picture exact =
        bake_ao(boxes, NULL, 128, ", 'method': 'rays', 'denoise': false, 'samples': 1024");
    assert_between(rms_difference(bake_ao(boxes, NULL, 128, ""), exact), 0, 0.015);
}

RUN_TESTS(CASE(a_reversed_face_is_named_or_turned),
          CASE(a_double_sided_material_turns_them_by_itself),
          CASE(rooms_rugs_and_fins_are_not_reversed), CASE(a_closed_prop_is_not_called_an_interior),
          CASE(normals_that_disagree_are_named_and_can_be_recomputed),
          CASE(a_file_with_z_up_is_stood_on_its_base), CASE(a_small_gap_is_seen_on_a_huge_ground),
          CASE(small_faces_keep_their_gradients))
