/* Distances spread by the two sweeps of Borgefors, "Distance Transformations in Arbitrary
 * Dimensions" (1984). */
#include "geometry/voxelize.h"

enum { MARGIN = 4 };

static const float UNKNOWN = 1e9F;

static size_t index_of(const int samples[3], int x, int y, int z)
{
    return ((size_t)z * samples[1] + y) * samples[0] + x;
}

/* In samples. The points are dense enough to leave no gap that a flood could pass. */
static void mark_triangle(const struct pt_voxels *voxels, const struct pt_vec3 corners[3])
{
    const struct pt_vec3 u = pt_sub(corners[1], corners[0]), v = pt_sub(corners[2], corners[0]);
    const int along = 1 + (int)(3 * fmaxf(pt_length(u), pt_length(v))),
              across = 1 + (int)(3 * pt_length(pt_sub(u, v)));
    for (int i = 0; i <= along; i++) {
        for (int k = 0; k <= across; k++) {
            const float far = (float)i / (float)along, side = (float)k / (float)across;
            const struct pt_vec3 p =
                pt_add(corners[0], pt_add(pt_scale(u, far * (1 - side)), pt_scale(v, far * side)));
            const struct pt_vec3 near = {roundf(p.x), roundf(p.y), roundf(p.z)};
            float *depth =
                &voxels->depths[index_of(voxels->samples, (int)near.x, (int)near.y, (int)near.z)];
            *depth = fminf(*depth, pt_length(pt_sub(p, near)));
        }
    }
}

/* The margin is all outside, so a step that wraps to the next row does no harm. */
static bool flood(struct pt_arena *arena, const struct pt_voxels *voxels, size_t count,
                  bool *outside, struct pt_error *err)
{
    const ptrdiff_t row = voxels->samples[0],
                    steps[] = {
                        1, -1, row, -row, row * voxels->samples[1], -row * voxels->samples[1]};
    uint32_t *queue = PT_NEW(arena, uint32_t, count, err);
    outside[0] = true;
    for (size_t done = 0, end = 1; queue && done < end; done++) {
        for (size_t i = 0; voxels->depths[queue[done]] == UNKNOWN && i < PT_COUNT(steps); i++) {
            const size_t next = queue[done] + steps[i];
            if (next < count && !outside[next])
                outside[queue[end++] = (uint32_t)next] = true;
        }
    }
    pt_free(queue);
    return queue != NULL;
}

static void sweep(const struct pt_voxels *voxels, int way)
{
    const int *n = voxels->samples;
    for (int z = way > 0 ? 0 : n[2] - 1; z >= 0 && z < n[2]; z += way)
        for (int y = way > 0 ? 0 : n[1] - 1; y >= 0 && y < n[1]; y += way)
            for (int x = way > 0 ? 0 : n[0] - 1; x >= 0 && x < n[0]; x += way)
                for (int i = 0; i < 13; i++) { /* the neighbours that come before it */
                    const int dx = i % 3 - 1, dy = i / 3 % 3 - 1, dz = i / 9 - 1, a = x + way * dx,
                              b = y + way * dy, c = z + way * dz;
                    float *depth = &voxels->depths[index_of(n, x, y, z)];
                    if (a >= 0 && a < n[0] && b >= 0 && b < n[1] && c >= 0 && c < n[2])
                        *depth = PT_MIN(*depth, voxels->depths[index_of(n, a, b, c)] +
                                                    sqrtf((float)(dx * dx + dy * dy + dz * dz)));
                }
}

bool pt_voxelize(struct pt_arena *arena, const struct pt_mesh *mesh, int longest,
                 struct pt_voxels *out, struct pt_error *err)
{
    const struct pt_box bounds = mesh->triangle_count ? pt_mesh_bounds(mesh) : (struct pt_box){0};
    const struct pt_vec3 size = pt_sub(bounds.high, bounds.low), margin = {MARGIN, MARGIN, MARGIN};
    const float spacing = fmaxf(fmaxf(size.x, fmaxf(size.y, size.z)) / (float)longest, 1e-6F);
    const struct pt_vec3 last = {ceilf(size.x / spacing) + 2 * MARGIN,
                                 ceilf(size.y / spacing) + 2 * MARGIN,
                                 ceilf(size.z / spacing) + 2 * MARGIN};
    const struct pt_vec3 origin = {(float)mesh->origin[0], (float)mesh->origin[1],
                                   (float)mesh->origin[2]};
    *out =
        (struct pt_voxels){.box.low = pt_add(origin, pt_sub(bounds.low, pt_scale(margin, spacing))),
                           .samples = {(int)last.x + 1, (int)last.y + 1, (int)last.z + 1}};
    out->box.high = pt_add(out->box.low, pt_scale(last, spacing));
    const size_t count = index_of(out->samples, 0, 0, out->samples[2]);
    bool *outside = PT_NEW(arena, bool, count, err);
    if (!outside || !(out->depths = PT_NEW(arena, float, count, err)))
        return false;
    for (size_t i = 0; i < count; i++)
        out->depths[i] = UNKNOWN;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        struct pt_vec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = pt_add(
                margin, pt_scale(pt_sub(mesh->positions[mesh->indices[3 * i + k]], bounds.low),
                                 1 / spacing));
        mark_triangle(out, corners);
    }
    if (!flood(arena, out, count, outside, err))
        return false;
    sweep(out, 1);
    sweep(out, -1);
    for (size_t i = 0; i < count; i++)
        out->depths[i] = spacing * (0.5F + (outside[i] ? -out->depths[i] : out->depths[i]));
    pt_free(outside);
    return true;
}
