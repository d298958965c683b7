/* What OBJ and FBX bring into a GLB, and what other formats say that they lose. */
#include "geometry/mesh_checks.h"
#include "gltf/baking.h"

static const float red[] = {1, 0, 0, 1};

static int count_in(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void assert_texture(struct document document, const char *info, const char *path)
{
    const struct pt_file held = texture_of(document, find(document.json, info)),
                         file = read_file(path);
    assert_int_equal(held.size, file.size);
    assert_memory_equal(held.data, file.data, file.size);
}

static void write_table(void)
{
    write_texels("in/maps/oak wood.png", 1, red);
    write_text(
        "in/a b.mtl",
        "newmtl oak\nKd 1 1 1\nmap_Kd -s 2 2 1 maps\\oak wood.png\nmap_Ks maps/oak wood.png\n"
        "newmtl glass\nKd 0 0.5 1\nd 0.25\nKe 0.5 0 0\n");
    write_text("in/a.obj",
               "mtllib a b.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0 0\nvt 1 0\nvt 0 1\n"
               "o top\nusemtl oak\nf 1/1 2/2 3/3\no vase\nusemtl glass\nf 1/1 3/2 4/3\n");
}

TEST(an_obj_brings_its_objects_materials_and_textures)
{
    write_table();
    const struct document baked = bake_asset("in/a.obj", NULL, NULL);
    assert_contains(json_text(find(baked.json, "nodes")), "'name':'top'");
    assert_contains(json_text(find(baked.json, "nodes")), "'name':'vase'");
    assert_texture(baked, "materials.0.pbrMetallicRoughness.baseColorTexture",
                   "in/maps/oak wood.png");
    assert_contains(json_text(find(baked.json, "materials.0")), "'scale':[2,2]");
    assert_contains(json_text(find(baked.json, "materials.1")), "'baseColorFactor':[0,0.5,1,0.25]");
    assert_contains(json_text(find(baked.json, "materials.1")),
                    "'emissiveFactor':[0.5,0,0],'alphaMode':'BLEND'");
    assert_int_equal(number_or(baked.json, "materials.1.occlusionTexture.texCoord", 0), 1);
    assert_contains(said(), "specular");
}

TEST(an_obj_keeps_its_materials_as_an_obj)
{
    write_table();
    convert("in/a.obj", "", "m", "'path': 'b.obj'");
    const char *library = read_file("b.mtl").data;
    assert_contains(library, "newmtl glass\n");
    assert_contains(library, "Kd 0 0.5 1\n");
    assert_contains(read_file("b.obj").data, "usemtl oak\n");
}

TEST(what_a_format_cannot_carry_is_named_in_one_warning)
{
    convert(sample("rig.glb"), ", 'ao': {'type': 'ao', 'mesh': 'm', 'unwrap': 'always'}", "ao.mesh",
            "'path': 'a.obj'");
    assert_int_equal(count_in(said(), "is written without"), 1);
    assert_contains(said(), "skins");
    assert_contains(said(), "UV sets other than");
    convert(sample("scene.gltf"), "", "m", "'path': 'a.ply'");
    assert_contains(said(), "without the asset's nodes, textures and materials");
    convert("builtin:well.obj", "", "m", "'path': 'a.glb'");
    assert_null(strstr(said(), "without"));
}

#ifdef PT_HAVE_ASSIMP

/* In metres: a triangle on the node "door", whose parent is "house". */
static void write_fbx(const char *vertices, const char *translation)
{
    write_preset(
        "a.fbx",
        format("; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
               "GlobalSettings: {\nProperties70: {\nP: 'UnitScaleFactor', 'double', 'Number', "
               "'',100\n}\n}\n"
               "Objects: {\nGeometry: 1, 'Geometry::', 'Mesh' {\nVertices: *9 {\na: "
               "%s\n}\nPolygonVertexIndex: *3 {\na: 0,1,-3\n}\n"
               "LayerElementUV: 0 {\nMappingInformationType: "
               "'ByPolygonVertex'\nReferenceInformationType: 'Direct'\nUV: *6 {\na: "
               "0,0,1,0,0,1\n}\n}\n"
               "LayerElementMaterial: 0 {\nMappingInformationType: "
               "'AllSame'\nReferenceInformationType: 'IndexToDirect'\nMaterials: *1 {\na: 0\n}\n}\n"
               "Layer: 0 {\nLayerElement: {\nType: 'LayerElementUV'\nTypedIndex: "
               "0\n}\nLayerElement: {\nType: 'LayerElementMaterial'\nTypedIndex: 0\n}\n}\n}\n"
               "Model: 2, 'Model::door', 'Mesh' {\nVersion: 232\n}\n"
               "Model: 3, 'Model::house', 'Null' {\nProperties70: {\nP: 'Lcl Translation', 'Lcl "
               "Translation', '', 'A',%s\n}\n}\n"
               "Material: 4, 'Material::paint', '' {\nShadingModel: 'phong'\n}\n"
               "Texture: 5, 'Texture::paint', '' {\nRelativeFilename: 'C:\\art\\paint.png'\n}\n"
               "AnimationStack: 6, 'AnimStack::open', '' {\n}\nAnimationLayer: 7, 'AnimLayer::', "
               "'' {\n}\n"
               "AnimationCurveNode: 8, 'AnimCurveNode::T', '' {\n}\n"
               "AnimationCurve: 9, 'AnimCurve::', '' {\nKeyTime: *2 {\na: "
               "0,46186158000\n}\nKeyValueFloat: *2 {\na: 0,1\n}\n}\n}\n"
               "Connections: {\nC: 'OO',3,0\nC: 'OO',2,3\nC: 'OO',1,2\nC: 'OO',4,2\nC: "
               "'OP',5,4,'DiffuseColor'\n"
               "C: 'OO',7,6\nC: 'OO',8,7\nC: 'OP',8,2,'Lcl Translation'\nC: 'OP',9,8,'d|X'\n}\n",
               vertices, translation));
}

TEST(an_fbx_brings_its_hierarchy_and_textures_and_names_its_animation)
{
    write_texels("paint.png", 1, red);
    write_fbx("0,0,0,0,0,1,1,0,0", "5,2,0");
    const struct document baked = bake_asset("a.fbx", NULL, NULL);
    assert_contains(said(), "\"ao.glb\" is written without the asset's animations");
    const cJSON *house = find(baked.json, "nodes")->child;
    while (house && !strstr(json_text(house), "'house'"))
        house = house->next;
    assert_string_equal(json_text(find(house, "translation")), "[5,2,0]");
    assert_string_equal(
        find(item_of(baked, "nodes", find(house, "children.0")), "name")->valuestring, "door");
    assert_texture(baked, "materials.0.pbrMetallicRoughness.baseColorTexture", "paint.png");
    assert_near(occlusion_at(baked, 5.2, 2, 0.2), 1, 0.01);
}

/* A triangle with sides of a centimetre, whose corner is at x = 7000000.01. */
static void assert_precise(const char *path)
{
    convert(path, "", "m", "'path': 'far.glb'");
    for (int turn = 0; turn < 2; turn++) {
        const struct pt_mesh mesh = read_sound_mesh(turn ? "far.glb" : path, NULL);
        assert_near(surface_area(&mesh), 5e-5, 1e-9);
        assert_near(mesh.origin[0] + pt_mesh_bounds(&mesh).low.x, 7000000.01, 1e-6);
    }
}

TEST(every_format_keeps_its_precision_far_from_the_origin)
{
    write_text("a.obj", "v 7000000.01 0 0\nv 7000000.02 0 0\nv 7000000.01 0.01 0\nf 1 2 3\n");
    assert_precise("a.obj");
    write_text(
        "a.stl",
        "solid a\nfacet normal 0 0 1\nouter loop\nvertex 7000000.01 0 0\nvertex 7000000.02 0 0\n"
        "vertex 7000000.01 0.01 0\nendloop\nendfacet\nendsolid a\n");
    assert_precise("a.stl");
    write_text("a.ply", "ply\nformat ascii 1.0\nelement vertex 3\nproperty double x\nproperty "
                        "double y\nproperty double z\n"
                        "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
                        "7000000.01 0 0\n7000000.02 0 0\n7000000.01 0.01 0\n3 0 1 2\n");
    assert_precise("a.ply");
    convert("a.obj", "", "m", "'path': 'binary.ply'");
    assert_precise("binary.ply");
    write_fbx("7000000.01,0,0,7000000.02,0,0,7000000.01,0.01,0", "0,0,0");
    assert_precise("a.fbx");
    write_fbx("0,0,0,0.01,0,0,0,0.01,0", "7000000.01,0,0");
    assert_precise("a.fbx");
}

#define WITH_ASSIMP                                                           \
    , CASE(an_fbx_brings_its_hierarchy_and_textures_and_names_its_animation), \
        CASE(every_format_keeps_its_precision_far_from_the_origin)
#else
#define WITH_ASSIMP
#endif

RUN_TESTS(CASE(an_obj_brings_its_objects_materials_and_textures),
          CASE(an_obj_keeps_its_materials_as_an_obj),
          CASE(what_a_format_cannot_carry_is_named_in_one_warning) WITH_ASSIMP)
