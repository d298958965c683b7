#include "base/pool.h"
#include "geometry/mesh_checks.h"

#ifdef PT_HAVE_ASSIMP

struct triangle {
    float positions[9], normals[9], uvs[6], second_uvs[6], colors[9];
    uint32_t indices[6];
};

/* The second face repeats the first, so that a test can spoil one and leave the other. */
static const struct triangle triangle = {
    .positions = {0, 0, 0, 1, 0, 0, 0, 1, 0},
    .normals = {0.6F, 0, 0.8F, 0.6F, 0, 0.8F, 0.6F, 0, 0.8F},
    .uvs = {0, 0.25F, 1, 0.25F, 0, 1},
    .second_uvs = {0.5F, 0, 1, 0, 0.5F, 1},
    .colors = {0.5F, 0.5F, 0.5F},
    .indices = {0, 1, 2, 0, 1, 2},
};

#define FLOATS(offset, type) \
    "{'bufferView':0,'byteOffset':" #offset ",'componentType':5126,'count':3,'type':'" type "'},"

/* Apostrophes stand for quotation marks. Node 0 is the root. */
static void write_gltf(const struct triangle *data, const char *nodes)
{
    char *json = format(
        "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0]}],'nodes':[%s],"
        "'materials':[{'name':'oak'}],'meshes':[{'primitives':[{'indices':5,'material':0,"
        "'attributes':{'POSITION':0,'NORMAL':1,'TEXCOORD_0':2,'TEXCOORD_1':3,'COLOR_0':4}}]}],"
        "'buffers':[{'uri':'the%%20data.bin','byteLength':180}],"
        "'bufferViews':[{'buffer':0,'byteLength':180}],'accessors':[%s"
        "{'bufferView':0,'byteOffset':156,'componentType':5125,'count':6,'type':'SCALAR'}]}",
        nodes,
        FLOATS(0, "VEC3") FLOATS(36, "VEC3") FLOATS(72, "VEC2") FLOATS(96, "VEC2")
            FLOATS(120, "VEC3"));
    for (char *at = json; (at = strchr(at, '\''));)
        *at = '"';
    assert_ok(pt_make_parents("in/a.gltf", err));
    write_text("in/a.gltf", json);
    write_bytes("in/the data.bin", data, sizeof *data);
}

static bool list_file(void *context, const char *path, struct pt_error *error)
{
    (void)error;
    const char **list = context;
    *list = format("%s[%s]", *list, path);
    return true;
}

TEST(gltf_attributes_follow_our_conventions)
{
    write_gltf(&triangle, "{'mesh':0}");
    const char *files = "";
    struct pt_mesh_options options = {.file_read = list_file, .context = &files};
    struct pt_mesh mesh = read_sound_mesh("in/a.gltf", &options);
    assert_string_equal(files, "[in/a.gltf][in/the data.bin]");
    assert_near(mesh.uvs[0].y, 0.75, 0);
    assert_null(mesh.material_uvs);
    assert_near(mesh.colors[0].x, 0.5, 0);
    assert_near(mesh.colors[0].w, 1, 0);
    assert_string_equal(mesh.parts[0].material, "oak");
    mesh = read_sound_mesh("in/a.gltf", &(struct pt_mesh_options){.uv_set = 1});
    assert_near(mesh.uvs[0].x, 0.5, 0);
    assert_near(mesh.material_uvs[0].y, 0.75, 0);
    options.uv_set = 2;
    assert_refused(pt_mesh_read(arena, "in/a.gltf", &options, &mesh, err), "no UV set 2");
}

TEST(instances_are_placed_mirrored_and_chosen)
{
    write_gltf(&triangle, "{'translation':[1e7,0,0],'children':[1,2]},"
                          "{'name':'left','mesh':0,'translation':[0.125,0,0],'scale':[-2,1,1]},"
                          "{'name':'group','children':[3]},{'name':'right','mesh':0}");
    struct pt_mesh mesh = read_sound_mesh("in/a.gltf", NULL);
    assert_int_equal(mesh.part_count, 2);
    assert_string_equal(mesh.parts[0].name, "left");
    assert_near(mesh.origin[0] + pt_mesh_bounds(&mesh).low.x, 1e7 - 1.875, 0);
    assert_vector(mesh.normals[0], -0.3 / hypot(0.3, 0.8), 0, 0.8 / hypot(0.3, 0.8));
    const char *name = "gr*p";
    struct pt_mesh_options options = {.objects = &name, .object_count = 1};
    assert_string_equal(read_sound_mesh("in/a.gltf", &options).parts[0].name, "right");
    name = "lefft";
    assert_refused(pt_mesh_read(arena, "in/a.gltf", &options, &mesh, err), "mean \"left\"");
}

static void assert_gltf_refused(const char *message)
{
    assert_mesh_refused("in/a.gltf", read_file("in/a.gltf").data, 0, message);
}

TEST(bad_gltf_is_refused)
{
    struct triangle bad = triangle;
    bad.indices[5] = 3;
    write_gltf(&bad, "{'mesh':0}");
    assert_gltf_refused("out of range");
    bad = triangle;
    bad.positions[4] = NAN;
    write_gltf(&bad, "{'name':'chair','mesh':0}");
    assert_gltf_refused("vertex 1 of chair is NaN");
    write_gltf(&triangle, "{}");
    assert_gltf_refused("no faces");
    write_gltf(&triangle, "{'mesh':0}");
    assert_int_equal(remove("in/the data.bin"), 0);
    assert_gltf_refused("data.bin");
    assert_mesh_refused("a.glb", "glTF\2\2\2\2\1\1\1\1", 0, "cut short");
    assert_mesh_refused("a.fbx", "not a mesh", 0, "cannot read the mesh");
}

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
    assert_refused(pt_mesh_read(arena, "a.ply", &(struct pt_mesh_options){0}, &mesh, err),
                   "cut short");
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
    struct pt_mesh mesh;
    bool ok = pt_mesh_read(&own, job % 2 ? "bad.fbx" : "in/a.gltf", &(struct pt_mesh_options){0},
                           &mesh, error);
    pt_arena_clear(&own);
    return job % 2 ? !ok : ok && mesh.triangle_count == 2;
}

TEST(threads_may_read_at_once)
{
    write_gltf(&triangle, "{'mesh':0}");
    write_text("bad.fbx", "not a mesh");
    struct pt_pool *pool = pt_pool_create(arena, 4, err);
    assert_ok(pool && pt_pool_for(pool, 40, read_on_a_thread, NULL, err));
}

TEST(a_public_scene_with_mirrored_instances_faces_outward)
{
    struct pt_mesh mesh = read_sound_mesh(data_path("meshes/NegativeScaleTest.glb"), NULL);
    assert_int_equal(mesh.triangle_count, 7724);
    assert_int_equal(mesh.part_count, 11);
    assert_int_equal(mesh.triangles_without_uvs, 7724 - 40);
}

RUN_TESTS(CASE(gltf_attributes_follow_our_conventions),
          CASE(instances_are_placed_mirrored_and_chosen), CASE(bad_gltf_is_refused),
          CASE(text_ply_is_read_and_checked), CASE(binary_ply_may_start_with_any_byte),
          CASE(stl_is_joined_and_smoothed), CASE(fbx_is_turned_upright_and_scaled_to_metres),
          CASE(threads_may_read_at_once),
          CASE(a_public_scene_with_mirrored_instances_faces_outward))

#else

TEST(the_missing_package_is_named)
{
    assert_mesh_refused("a.glb", "glTF", 0, "libassimp-dev");
}

RUN_TESTS(CASE(the_missing_package_is_named))

#endif
