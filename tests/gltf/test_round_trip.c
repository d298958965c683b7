/* Random documents are drawn where the specification says, and come back equal. */
#include "geometry/mesh_checks.h"
#include "gltf/baking.h"
#include "gltf/random_document.h"
#include "scene/flatten.h"

enum { READ_SEEDS = 200, BAKED_SEEDS = 60 };

static bool is_at(const struct drawn_triangle *triangle, const struct pt_mesh *mesh, size_t index)
{
    for (int turn = 0; turn < 3; turn++) {
        double off = 0;
        for (int k = 0; k < 3; k++) {
            const struct pt_vec3 own = mesh->positions[mesh->indices[3 * index + k]];
            const double *at = triangle->positions[(k + turn) % 3];
            off += fabs(own.x + mesh->origin[0] - at[0]) + fabs(own.y + mesh->origin[1] - at[1]) +
                   fabs(own.z + mesh->origin[2] - at[2]);
        }
        if (off < 1e-3)
            return true;
    }
    return false;
}

TEST(every_triangle_is_where_a_viewer_draws_it)
{
    for (uint32_t seed = 0; seed < READ_SEEDS; seed++) {
        const char *path = write_random_document(seed);
        struct pt_scene scene;
        struct pt_mesh mesh;
        assert_ok(pt_scene_read(arena, path, &(struct pt_read_options){0}, &scene, err) &&
                  pt_scene_flatten(arena, &scene, PT_FLAT_DRAWN, &mesh, err));
        struct drawing drawing = draw_document(read_document(path));
        assert_int_equal(mesh.triangle_count, drawing.count);
        for (size_t t = 0; t < mesh.triangle_count; t++) {
            int match = 0;
            while (match < drawing.count && !is_at(&drawing.triangles[match], &mesh, t))
                match++;
            require(match < drawing.count, "seed %u: triangle %zu is not drawn", seed, t);
            drawing.triangles[match] = drawing.triangles[--drawing.count];
        }
        pt_arena_clear(arena);
    }
}

static double side_of(const double a[2], const double b[2], double u, double v)
{
    return (b[0] - a[0]) * (v - a[1]) - (b[1] - a[1]) * (u - a[0]);
}

static bool covers(const struct drawn_triangle *triangle, double u, double v)
{
    int sides = 0;
    for (int k = 0; k < 3; k++) {
        const double side = side_of(triangle->uvs[k], triangle->uvs[(k + 1) % 3], u, v);
        sides += (side > 1e-9) - (side < -1e-9);
    }
    return abs(sides) == 3;
}

static void assert_each_has_its_own_texels(struct drawing drawing, uint32_t seed)
{
    for (const struct drawn_triangle *a = drawing.triangles; a < drawing.triangles + drawing.count;
         a++) {
        const double u = (a->uvs[0][0] + a->uvs[1][0] + a->uvs[2][0]) / 3,
                     v = (a->uvs[0][1] + a->uvs[1][1] + a->uvs[2][1]) / 3;
        require(a->occlusion && fabs(u - 0.5) <= 0.5001 && fabs(v - 0.5) <= 0.5001,
                "seed %u: a triangle is off the map", seed);
        for (const struct drawn_triangle *b = drawing.triangles; covers(a, u, v) && b < a; b++)
            require(!covers(b, u, v), "seed %u: two triangles share texels", seed);
    }
}

TEST(a_baked_document_is_equal_but_for_what_was_added)
{
    for (uint32_t seed = 0; seed < BAKED_SEEDS; seed++) {
        const char *path = write_random_document(seed), *out = seed % 2 ? "out.glb" : "out.gltf";
        convert(
            path,
            ", 'ao': {'type': 'ao', 'mesh': 'm', 'size': 256, 'samples': 4, 'unwrap': 'always'}",
            "ao.mesh", format("'path': '%s'", out));
        assert_nothing_lost(read_document(path), read_document(out));
        assert_each_has_its_own_texels(draw_document(read_document(out)), seed);
    }
}

RUN_TESTS(CASE(every_triangle_is_where_a_viewer_draws_it),
          CASE(a_baked_document_is_equal_but_for_what_was_added))
