#include "geometry/ball.h"

bool pt_ball_mesh(struct pt_arena *arena, int rings, struct pt_mesh *mesh, struct pt_error *err)
{
    const uint32_t around = 2 * rings;
    *mesh = (struct pt_mesh){.vertex_count = (rings + 1) * around,
                             .triangle_count = 2 * (rings - 1) * around};
    mesh->normals = mesh->positions = PT_NEW(arena, struct pt_vec3, mesh->vertex_count, err);
    uint32_t *next = mesh->indices = PT_NEW(arena, uint32_t, 3 * (size_t)mesh->triangle_count, err);
    if (!mesh->positions || !next)
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        uint32_t ring = i / around, beside = ring * around + (i + 1) % around;
        float down = (float)(PT_PI * ring / rings), turn = (float)(PT_PI * (i % around) / rings);
        mesh->positions[i] =
            (struct pt_vec3){sinf(down) * sinf(turn), cosf(down), sinf(down) * cosf(turn)};
        if (ring == 0 || ring == (uint32_t)rings)
            continue;
        const uint32_t corners[] = {i, beside, beside - around, i, i + around, beside};
        for (size_t k = 0; k < PT_COUNT(corners); k++)
            *next++ = corners[k];
    }
    return true;
}
