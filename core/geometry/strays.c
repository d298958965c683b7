#include "geometry/strays.h"

#include "geometry/bvh.h"

struct face_search {
    struct pt_bvh_search search;
    const struct pt_mesh *mesh;
    float enough; /* a square within which any face will do */
    uint32_t face;
};

struct stray {
    float square;
    uint32_t triangle;
};

static float square_to_face(const struct pt_mesh *mesh, size_t face, struct pt_vec3 point)
{
    const uint32_t *corners = mesh->indices + 3 * face;
    const struct pt_vec3 at[] = {mesh->positions[corners[0]], mesh->positions[corners[1]],
                                 mesh->positions[corners[2]]};
    const struct pt_vec3 normal =
        pt_normalize(pt_cross(pt_sub(at[1], at[0]), pt_sub(at[2], at[0])));
    float square = INFINITY;
    bool over = true;
    for (int k = 0; k < 3; k++) {
        const struct pt_vec3 side = pt_sub(at[(k + 1) % 3], at[k]), from = pt_sub(point, at[k]);
        over &= pt_dot(pt_cross(side, from), normal) > 0;
        square = fminf(square, pt_square_to_segment(from, side));
    }
    const float height = pt_dot(pt_sub(point, at[0]), normal);
    return over ? height * height : square;
}

static void meet(struct pt_bvh_search *search, uint32_t face)
{
    struct face_search *own = (struct face_search *)search;
    const float square = square_to_face(own->mesh, face, search->point);
    if (square < search->square) {
        search->square = square <= own->enough ? 0 : square;
        own->face = face;
    }
}

static bool index_faces(struct pt_arena *arena, const struct pt_mesh *mesh, struct pt_bvh *bvh,
                        struct pt_error *err)
{
    struct pt_box *boxes = PT_NEW(arena, struct pt_box, mesh->triangle_count, err);
    for (size_t corner = 0; boxes && corner < 3 * (size_t)mesh->triangle_count; corner++)
        boxes[corner / 3] = pt_box_with(corner % 3 ? boxes[corner / 3] : pt_box_empty(),
                                        mesh->positions[mesh->indices[corner]]);
    return boxes && pt_bvh_of_boxes(arena, boxes, mesh->triangle_count, NULL, bvh, err);
}

bool pt_mark_strays(const struct pt_mesh *full, const struct pt_mesh *simple, float most,
                    bool *marks, uint32_t *count, struct pt_error *err)
{
    *count = 0;
    if (!simple->triangle_count)
        return true;
    struct pt_arena scratch = {0};
    struct pt_bvh bvh;
    struct stray *worst = PT_NEW(&scratch, struct stray, simple->triangle_count, err);
    const bool ok = worst && index_faces(&scratch, simple, &bvh, err);
    struct face_search own = {.search.meet = meet, .mesh = simple, .enough = most * most};
    for (uint32_t t = 0; ok && t < full->triangle_count; t++) {
        const uint32_t *corners = full->indices + 3 * (size_t)t;
        own.search.point =
            pt_scale(pt_add(pt_add(full->positions[corners[0]], full->positions[corners[1]]),
                            full->positions[corners[2]]),
                     1 / 3.0F);
        own.search.square = INFINITY;
        meet(&own.search, own.face);
        pt_bvh_search(&bvh, &own.search);
        if (own.search.square > worst[own.face].square)
            worst[own.face] = (struct stray){own.search.square, t};
    }
    for (size_t i = 0; ok && i < 3 * (size_t)simple->triangle_count; i++) {
        bool *mark = &marks[full->indices[3 * (size_t)worst[i / 3].triangle + i % 3]];
        *count += worst[i / 3].square > 0 && !*mark;
        *mark |= worst[i / 3].square > 0;
    }
    pt_arena_clear(&scratch);
    return ok;
}
