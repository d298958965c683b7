#include "formats/gltf/write.h"
#include "formats/obj/write.h"
#include "formats/ply/write.h"
#include "geometry/mesh_checks.h"
#include "geometry/normals.h"

static FILE *create(const char *path)
{
    FILE *file = fopen(path, "wb");
    require(file, "cannot create %s", path);
    return file;
}

static const char *write_obj(const char *path, struct pt_mesh mesh, struct pt_obj_options options)
{
    FILE *file = create(path);
    assert_ok(pt_obj_write(file, &mesh, &options, err));
    fclose(file);
    return read_file(path).data;
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

/* A unit cube far away, in two parts, whose UVs are its x and a quarter of its y. */
static struct pt_mesh dressed_cube(void)
{
    static struct pt_mesh_part parts[] = {{"lid\nv 1 2 3", 0, 2, .material = 0},
                                          {"box", 2, 10, .material = 1}};
    struct pt_mesh cube = bare_cube(1);
    assert_ok(pt_mesh_add_normals(arena, &cube, (struct pt_smoothing){30, NULL}, &cube, err));
    cube.origin[0] = 100000;
    cube.parts = parts;
    cube.part_count = 2;
    cube.uvs = allocate(24, sizeof *cube.uvs);
    cube.uv_sets[0] = cube.uvs;
    cube.colors = allocate(24, sizeof *cube.colors);
    for (int i = 0; i < 24; i++) {
        cube.uvs[i] = (struct pt_vec2){cube.positions[i].x, cube.positions[i].y / 4};
        cube.colors[i] = (struct pt_vec4){0.2158605F, 1, 0, 1}; /* red is sRGB 128 */
    }
    return cube;
}

static void check_dressed_cube(const char *path)
{
    struct pt_mesh cube = read_sound_mesh(path, NULL);
    assert_near(enclosed_volume(&cube), 1, 1e-5);
    assert_int_equal(cube.vertex_count, 24);
    for (int i = 0; i < 24; i++) {
        assert_near(cube.uvs[i].x, cube.origin[0] + cube.positions[i].x - 100000, 0);
        assert_near(cube.uvs[i].y, cube.positions[i].y / 4, 0);
        assert_vector(cube.colors[i], 0.2158605, 1, 0);
    }
}

TEST(a_bare_triangle_is_plain_text)
{
    struct pt_mesh mesh = {.vertex_count = 3,
                           .triangle_count = 1,
                           .positions = (struct pt_vec3[]){{0, 0, 0}, {1.5F, 0, 0}, {0, -0.1F, 2}},
                           .indices = (uint32_t[]){0, 1, 2}};
    assert_string_equal(write_obj("a.obj", mesh,
                                  (struct pt_obj_options){.library = "a.mtl",
                                                          .materials = (const char *[]){"baked"}}),
                        "mtllib a.mtl\nv 0 0 0\nv 1.5 0 0\nv 0 -0.1 2\nusemtl baked\nf 1 2 3\n");
}

TEST(obj_shares_lines_and_keeps_names_harmless)
{
    struct pt_mesh cube = dressed_cube();
    const struct pt_obj_options options = {.library = "a.mtl",
                                           .materials = (const char *[]){"oak\\", "\xff"}};
    const char *text = write_obj("a.obj", cube, options);
    assert_int_equal(count_of(text, "\nv "), 8);
    assert_int_equal(count_of(text, "\nvt "), 4);
    assert_contains(text, "\ns 1\ng lid_v 1 2 3\nusemtl oak_\nf ");
    check_dressed_cube("a.obj");
    cube.uvs = NULL;
    cube.colors[0].x = 0;
    text = write_obj("a.obj", cube, options);
    assert_int_equal(count_of(text, "\nv "), 9);
}

TEST(a_large_obj_is_exact_with_any_pool)
{
    struct pt_mesh mesh = bare_spindle(35000, 0.3F);
    struct pt_pool *pool = pt_pool_create(arena, 3, err);
    assert_ok(pool);
    write_obj("alone.obj", mesh, (struct pt_obj_options){0});
    write_obj("pool.obj", mesh, (struct pt_obj_options){.pool = pool});
    assert_true(same_bytes("alone.obj", "pool.obj"));
    struct pt_mesh again = read_sound_mesh("pool.obj", NULL);
    assert_int_equal(again.triangle_count, mesh.triangle_count);
    for (uint32_t i = 0; i < 3 * mesh.triangle_count; i++) {
        struct pt_vec3 a = mesh.positions[mesh.indices[i]], b = again.positions[again.indices[i]];
        require(a.x == b.x && a.y == b.y && a.z == b.z, "corner %u moved", i);
    }
}

TEST(mtl_names_its_maps)
{
    FILE *file = create("a.mtl");
    const struct pt_material plain = pt_material_plain(NULL);
    const struct pt_mtl mtl = {"baked", &plain, .occlusion_map = "my ao.png",
                               .normal_map = "n.png"};
    assert_ok(pt_mtl_write(file, &mtl, err));
    fclose(file);
    const char *text = read_file("a.mtl").data;
    assert_contains(text, "newmtl baked\n");
    assert_contains(text, "map_Kd my ao.png\n");
    assert_contains(text, "map_Bump -bm 1 n.png\n");
}

static bool write_glb(FILE *file, struct pt_mesh mesh)
{
    struct pt_lone_scene lone;
    mesh.parts = NULL;
    mesh.part_count = 0;
    return pt_gltf_write(file, pt_scene_of_mesh(&lone, &mesh), &(struct pt_gltf_options){0}, err);
}

TEST(glb_reads_back)
{
    FILE *file = create("a.glb");
    assert_ok(write_glb(file, dressed_cube()));
    fclose(file);
    check_dressed_cube("a.glb");
}

TEST(ply_reads_back_through_assimp)
{
#ifndef PT_HAVE_ASSIMP
    skip();
#endif
    struct pt_mesh cube = dressed_cube();
    FILE *file = create("a.ply");
    assert_ok(pt_ply_write(file, &cube, err));
    fclose(file);
    check_dressed_cube("a.ply");
}

TEST(failures_are_errors)
{
    struct pt_mesh cube = bare_cube(1);
    char room[32];
    FILE *full = fmemopen(room, sizeof room, "wb");
    require(full, "no stream");
    setvbuf(full, NULL, _IONBF, 0);
    assert_false(pt_obj_write(full, &cube, &(struct pt_obj_options){0}, err));
    assert_int_equal(err->status, PT_FAILED);
    assert_false(write_glb(full, cube));
    assert_false(pt_ply_write(full, &cube, err));
    fclose(full);
}

RUN_TESTS(CASE(a_bare_triangle_is_plain_text), CASE(obj_shares_lines_and_keeps_names_harmless),
          CASE(a_large_obj_is_exact_with_any_pool), CASE(mtl_names_its_maps), CASE(glb_reads_back),
          CASE(ply_reads_back_through_assimp), CASE(failures_are_errors))
