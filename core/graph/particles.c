#include "graph/particles.h"

#include "base/order.h"

#include <stdlib.h>

static const struct pt_vec4 *read_texels(struct pt_arena *arena, const struct pt_texture *texture,
                                         struct pt_error *err)
{
    struct pt_vec4 *texels = pt_alloc(arena, 1, pt_texture_bytes(texture), err);
    return texels && pt_texture_read(texture, texels, err) ? texels : NULL;
}

bool pt_particles_read(struct pt_arena *arena, const struct pt_particles *particles,
                       struct pt_particle **living, size_t *count, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const struct pt_vec4 *p, *v, *t;
    bool ok = (p = read_texels(&scratch, particles->position, err)) &&
              (v = read_texels(&scratch, particles->velocity, err)) &&
              (t = read_texels(&scratch, particles->traits, err)) &&
              (*living = PT_NEW(arena, struct pt_particle, particles->count, err));
    *count = 0;
    for (int i = 0; ok && i < particles->count; i++)
        if (t[i].x > 0)
            (*living)[(*count)++] = (struct pt_particle){
                .position = {p[i].x, p[i].y, p[i].z},
                .age = p[i].w,
                .velocity = {v[i].x, v[i].y, v[i].z},
                .lifetime = v[i].w,
                .radius = t[i].x,
                .share = t[i].y,
                .random = t[i].z,
                .mass = t[i].w,
            };
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_particles_bounds(const struct pt_particles *particles, double strays, struct pt_box *box,
                         struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_particle *living;
    size_t count;
    float *values;
    bool ok = pt_particles_read(&scratch, particles, &living, &count, err) &&
              (values = PT_NEW(&scratch, float, count + 1, err));
    *box = pt_box_empty();
    if (ok && count) {
        size_t skipped = PT_MIN((size_t)(strays * (double)count), (count - 1) / 2);
        float low[3], high[3];
        for (int axis = 0; axis < 3; axis++) {
            for (size_t i = 0; i < count; i++) {
                struct pt_vec3 p = living[i].position;
                values[i] = axis == 0 ? p.x : axis == 1 ? p.y : p.z;
            }
            qsort(values, count, sizeof *values, pt_order_floats);
            low[axis] = values[skipped];
            high[axis] = values[count - 1 - skipped];
        }
        *box = (struct pt_box){{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
    }
    pt_arena_clear(&scratch);
    return ok;
}
