#include "shadows/dome.h"

/* Points of a Fibonacci spiral. */
static struct pt_vec3 light_direction(const struct pt_dome *dome, int index)
{
    double y = 1 - (2 * index + 1.0) / dome->count, radius = sqrt(1 - y * y);
    double angle = PT_PI * ((3 - sqrt(5)) * index + 2 * dome->turn);
    return (struct pt_vec3){(float)(radius * cos(angle)), (float)y, (float)(radius * sin(angle))};
}

/* The row of a matrix that takes the box's extent along `axis`, and a margin, to 0..1. */
static struct pt_vec4 fit(const struct pt_dome *dome, struct pt_vec3 axis, struct pt_box box)
{
    struct pt_vec2 range = pt_box_along(box, (struct pt_vec3){0}, axis);
    float size = fmaxf(pt_length(pt_sub(dome->receivers.high, dome->receivers.low)), 1e-15F);
    float margin = 0.01F * (range.y - range.x) + 0.005F * size;
    float scale = 1 / (range.y - range.x + 2 * margin);
    return (struct pt_vec4){axis.x * scale, axis.y * scale, axis.z * scale,
                            (margin - range.x) * scale};
}

/* Fills in the rows that give a point's x, y and depth in the light's map. Returns the way to the
 * light, and how far a point is lifted for it. */
static struct pt_vec4 aim(const struct pt_dome *dome, int index, struct pt_vec4 view[3])
{
    struct pt_vec3 way = light_direction(dome, index);
    struct pt_vec3 across = pt_normalize((struct pt_vec3){way.z, 0, -way.x});
    view[0] = fit(dome, across, dome->receivers);
    view[1] = fit(dome, pt_cross(way, across), dome->receivers);
    view[2] = fit(dome, pt_scale(way, -1), dome->casters);
    float sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = 1 / pt_length((struct pt_vec3){view[i].x, view[i].y, view[i].z});
    float texel = hypotf(sides[0], sides[1]) / sqrtf(2) / (float)dome->maps->width;
    return (struct pt_vec4){way.x, way.y, way.z, dome->bias * texel};
}

struct pt_dome_group pt_dome_group(const struct pt_dome *dome, int first)
{
    struct pt_dome_group group = {.first_layer = first % dome->maps->depth};
    for (int i = 0; i < PT_MIN(PT_DOME_GROUP, dome->count - first); i++)
        group.lights[i] = aim(dome, first + i, &group.views[3 * i]);
    return group;
}

bool pt_dome_draw(const struct pt_dome *dome, int first, struct pt_error *err)
{
    struct pt_dome_group group = pt_dome_group(dome, first);
    for (int i = 0; i < PT_MIN(PT_DOME_GROUP, dome->count - first); i++) {
        float to_clip[16] = {[15] = 1};
        for (int row = 0; row < 3; row++) {
            struct pt_vec4 view = group.views[3 * i + row];
            to_clip[row] = 2 * view.x;
            to_clip[4 + row] = 2 * view.y;
            to_clip[8 + row] = 2 * view.z;
            to_clip[12 + row] = 2 * view.w - 1;
        }
        bool dark = dome->sky_only && group.lights[i].y < 0;
        if (!dark && !dome->draw(dome->context, to_clip, group.first_layer + i, err))
            return false;
    }
    return true;
}
