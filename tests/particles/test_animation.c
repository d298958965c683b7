/* Animated meshes in files. GLBs and textures are decoded here by their published layouts, and held
 * against the OBJ sequence. */
#include "formats/exr/exr.h"
#include "formats/gltf/write.h"
#include "geometry/mesh_checks.h"
#include "gltf/document.h"
#include "particles/fixtures.h"
#include "scene/flatten.h"

/* The numbers of the accessor that `path` names. */
static const void *accessed(struct document glb, const char *path, int *count)
{
    const struct numbers numbers = accessor_of(glb, find(glb.json, path));
    float *floats = allocate((size_t)numbers.count * numbers.width, sizeof *floats);
    for (int i = 0; i < numbers.count * numbers.width; i++)
        floats[i] = (float)numbers.values[i];
    *count = numbers.count;
    return floats;
}

/* The vertices of a primitive's "POSITION" or "NORMAL" as they are played at one key. */
static struct pt_vec3 *played(struct document glb, int primitive, const char *attribute, int key,
                              int *count)
{
    const char *at = format("meshes.0.primitives.%d", primitive);
    int targets = cJSON_GetArraySize(find(glb.json, format("%s.targets", at)));
    const float *weights = accessed(glb, "animations.0.samplers.0.output", count);
    assert_between((key + 1) * targets, 0, *count);
    const void *rest = accessed(glb, format("%s.attributes.%s", at, attribute), count);
    struct pt_vec3 *values =
        memcpy(allocate(*count, sizeof *values), rest, *count * sizeof *values);
    for (int target = 0; target < targets; target++) {
        const struct pt_vec3 *change =
            accessed(glb, format("%s.targets.%d.%s", at, target, attribute), count);
        for (int i = 0; i < *count; i++)
            values[i] = pt_add(values[i], pt_scale(change[i], weights[key * targets + target]));
    }
    return values;
}

/* An OBJ's lines that start with `kind`, such as "v", of which there must be `count`. */
static struct pt_vec3 *obj_lines(const char *prefix, int frame, const char *kind, int count)
{
    struct pt_vec3 *values = allocate(count, sizeof *values);
    char *at = format("\n%s", read_file(format("%s%04d.obj", prefix, frame)).data),
         *start = format("\n%s ", kind);
    for (int i = 0; i < count; i++) {
        require((at = strstr(at, start)), "only %d lines of %s", i, kind);
        values[i].x = strtof(at + strlen(start), &at);
        values[i].y = strtof(at, &at);
        values[i].z = strtof(at, &at);
    }
    assert_null(strstr(at, start));
    return values;
}

static void check_animation(const char *path, const char *prefix, int frames, bool loop)
{
    struct document glb = read_document(path);
    int keys, count;
    const float *times = accessed(glb, "animations.0.samplers.0.input", &keys);
    assert_int_equal(keys, frames + loop);
    assert_string_equal(find(glb.json, "animations.0.channels.0.target.path")->valuestring,
                        "weights");
    for (int key = 0; key < keys; key++) {
        assert_near(times[key], key / 30.0, 1e-6);
        for (int normals = 0; normals < 2; normals++) {
            const struct pt_vec3 *ours =
                played(glb, 0, normals ? "NORMAL" : "POSITION", key, &count);
            const struct pt_vec3 *theirs =
                obj_lines(prefix, key % frames, normals ? "vn" : "v", count);
            for (int i = 0; i < count; i++)
                assert_at(ours[i], theirs[i].x, theirs[i].y, theirs[i].z, 2e-6);
        }
    }
}

