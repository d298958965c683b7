#include "geometry/floaters.h"

#include "base/sets.h"

struct piece {
    double area, volume; /* twice and six times over */
    struct pt_box bounds;
    struct pt_vec3 point; /* one of its vertices */
    bool open, kept;
};

struct pieces {
    struct piece *items;
    uint32_t count;
    uint32_t *of_vertex;
};

/* Numbers the pieces in the order of their first vertices, and returns their count. */
static uint32_t label(const struct pt_mesh *mesh, uint32_t *labels)
{
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        labels[i] = i;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        uint32_t a = pt_set_root(labels, corners[0]), b = pt_set_root(labels, corners[1]);
        uint32_t c = pt_set_root(labels, corners[2]), least = PT_MIN(a, b);
        labels[a] = labels[b] = labels[c] = PT_MIN(least, c);
    }
    /* A parent comes before its child, and so has its number already. */
    uint32_t count = 0;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        labels[i] = labels[i] == i ? count++ : labels[labels[i]];
    return count;
}

static bool strictly_within(struct pt_box inner, struct pt_box outer)
{
    return inner.low.x > outer.low.x && inner.low.y > outer.low.y && inner.low.z > outer.low.z &&
           inner.high.x < outer.high.x && inner.high.y < outer.high.y &&
           inner.high.z < outer.high.z;
}

static void measure(const struct pt_mesh *mesh, const struct pt_box *open_at, struct pieces *pieces)
{
    for (uint32_t i = 0, seen = 0; i < mesh->vertex_count; i++) {
        struct piece *piece = &pieces->items[pieces->of_vertex[i]];
        if (pieces->of_vertex[i] == seen) {
            *piece = (struct piece){.bounds = pt_box_empty(), .point = mesh->positions[i]};
            seen++;
        }
        piece->bounds = pt_box_with(piece->bounds, mesh->positions[i]);
    }
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        struct piece *piece = &pieces->items[pieces->of_vertex[corners[0]]];
        struct pt_vec3 a = mesh->positions[corners[0]];
        struct pt_vec3 normal = pt_cross(pt_sub(mesh->positions[corners[1]], a),
                                         pt_sub(mesh->positions[corners[2]], a));
        piece->area += sqrtf(pt_dot(normal, normal));
        piece->volume += pt_dot(pt_sub(a, piece->point), normal);
    }
    for (uint32_t i = 0; open_at && i < pieces->count; i++)
        pieces->items[i].open = !strictly_within(pieces->items[i].bounds, *open_at);
}

static bool is_cavity(const struct piece *piece)
{
    return !piece->open && piece->volume < 0;
}

/* Sums the solid angles of its triangles (Van Oosterom and Strackee, 1983). */
static bool encloses(const struct pt_mesh *mesh, const struct pieces *pieces, uint32_t piece,
                     struct pt_vec3 point)
{
    double half_angles = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        if (pieces->of_vertex[corners[0]] != piece)
            continue;
        struct pt_vec3 a = pt_normalize(pt_sub(mesh->positions[corners[0]], point));
        struct pt_vec3 b = pt_normalize(pt_sub(mesh->positions[corners[1]], point));
        struct pt_vec3 c = pt_normalize(pt_sub(mesh->positions[corners[2]], point));
        half_angles +=
            atan2f(pt_dot(a, pt_cross(b, c)), 1 + pt_dot(a, b) + pt_dot(b, c) + pt_dot(c, a));
    }
    return fabs(half_angles) > PT_PI;
}

static void drop_contents(const struct pt_mesh *mesh, struct pieces *pieces, uint32_t cavity,
                          const uint32_t *kept, uint32_t kept_count)
{
    for (uint32_t i = 0; i < kept_count; i++) {
        struct piece *piece = &pieces->items[kept[i]];
        if (piece->kept && strictly_within(piece->bounds, pieces->items[cavity].bounds))
            piece->kept = !encloses(mesh, pieces, cavity, piece->point);
    }
}

/* `kept` is room for a list of the pieces. */
static struct pt_floaters choose(const struct pt_mesh *mesh, double least_share,
                                 struct pieces *pieces, uint32_t *kept)
{
    double largest = 0, largest_solid = 0;
    for (uint32_t i = 0; i < pieces->count; i++) {
        largest = fmax(largest, pieces->items[i].area);
        if (!is_cavity(&pieces->items[i]))
            largest_solid = fmax(largest_solid, pieces->items[i].area);
    }
    struct pt_floaters dropped = {0};
    uint32_t kept_count = 0;
    for (uint32_t i = 0; i < pieces->count; i++) {
        struct piece *piece = &pieces->items[i];
        piece->kept =
            piece->open || (!is_cavity(piece) && piece->area >= least_share * largest_solid);
        if (piece->kept)
            kept[kept_count++] = i;
    }
    for (uint32_t i = 0; i < pieces->count; i++) {
        if (is_cavity(&pieces->items[i])) {
            drop_contents(mesh, pieces, i, kept, kept_count);
            dropped.cavities++;
            dropped.cavity_share = fmax(dropped.cavity_share, pieces->items[i].area / largest);
        }
    }
    for (uint32_t i = 0; i < pieces->count; i++)
        dropped.crumbs += !pieces->items[i].kept && !is_cavity(&pieces->items[i]);
    return dropped;
}

static void compact(struct pt_mesh *mesh, struct pieces *pieces)
{
    uint32_t *renumbered = pieces->of_vertex, vertices = 0;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        bool kept = pieces->items[pieces->of_vertex[i]].kept;
        mesh->positions[vertices] = mesh->positions[i];
        mesh->normals[vertices] = mesh->normals[i];
        renumbered[i] = kept ? vertices++ : UINT32_MAX;
    }
    size_t corners = 0;
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        if (renumbered[mesh->indices[i]] != UINT32_MAX)
            mesh->indices[corners++] = renumbered[mesh->indices[i]];
    mesh->vertex_count = vertices;
    mesh->triangle_count = corners / 3;
}

bool pt_mesh_drop_floaters(struct pt_mesh *mesh, double least_share, const struct pt_box *open_at,
                           struct pt_floaters *dropped, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pieces pieces = {.of_vertex = PT_NEW(&scratch, uint32_t, mesh->vertex_count, err)};
    if (pieces.of_vertex) {
        pieces.count = label(mesh, pieces.of_vertex);
        pieces.items = PT_NEW(&scratch, struct piece, pieces.count, err);
    }
    uint32_t *kept = pieces.items ? PT_NEW(&scratch, uint32_t, pieces.count, err) : NULL;
    if (kept) {
        measure(mesh, open_at, &pieces);
        *dropped = choose(mesh, least_share, &pieces, kept);
        compact(mesh, &pieces);
    }
    pt_arena_clear(&scratch);
    return kept != NULL;
}
