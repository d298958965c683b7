#include "graph/particles.h"

#include "base/order.h"

#include <stdlib.h>

static const double STRAYS = 0.005; /* the share of the particles that framing may leave out */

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

double pt_particles_read_bytes(const struct pt_input *input)
{
    const struct pt_particles *particles = input->node->values[input->port].particles;
    return (double)sizeof(struct pt_particle) * particles->count;
}

bool pt_particles_subject(const struct pt_particles *particles, struct pt_box *box,
                          struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_particle *living;
    size_t count;
    float *values;
    bool ok = pt_particles_read(&scratch, particles, &living, &count, err) &&
              (values = PT_NEW(&scratch, float, count + 1, err));
    *box = particles->expected;
    if (ok && count) {
        size_t skipped = (size_t)(STRAYS * (double)count);
        float low[3], high[3];
        for (int axis = 0; axis < 3; axis++) {
            for (size_t i = 0; i < count; i++)
                values[i] = pt_component(living[i].position, axis);
            qsort(values, count, sizeof *values, pt_order_floats);
            low[axis] = values[skipped];
            high[axis] = values[count - 1 - skipped];
        }
        *box = pt_box_join(*box, (struct pt_box){pt_vector(low), pt_vector(high)});
    }
    pt_arena_clear(&scratch);
    return ok;
}