/* Reads as an engine's shader does, through the mesh's second UV set. */
static void check_textures(const char *name, const char *prefix, int bits)
{
    struct pt_file sidecar = read_file(format("%s-remap_info.json", name));
    const cJSON *remap = find(parse_json(sidecar.data, sidecar.size), "os-remap");
    struct picture offsets = load_picture(format("%s_vat.png", name)),
                   normals = load_picture(format("%s_vnrm.png", name));
    struct document glb = read_document(format("%s_mesh.glb", name));
    int count;
    const struct pt_vec3 *rest = accessed(glb, "meshes.0.primitives.0.attributes.POSITION", &count);
    const struct pt_vec2 *uvs =
        accessed(glb, "meshes.0.primitives.0.attributes.TEXCOORD_1", &count);
    for (int frame = 0; frame < find(remap, "Frames")->valueint; frame++) {
        const struct pt_vec3 *v = obj_lines(prefix, frame, "v", count),
                             *vn = obj_lines(prefix, frame, "vn", count);
        for (int axis = 0; axis < 3; axis++) {
            double low = find(remap, format("Min.%d", axis))->valuedouble;
            double range = find(remap, format("Max.%d", axis))->valuedouble - low,
                   step = 1.0 / ((1 << bits) - 1);
            for (int i = 0; i < count; i++) {
                double x = uvs[i].x * offsets.width, y = uvs[i].y * offsets.height + frame;
                assert_near(x - floor(x), 0.5, 1e-3);
                assert_near(y - floor(y), 0.5, 1e-3);
                struct pt_vec3 moved = pt_sub(v[i], rest[i]);
                const double z_up[][3] = {{moved.x, -moved.z, moved.y},
                                          {vn[i].x, -vn[i].z, vn[i].y}};
                assert_near(low + range * pixel(offsets, (int)x, (int)y)[axis], z_up[0][axis],
                            range * step / 2 + 3e-7);
                assert_near(2 * pixel(normals, (int)x, (int)y)[axis] - 1, z_up[1][axis],
                            step + 1e-6);
            }
        }
    }
}

static bool bake_cloth(int frames, const char *output)
{
    return bake_preset(
        format("{'steps': 5, 'frames': %d, 'nodes': {'it': {'type': 'cloth', 'resolution': [7, 5], "
               "'wind': [2, 0, 4]}},"
               "'outputs': [{'from': 'it', 'path': '{frame}.obj'}, {'from': 'it', %s}]}",
               frames, output));
}

TEST(a_texture_gives_back_the_obj_sequence_in_one_band_or_several)
{
    static const struct {
        int widest, bits, width, height;
    } cases[] = {{4096, 16, 35, 6}, {20, 16, 20, 12}, {8, 8, 8, 30}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        assert_ok(bake_cloth(6, format("'path': 'a_vat.png', 'vat': {'width': %d}, 'bits': %d",
                                       cases[i].widest, cases[i].bits)));
        assert_int_equal(load_picture("a_vat.png").width, cases[i].width);
        assert_int_equal(load_picture("a_vat.png").height, cases[i].height);
        check_textures("a", "", cases[i].bits);
    }
}

TEST(an_exr_texture_holds_halves_with_its_files_beside_it)
{
    if (!pt_exr_available(err)) {
        assert_refused(bake_cloth(2, "'path': 'a.exr', 'vat': true"), "libopenexr-dev");
        return;
    }
    assert_ok(bake_cloth(2, "'path': 'a.exr', 'vat': true"));
    assert_true(file_exists("a_vnrm.exr") && file_exists("a_mesh.glb") &&
                file_exists("a-remap_info.json"));
    struct pt_file file = read_file("a.exr");
    assert_non_null(memmem(file.data, file.size, "R\0\1\0\0\0", 6)); /* a channel and its type */
}

TEST(a_water_mesh_plays_and_decodes)
{
    assert_ok(bake_preset(
        "{'size': 16, 'steps': 20, 'frames': 4, 'nodes': {'pond': {'type': 'water', 'rain': 60},"
        "'it': {'type': 'height_mesh', 'input': 'pond', 'resolution': 6}}, 'outputs': [{'from': "
        "'it', 'path': '{frame}.obj'},"
        "{'from': 'it', 'path': 'a.glb', 'animation': true}, {'from': 'it', 'path': 'a_vat.png', "
        "'vat': true}]}"));
    check_animation("a.glb", "", 4, false);
    check_textures("a", "", 16);
}

TEST(each_part_gets_its_own_vertices_moves)
{
    static struct pt_mesh_part parts[] = {{"lid", 0, 2, .material = 0},
                                          {"box", 2, 10, .material = 1}};
    struct pt_vec3 positions[16];
    struct pt_mesh_clip clip = {bare_cube(1), .frames = 2, .fps = 30, .positions = positions};
    assert_int_equal(clip.rest.vertex_count, 8);
    clip.rest.parts = parts;
    clip.rest.part_count = 2;
    for (int i = 0; i < 16; i++)
        positions[i] = pt_scale(clip.rest.positions[i % 8], i < 8 ? 1 : 3);
    FILE *file = fopen("a.glb", "wb");
    require(file, "cannot create a.glb");
    struct pt_material materials[] = {pt_material_plain("a"), pt_material_plain("b")};
    struct pt_scene scene = {.materials = materials, .material_count = 2};
    assert_ok(pt_scene_collapse(arena, &scene, &clip.rest, err) &&
              pt_gltf_write(file, &scene, &(struct pt_gltf_options){.clip = &clip}, err));
    fclose(file);
    for (int part = 0, count; part < 2; part++) {
        const struct pt_vec3 *rest = played(read_document("a.glb"), part, "POSITION", 0, &count);
        const struct pt_vec3 *grown = played(read_document("a.glb"), part, "POSITION", 1, &count);
        for (int i = 0; i < count; i++)
            assert_at(grown[i], 3 * rest[i].x, 3 * rest[i].y, 3 * rest[i].z, 0);
    }
}

