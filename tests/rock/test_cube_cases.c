#include "geometry/cube_cases.h"
#include "support/topology.h"

enum { MOST_TRIANGLES = 2 * (PT_CUBE_MAX_TRIANGLES + 3 * PT_CUBE_FACES) };

struct soup {
    struct pt_vec3 positions[3 * MOST_TRIANGLES];
    uint32_t indices[3 * MOST_TRIANGLES], corners;
};

/* With crossings halfway, and the cube moved by 1 along `axis` unless that is -1. */
static void add(struct soup *soup, const struct pt_cube_triangles *triangles, int axis)
{
    for (int i = 0; i < 3 * triangles->count; i++) {
        int point = triangles->points[i / 3][i % 3];
        float at[3];
        for (int k = 0; k < 3; k++)
            at[k] = (float)((point / 4 >> k & 1) + (k == axis)) +
                    (point % 4 == PT_CUBE_ALONG_X - k ? 0.5F : 0);
        soup->indices[soup->corners] = soup->corners;
        soup->positions[soup->corners++] = (struct pt_vec3){at[0], at[1], at[2]};
    }
}

/* The surface, and the caps of all faces but `open_face`. */
static void add_cube(struct soup *soup, int solid, int open_face, int axis)
{
    struct pt_cube_triangles triangles = pt_cube_surface(solid);
    add(soup, &triangles, axis);
    for (int face = 0; face < PT_CUBE_FACES; face++) {
        triangles = pt_cube_cap(solid, face);
        if (face != open_face)
            add(soup, &triangles, axis);
    }
}

static double watertight_volume(struct soup *soup)
{
    struct pt_mesh mesh = {.vertex_count = soup->corners,
                           .triangle_count = soup->corners / 3,
                           .indices = soup->indices,
                           .positions = soup->positions};
    double volume = watertight(&mesh).volume;
    pt_arena_clear(arena);
    return volume;
}

static double case_volume(int solid)
{
    struct soup soup = {0};
    add_cube(&soup, solid, -1, -1);
    return watertight_volume(&soup);
}

TEST(every_case_with_its_caps_is_a_solid)
{
    for (int solid = 1; solid < PT_CUBE_CASES; solid++)
        assert_between(case_volume(solid), 1.0 / 48 - 1e-6, 1);
    assert_int_equal(pt_cube_surface(0).count + pt_cube_surface(255).count, 0);
    assert_near(case_volume(0x01), 1.0 / 48, 1e-6);
    assert_near(case_volume(0x03), 1.0 / 8, 1e-6);
    assert_near(case_volume(0x0f), 1.0 / 2, 1e-6);
    assert_near(case_volume(0xfe), 47.0 / 48, 1e-6);
}

TEST(every_case_meets_every_neighbour)
{
    static const int low_corners[] = {0x55, 0x33, 0x0f};
    int pairs = 0;
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 1; i < PT_CUBE_CASES * PT_CUBE_CASES; i++) {
            int near = i % PT_CUBE_CASES, far = i / PT_CUBE_CASES;
            if ((near >> (1 << axis) & low_corners[axis]) != (far & low_corners[axis]))
                continue;
            struct soup soup = {0};
            add_cube(&soup, near, 2 * axis + 1, -1);
            add_cube(&soup, far, 2 * axis, axis);
            assert_between(watertight_volume(&soup), 0, 2 + 1e-6);
            pairs++;
        }
    }
    /* Twelve corners, not all of them empty, along each axis. */
    assert_int_equal(pairs, 3 * 4095);
}

RUN_TESTS(CASE(every_case_with_its_caps_is_a_solid), CASE(every_case_meets_every_neighbour))
