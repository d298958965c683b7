#include "geometry/sealed.h"

#include "base/hash.h"
#include "base/sets.h"
#include "geometry/weld.h"

/* What is summed over a connected piece, at its root. */
struct component_sums {
    uint64_t edges; /* of hashes that cancel when an edge is run both ways */
    double volume;  /* six times over */
};

static bool all_closed_and_outward(const struct pt_mesh *mesh, const uint32_t *welded,
                                   uint32_t *parents, struct component_sums *pieces)
{
    const uint32_t *indices = mesh->indices, corners = 3 * mesh->triangle_count;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        parents[i] = i;
    for (uint32_t i = 0; i < corners; i++) {
        uint32_t root = pt_set_root(parents, welded[indices[i - i % 3]]);
        parents[pt_set_root(parents, welded[indices[i]])] = root;
    }
    for (uint32_t i = 0; i < corners; i++) {
        uint32_t from = welded[indices[i]], to = welded[indices[pt_corner_next(i)]];
        uint32_t root = pt_set_root(parents, from);
        pieces[root].edges +=
            (uint64_t)pt_hash_next(pt_hash(from), to) - pt_hash_next(pt_hash(to), from);
        if (i % 3)
            continue;
        const struct pt_vec3 *p = mesh->positions, first = p[from];
        struct pt_vec3 normal = pt_cross(pt_sub(p[to], first), pt_sub(p[indices[i + 2]], first));
        pieces[root].volume += pt_dot(normal, pt_sub(first, p[root]));
    }
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        if (pieces[i].edges || pieces[i].volume < 0)
            return false;
    return true;
}

bool pt_mesh_is_sealed(const struct pt_mesh *mesh, bool *sealed, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const uint32_t *welded = pt_weld_positions(&scratch, mesh, err);
    uint32_t *parents = welded ? PT_NEW(&scratch, uint32_t, mesh->vertex_count, err) : NULL;
    struct component_sums *pieces =
        parents ? PT_NEW(&scratch, struct component_sums, mesh->vertex_count, err) : NULL;
    *sealed = pieces && all_closed_and_outward(mesh, welded, parents, pieces);
    pt_arena_clear(&scratch);
    return pieces != NULL;
}
