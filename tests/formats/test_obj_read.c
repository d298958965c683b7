#include "geometry/mesh_checks.h"

#define SQUARE "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"

static char said[1024];

static void remember(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    (void)context, (void)level;
    snprintf(said, sizeof said, "%d: %s", place.line, message);
}

static struct pt_mesh read_obj(const char *text)
{
    write_text("mesh.OBJ", text);
    said[0] = 0;
    struct pt_monitor monitor = {.say = remember};
    return read_sound_mesh("mesh.OBJ", &(struct pt_read_options){.monitor = &monitor});
}

TEST(every_spelling_of_a_square_is_the_same)
{
    const char *texts[] = {
        SQUARE "f 1 2 3 4",
        SQUARE "f -4 -3 -2 -1\nv 9 9 9\n",
        "f 1 2 3 4\n" SQUARE,
        SQUARE "f 1 2 \\\n 3\\ \n4 # a comment\n",
        SQUARE "vn 0 0 7\nf 1//1 2//1 3//-1 4//1\n",
        SQUARE "vn -1.#IND00 nan 0\nvn 0 0 0\nf 1//1 2//2 3// 4/\n",
        "# C:\\models\\\nmtllib missing.mtl\n" SQUARE "l 1 \\\n2\np 1\ng\nf 1 2 3 4\n",
        "\xef\xbb\xbfv 0 0 0 1\r\n\tv\t+1.  0 -0\r\n\r\nV 1e0 .1E+1 0\r\nv 0 1 0\r\nf 1 2 3 4 \r\n",
    };
    for (size_t i = 0; i < PT_COUNT(texts); i++) {
        struct pt_mesh mesh = read_obj(texts[i]);
        assert_int_equal(mesh.triangle_count, 2);
        assert_int_equal(mesh.vertex_count, 4);
        assert_near(surface_area(&mesh), 1, 0);
        assert_vector(mesh.normals[0], 0, 0, 1);
        assert_true(!mesh.uvs && !mesh.colors && !said[0]);
    }
}

TEST(uv_seams_split_vertices_and_missing_uvs_are_counted)
{
    struct pt_mesh mesh = read_obj(SQUARE "vt 0 0\nvt 1 0 0\nvt 1 0.25\nf 1/1 2/2 3/3\nf 1 3 4\n");
    assert_int_equal(mesh.vertex_count, 6);
    assert_int_equal(mesh.triangles_without_uvs, 1);
    assert_near(mesh.uvs[mesh.indices[2]].y, 0.25, 0);
}

TEST(a_concave_face_keeps_its_area)
{
    struct pt_mesh mesh = read_obj("v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nf 1 2 3 4\n");
    assert_near(surface_area(&mesh), 4, 1e-6);
}

TEST(colours_are_srgb_to_1_or_255)
{
    struct pt_mesh mesh = read_obj("v 0 0 0\nv 1 0 0 1 0.5 0\nv 0 1 0\nf 1 2 3\n");
    assert_vector(mesh.colors[0], 1, 1, 1);
    assert_vector(mesh.colors[1], 1, 0.214041, 0);
    mesh = read_obj("v 0 0 0 255 127.5 0\nv 1 0 0 0 0 0\nv 0 1 0 0 0 0\nf 1 2 3\n");
    assert_vector(mesh.colors[0], 1, 0.214041, 0);
    assert_near(mesh.colors[0].w, 1, 0);
}

TEST(smoothing_groups_overrule_the_crease_angle)
{
    const struct {
        const char *first, *second;
        uint32_t vertices;
    } cases[] = {{"1", "1", 4}, {"1", "2", 6}, {"off", "0", 6}, {"1", "off", 6}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        const char *text =
            format("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\ns %s\nf 1 2 3\ns %s\nf 1 3 4",
                   cases[i].first, cases[i].second);
        assert_int_equal(read_obj(text).vertex_count, cases[i].vertices);
    }
    assert_int_equal(
        read_obj("v 0 0 0\nv 1 0 0\nv 0 1 0\nv -1 0 0.1\ns off\nf 1 2 3\nf 1 3 4").vertex_count, 4);
}