TEST(what_cannot_be_one_file_is_refused)
{
    assert_refused(bake_cloth(1, "'path': 'a.glb', 'animation': true"),
                   "from 2 to 2048 \"frames\"");
    assert_refused(bake_cloth(2, "'path': 'a.png', 'vat': true, 'bits': 32"), "must be 8 or 16");
    assert_refused(bake_cloth(500, "'path': 'a.png', 'vat': {'width': 1}"), "raise \"width\"");
    assert_refused(bake_preset("{'frames': 3, 'fps': 2, 'nodes': {'blob': {'type': 'density', "
                               "'resolution': 8, 'source':"
                               "'float density(vec3 p) { return 0.3 + 0.5 * iTime - length(p); "
                               "}'}, 'it': {'type': 'isosurface', 'input': 'blob'}},"
                               "'outputs': [{'from': 'it', 'path': 'a.glb', 'animation': true}]}"),
                   "rejoins vertices");
}

TEST(the_flag_ripples_and_loops_in_all_three_forms)
{
    enum { FRAMES = 16, WIDTH = 18, COUNT = WIDTH * 12 };
    assert_ok(bake_named("flag", "flag.resolution=[18,12]", "frames=16", "steps=30", NULL));
    check_animation("flag.glb", "flag_", FRAMES, true);
    check_textures("flag", "flag_", 16);
    double moved[FRAMES] = {0}, most = 0;
    int crests = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        const struct pt_vec3 *now = obj_lines("flag_", frame, "v", COUNT),
                             *next = obj_lines("flag_", (frame + 1) % FRAMES, "v", COUNT);
        for (int i = 0; i < COUNT; i++)
            moved[frame] += pt_length(pt_sub(next[i], now[i])) / COUNT;
        for (int i = COUNT / 2 + 1; i < COUNT / 2 + WIDTH - 1; i++)
            crests += (now[i].z - now[i - 1].z) * (now[i + 1].z - now[i].z) < 0;
        most = frame < FRAMES - 1 ? fmax(most, moved[frame]) : most;
        assert_true(now[COUNT - 1].x > 1.2);
    }
    assert_between(moved[FRAMES - 1], 0.01, 1.2 * most);
    assert_true(crests >= 2 * FRAMES);
}

TEST(the_drape_folds_over_its_ball)
{
    enum { SIDE = 31 };
    assert_ok(bake_named("drape", "sheet.resolution=31", "sheet.substeps=12", "sheet.bend=0.01",
                         "frames=2", "steps=55", NULL));
    assert_int_equal(rename("drape.obj", "0000.obj"), 0);
    const struct pt_vec3 *v = obj_lines("", 0, "v", SIDE * SIDE);
    assert_at(v[SIDE * SIDE / 2], 0, 1.01, 0, 0.05);
    /* What was a circle on the flat sheet now runs in and out. */
    int turns = 0;
    double radii[48], mean = 0;
    for (int i = 0; i < 48; i++) {
        struct pt_vec3 p =
            v[lround(15 + 13 * sin(i * PT_PI / 24)) * SIDE + lround(15 + 13 * cos(i * PT_PI / 24))];
        radii[i] = hypotf(p.x, p.z);
        mean += radii[i] / 48;
    }
    for (int i = 0; i < 48; i++)
        turns += (radii[i] > mean + 0.04) != (radii[(i + 1) % 48] > mean + 0.04);
    assert_true(turns >= 8);
}

RUN_TESTS(CASE(a_texture_gives_back_the_obj_sequence_in_one_band_or_several),
          CASE(an_exr_texture_holds_halves_with_its_files_beside_it),
          CASE(a_water_mesh_plays_and_decodes), CASE(each_part_gets_its_own_vertices_moves),
          CASE(what_cannot_be_one_file_is_refused),
          CASE(the_flag_ripples_and_loops_in_all_three_forms), CASE(the_drape_folds_over_its_ball))
