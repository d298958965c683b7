#include "nodes/cascades/shapes.h"

static bool make_room(struct pt_shapes *shapes, size_t vertices, size_t triangles,
                      struct pt_error *err)
{
    struct pt_mesh *mesh = &shapes->mesh;
    vertices += mesh->vertex_count;
    return PT_RESERVE(shapes->arena, mesh->positions, vertices, err) &&
           PT_RESERVE(shapes->arena, mesh->normals, vertices, err) &&
           PT_RESERVE(shapes->arena, mesh->colors, vertices, err) &&
           PT_RESERVE(shapes->arena, mesh->indices, 3 * (mesh->triangle_count + triangles), err);
}

static void add_vertex(struct pt_mesh *mesh, struct pt_vec3 position, struct pt_vec3 normal,
                       struct pt_vec4 color)
{
    normal = pt_normalize(normal);
    mesh->positions[mesh->vertex_count] = position;
    mesh->normals[mesh->vertex_count] = pt_length(normal) > 0 ? normal : (struct pt_vec3){0, 1, 0};
    mesh->colors[mesh->vertex_count++] = color;
}

static void add_triangle(struct pt_mesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    uint32_t *corners = mesh->indices + 3 * (size_t)mesh->triangle_count++;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
}

bool pt_shapes_tube(struct pt_shapes *shapes, const struct pt_ring *rings, int count, int sides,
                    struct pt_error *err)
{
    struct pt_mesh *mesh = &shapes->mesh;
    if (!make_room(shapes, (size_t)count * sides, 2 * (size_t)count * sides, err))
        return false;
    for (int i = 0; i < count; i++) {
        const struct pt_ring *before = &rings[PT_MAX(i - 1, 0)];
        const struct pt_ring *after = &rings[PT_MIN(i + 1, count - 1)];
        struct pt_vec3 way = pt_sub(after->centre, before->centre), axis = pt_normalize(way);
        struct pt_vec3 right = pt_normalize(pt_cross(axis, rings[i].up));
        struct pt_vec3 up = pt_cross(right, axis);
        const uint32_t first = mesh->vertex_count;
        for (int side = 0; side < sides; side++) {
            float angle = (float)(2 * PT_PI * side / sides);
            struct pt_vec3 out = pt_combine(up, cosf(angle), right, sinf(angle));
            add_vertex(mesh, pt_combine(rings[i].centre, 1, out, rings[i].radius),
                       pt_combine(out, pt_length(way), axis, before->radius - after->radius),
                       rings[i].color);
            if (i == 0)
                continue;
            uint32_t here = first + side, next = first + (side + 1) % sides;
            add_triangle(mesh, here - sides, next - sides, next);
            add_triangle(mesh, here - sides, next, here);
        }
    }
    return true;
}

bool pt_shapes_blade(struct pt_shapes *shapes, const struct pt_blade *blade, struct pt_error *err)
{
    struct pt_mesh *mesh = &shapes->mesh;
    const int around = 2 * blade->count - 2;
    if (!make_room(shapes, around + 1, around, err))
        return false;
    const struct pt_vec3 face = pt_normalize(pt_cross(blade->along, blade->across));
    const uint32_t middle = mesh->vertex_count;
    add_vertex(mesh, pt_combine(blade->base, 1, blade->along, 0.4F), face, blade->middle_color);
    for (int i = 0; i < around; i++) {
        const bool returning = i >= blade->count;
        const struct pt_vec2 point = blade->outline[returning ? around - i : i];
        struct pt_vec3 aside = pt_scale(blade->across, returning ? point.y : -point.y);
        struct pt_vec3 flat = pt_add(pt_combine(blade->base, 1, blade->along, point.x), aside);
        add_vertex(mesh, pt_combine(flat, 1, face, blade->fold * pt_length(aside)),
                   pt_combine(face, 1, pt_normalize(aside), -blade->fold), blade->edge_color);
        add_triangle(mesh, middle, middle + 1 + i, middle + 1 + (i + 1) % around);
    }
    return true;
}