TEST(objects_are_parts_and_can_be_chosen)
{
    struct pt_mesh mesh = read_obj(SQUARE "o old chair\nusemtl Material #25\nf 1 2 3\ng leg[1]\n"
                                          "f 1 3 4\no table\nusemtl oak\nf 1 2 3 4\n");
    assert_int_equal(mesh.part_count, 3);
    assert_string_equal(mesh.parts[0].name, "old chair");
    assert_string_equal(material_of(mesh.parts[1]), "Material #25");
    assert_string_equal(material_of(mesh.parts[2]), "oak");
    const char *name = "*chair";
    struct pt_read_options options = {.objects = &name, .object_count = 1};
    assert_int_equal(read_sound_mesh("mesh.OBJ", &options).part_count, 2);
    name = "leg[1]";
    assert_int_equal(read_sound_mesh("mesh.OBJ", &options).vertex_count, 3);
    name = "tabel";
    assert_refused(read_mesh("mesh.OBJ", &options, &mesh), "mean \"table\"");
    options = (struct pt_read_options){.uv_set = 1};
    assert_refused(read_mesh("mesh.OBJ", &options, &mesh), "no UV set 1");
}

TEST(a_distant_mesh_keeps_its_precision)
{
    struct pt_mesh mesh =
        read_obj("v 100000.0001 0 -7e6\nv 100000.0011 0 -7e6\nv 100000.0001 0.001 -7e6\nf 1 2 3\n");
    assert_near(surface_area(&mesh), 5e-7, 1e-12);
    assert_near(mesh.origin[0] + mesh.positions[0].x, 100000.0001, 1e-9);
    assert_near(mesh.origin[2] + mesh.positions[0].z, -7e6, 1e-8);
}

TEST(what_is_passed_over_is_said)
{
    assert_int_equal(read_obj(SQUARE "f 1 1 2\nf 1 2\nf 1 2 3\n").triangle_count, 1);
    read_obj(SQUARE "cstype bezier\nf 1 2 3\n");
    assert_contains(said, "5: ignored \"cstype\"");
}

TEST(bad_files_are_refused_with_their_line)
{
    const struct {
        const char *text;
        int line;
        const char *message;
    } cases[] = {
        {"", 0, "empty"},
        {SQUARE "l 1 2\n", 0, "no faces"},
        {SQUARE "f 1 1 1\n", 0, "zero area"},
        {SQUARE "f 1 \\\n2 3\nf 1 2 5\n", 7, "uses vertex 5, but the file has 4"},
        {SQUARE "f 1/1 2/1 3/1\n", 5, "uses UV 1, but the file has 0"},
        {SQUARE "f 1//1 2//1 3//1\n", 5, "uses normal 1"},
        {SQUARE "f 0 1 2\n", 5, "counts from 1"},
        {SQUARE "f 1 2 -5\n", 5, "only 4 come before"},
        {SQUARE "f 1 2 18446744073709551617\n", 5, "cannot exist"},
        {SQUARE "f 1 2 3.5\n", 5, "not a face's corner"},
        {SQUARE "f 1 2", 5, "three corners"},
        {SQUARE "v 1 nan 0\n", 5, "NaN"},
        {SQUARE "vt 1.#QNAN 0\n", 5, "NaN"},
        {"v 1e39 0 0\n", 1, "infinite"},
        {"\nv 0,5 1,0 2,0\n", 2, "decimal comma"},
        {"v 1 2\n3\n", 1, "has 2 numbers"},
        {"<html>\n", 1, "no OBJ statement"},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++)
        assert_mesh_refused("bad.obj", cases[i].text, cases[i].line, cases[i].message);
    struct pt_mesh mesh;
    assert_refused(read_mesh("a.blend", NULL, &mesh), ".obj");
}

TEST(public_meshes_have_their_known_triangle_counts)
{
    const struct {
        const char *name;
        uint32_t triangles;
    } cases[] = {{"gazebo", 730}, {"spot", 5856}, {"bob_tri", 10688}, {"viking_room", 3828}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct pt_mesh mesh;
        const char *path = data_path(format("meshes/%s.obj", cases[i].name));
        assert_ok(read_mesh(path, NULL, &mesh));
        assert_int_equal(mesh.triangle_count, cases[i].triangles);
    }
}

RUN_TESTS(CASE(every_spelling_of_a_square_is_the_same),
          CASE(uv_seams_split_vertices_and_missing_uvs_are_counted),
          CASE(a_concave_face_keeps_its_area), CASE(colours_are_srgb_to_1_or_255),
          CASE(smoothing_groups_overrule_the_crease_angle),
          CASE(objects_are_parts_and_can_be_chosen), CASE(a_distant_mesh_keeps_its_precision),
          CASE(what_is_passed_over_is_said), CASE(bad_files_are_refused_with_their_line),
          CASE(public_meshes_have_their_known_triangle_counts))
