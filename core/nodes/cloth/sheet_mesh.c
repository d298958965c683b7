#include "nodes/cloth/sheet_mesh.h"

#include <string.h>

bool pt_cloth_mesh_start(struct pt_arena *arena, struct pt_cloth *cloth, struct pt_error *err)
{
    struct pt_mesh *mesh = &cloth->mesh;
    uint32_t width = cloth->resolution[0], height = cloth->resolution[1], count = width * height;
    *mesh =
        (struct pt_mesh){.vertex_count = count, .triangle_count = 2 * (width - 1) * (height - 1)};
    if (!(cloth->texels = PT_NEW(arena, struct pt_vec4, count, err)) ||
        !(mesh->positions = PT_NEW(arena, struct pt_vec3, count, err)) ||
        !(mesh->normals = PT_NEW(arena, struct pt_vec3, count, err)) ||
        !(mesh->uvs = PT_NEW(arena, struct pt_vec2, count, err)) ||
        !(mesh->indices = PT_NEW(arena, uint32_t, 3 * (size_t)mesh->triangle_count, err)))
        return false;
    uint32_t *next = mesh->indices;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t x = i % width, y = i / width, above = i + width;
        mesh->uvs[i] =
            (struct pt_vec2){(float)x / (float)(width - 1), (float)y / (float)(height - 1)};
        if (x == width - 1 || y == height - 1)
            continue;
        /* The diagonals alternate, so that folds look alike whichever way they run. */
        const uint32_t cells[2][6] = {{i, i + 1, above + 1, i, above + 1, above},
                                      {i, i + 1, above, i + 1, above + 1, above}};
        next = mempcpy(next, cells[(x + y) % 2], sizeof *cells);
    }
    return true;
}

/* Beyond the edge it is the edge's own. */
static struct pt_vec3 node_at(const struct pt_cloth *cloth, int x, int y)
{
    int width = cloth->resolution[0], height = cloth->resolution[1];
    struct pt_vec4 p =
        cloth->texels[PT_CLAMP(y, 0, height - 1) * width + PT_CLAMP(x, 0, width - 1)];
    return (struct pt_vec3){p.x, p.y, p.z};
}

bool pt_cloth_mesh_update(struct pt_cloth *cloth, struct pt_error *err)
{
    if (!pt_texture_read(cloth->settled, cloth->texels, err))
        return false;
    struct pt_vec3 origin = pt_vector(cloth->position);
    for (int y = 0, i = 0; y < cloth->resolution[1]; y++) {
        for (int x = 0; x < cloth->resolution[0]; x++, i++) {
            struct pt_vec3 normal =
                pt_normalize(pt_cross(pt_sub(node_at(cloth, x + 1, y), node_at(cloth, x - 1, y)),
                                      pt_sub(node_at(cloth, x, y + 1), node_at(cloth, x, y - 1))));
            cloth->mesh.positions[i] = pt_add(origin, node_at(cloth, x, y));
            cloth->mesh.normals[i] = pt_length(normal) > 0 ? normal : (struct pt_vec3){0, 1, 0};
        }
    }
    return true;
}
