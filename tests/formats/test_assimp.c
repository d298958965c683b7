#include "base/pool.h"
#include "geometry/mesh_checks.h"

#ifdef PT_HAVE_ASSIMP

#define PLY_HEADER(format)                                                      \
    "ply\nformat " format " 1.0\nelement vertex 4\nproperty float x\nproperty " \
    "float y\nproperty float z\nelement face 1\nproperty list uchar int "       \
    "vertex_indices\nend_header\n"
#define PLY_DART PLY_HEADER("ascii") "0 0 0\n2 1 0\n4 0 0\n2 3 0\n"

TEST(text_ply_is_read_and_checked)
{
    write_text("a.PLY", PLY_DART "4 0 1 2 3");
    struct pt_mesh mesh = read_sound_mesh("a.PLY", NULL);
    assert_near(surface_area(&mesh), 4, 1e-6);
    assert_mesh_refused("a.ply", PLY_DART "3 0 1 4\n", 0, "uses vertex 4");
    assert_mesh_refused("a.ply", PLY_DART "4 0 1 2", 0, "cut short");
    assert_mesh_refused("a.ply", PLY_HEADER("ascii") "0,5 0 0\n", 10, "decimal comma");
    assert_mesh_refused("a.ply", "ply\nformat ascii 1.0\nelement vertex 4\n", 0, "end_header");
    assert_mesh_refused("a.ply", "ply\nelement\u00a0vertex 4\nend_header\n", 2, "plain spaces");
}

TEST(binary_ply_may_start_with_any_byte)
{
    static const char header[] = PLY_HEADER("binary_little_endian");
    float points[12] = {0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0};
    char file[sizeof header - 1 + sizeof points + 17];
    char *data = mempcpy(file, header, sizeof header - 1);
    char *face = mempcpy(data, points, sizeof points);
    *face = 4;
    memcpy(face + 1, (int32_t[]){0, 1, 2, 3}, 16);
    for (const char *first = "\n\r x"; *first; first++) {
        *data = *first;
        write_bytes("a.ply", file, sizeof file);
        struct pt_mesh mesh = read_sound_mesh("a.ply", NULL);
        assert_near(surface_area(&mesh), 4, 1e-6);
    }
    struct pt_mesh mesh;
    write_bytes("a.ply", file, sizeof file - 1);
    assert_refused(read_mesh("a.ply", NULL, &mesh), "cut short");
}

TEST(stl_is_joined_and_smoothed)
{
    write_text("a.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n"
                        "vertex 0 1 0\nendloop\nendfacet\nfacet normal 0 0 0\nouter loop\n"
                        "vertex 0 0 0\nvertex 0 1 0\nvertex -1 0 0.1\nendloop\nendfacet\n"
                        "endsolid a\n");
    struct pt_mesh mesh = read_sound_mesh("a.stl", NULL);
    assert_int_equal(mesh.vertex_count, 4);
    assert_null(mesh.uvs);
    struct pt_file text = read_file("a.stl");
    unsigned char *wide = allocate(text.size + 1, 2);
    wide[0] = 0xff;
    wide[1] = 0xfe;
    for (size_t i = 0; i < text.size; i++)
        wide[2 + 2 * i] = text.data[i];
    write_bytes("a.stl", wide, 2 * (text.size + 1));
    assert_int_equal(read_sound_mesh("a.stl", NULL).vertex_count, 4);
}

TEST(fbx_is_turned_upright_and_scaled_to_metres)
{
    write_text("a.fbx", "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
                        "GlobalSettings: {\nProperties70: {\n"
                        "P: \"UpAxis\", \"int\", \"Integer\", \"\",2\n"
                        "P: \"FrontAxis\", \"int\", \"Integer\", \"\",1\n"
                        "P: \"FrontAxisSign\", \"int\", \"Integer\", \"\",-1\n"
                        "P: \"UnitScaleFactor\", \"double\", \"Number\", \"\",10\n}\n}\n"
                        "Objects: {\nGeometry: 1, \"Geometry::\", \"Mesh\" {\n"
                        "Vertices: *9 {\na: 0,0,30,10,0,30,0,20,30\n}\n"
                        "PolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\n"
                        "Model: 2, \"Model::roof\", \"Mesh\" {\nVersion: 232\n}\n}\n"
                        "Connections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\n}\n");
    struct pt_mesh mesh = read_sound_mesh("a.fbx", NULL);
    assert_string_equal(mesh.parts[0].name, "roof");
    assert_vector(mesh.normals[0], 0, 1, 0);
    assert_vector(mesh.positions[mesh.indices[2]], 0, 3, -2);
}

/* Odd jobs read a bad file, whose error must reach them alone. */
static bool read_on_a_thread(void *context, size_t job, struct pt_error *error)
{
    (void)context;
    struct pt_arena own = {0};
    struct pt_scene scene;
    bool ok = pt_scene_read(&own, job % 2 ? "bad.fbx" : "a.ply", &(struct pt_read_options){0},
                            &scene, error);
    ok = job % 2 ? !ok : ok && pt_scene_drawn_triangles(&scene) == 2;
    pt_arena_clear(&own);
    return ok;
}

TEST(threads_may_read_at_once)
{
    write_text("a.ply", PLY_DART "4 0 1 2 3");
    assert_mesh_refused("bad.fbx", "not a mesh", 0, "cannot read the mesh");
    struct pt_pool *pool = pt_pool_create(arena, 4, err);
    assert_ok(pool && pt_pool_for(pool, 40, read_on_a_thread, NULL, err));
}

RUN_TESTS(CASE(text_ply_is_read_and_checked), CASE(binary_ply_may_start_with_any_byte),
          CASE(stl_is_joined_and_smoothed), CASE(fbx_is_turned_upright_and_scaled_to_metres),
          CASE(threads_may_read_at_once))

#else

TEST(the_missing_package_is_named)
{
    assert_mesh_refused("a.fbx", "; FBX", 0, "libassimp-dev");
}

RUN_TESTS(CASE(the_missing_package_is_named))

#endif
