#include "geometry/floaters.h"

#include "base/sets.h"

struct component {
    double area, volume;  /* twice and six times over */
    struct pt_vec3 point; /* one of its vertices */
    bool open, kept;
    int crossings; /* of cavities, by a ray from the point */
    uint32_t next; /* in its column, plus one */
};

struct pieces {
    struct component *items;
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

static bool strictly_within(struct pt_vec3 point, struct pt_box box)
{
    return point.x > box.low.x && point.y > box.low.y && point.z > box.low.z &&
           point.x < box.high.x && point.y < box.high.y && point.z < box.high.z;
}

static void measure(const struct pt_mesh *mesh, const struct pt_box *open_at, struct pieces *pieces)
{
    for (uint32_t i = 0, seen = 0; i < mesh->vertex_count; i++) {
        struct component *piece = &pieces->items[pieces->of_vertex[i]];
        if (pieces->of_vertex[i] == seen) {
            piece->point = mesh->positions[i];
            seen++;
        }
        if (open_at && !strictly_within(mesh->positions[i], *open_at))
            piece->open = true;
    }
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        struct component *piece = &pieces->items[pieces->of_vertex[corners[0]]];
        struct pt_vec3 a = mesh->positions[corners[0]];
        struct pt_vec3 normal = pt_cross(pt_sub(mesh->positions[corners[1]], a),
                                         pt_sub(mesh->positions[corners[2]], a));
        piece->area += sqrtf(pt_dot(normal, normal));
        piece->volume += pt_dot(pt_sub(a, piece->point), normal);
    }
}

static bool is_cavity(const struct component *piece)
{
    return !piece->open && piece->volume < 0;
}

/* The pieces that are kept so far, in a grid by the Y and Z of their points. */
struct columns {
    struct pt_box box;
    int side;
    uint32_t *first; /* of each column's list: a piece's number plus one, or 0 */
};

static int column_along(const struct columns *columns, struct pt_vec3 point, int axis)
{
    double low = pt_component(columns->box.low, axis);
    double extent = pt_component(columns->box.high, axis) - low;
    double share = extent > 0 ? (pt_component(point, axis) - low) / extent : 0;
    return (int)PT_CLAMP(share * columns->side, 0, columns->side - 1);
}

/* Seen along X, how an edge winds past a point. The reversed edge gives exactly the opposite, so
 * a ray through an edge or a vertex meets a closed surface as often as one beside it does. */
static int winding_past(struct pt_vec3 from, struct pt_vec3 to, struct pt_vec3 point)
{
    if ((from.z <= point.z) == (to.z <= point.z))
        return 0;
    double turn = ((double)from.y - point.y) * ((double)to.z - point.z) -
                  ((double)to.y - point.y) * ((double)from.z - point.z);
    return from.z <= point.z ? turn > 0 : -(turn < 0);
}

/* 1 or -1, by the way that the triangle faces, if a ray from the point along +X meets it. */
static int crossing(const struct pt_vec3 corners[3], struct pt_box box, struct pt_vec3 point)
{
    struct pt_vec3 a = corners[0], b = corners[1], c = corners[2];
    int facing = winding_past(a, b, point) + winding_past(b, c, point) + winding_past(c, a, point);
    /* A triangle that is seen edge on has no plane to trust, so its box decides where it can. */
    if (point.x < box.low.x || point.x > box.high.x)
        return point.x < box.low.x ? facing : 0;
    float ahead = pt_dot(pt_cross(pt_sub(b, a), pt_sub(c, a)), pt_sub(a, point));
    return (float)facing * ahead > 0 ? facing : 0;
}

static void count_crossings(const struct pt_vec3 corners[3], const struct columns *columns,
                            struct component *pieces)
{
    struct pt_box box = pt_box_empty();
    for (int i = 0; i < 3; i++)
        box = pt_box_with(box, corners[i]);
    for (int z = column_along(columns, box.low, 2); z <= column_along(columns, box.high, 2); z++)
        for (int y = column_along(columns, box.low, 1); y <= column_along(columns, box.high, 1);
             y++)
            for (uint32_t i = columns->first[z * columns->side + y]; i; i = pieces[i - 1].next)
                pieces[i - 1].crossings += crossing(corners, box, pieces[i - 1].point);
}

/* A piece lies within a cavity if a ray from it leaves more cavities than it enters. */
static bool drop_contents(struct pt_arena *scratch, const struct pt_mesh *mesh,
                          struct pieces *pieces, struct pt_error *err)
{
    struct component *items = pieces->items;
    struct columns columns = {pt_box_empty(), .side = (int)sqrt(pieces->count) + 1};
    if (!(columns.first = PT_NEW(scratch, uint32_t, (size_t)columns.side * columns.side, err)))
        return false;
    for (uint32_t i = 0; i < pieces->count; i++)
        if (items[i].kept)
            columns.box = pt_box_with(columns.box, items[i].point);
    for (uint32_t i = 0; i < pieces->count; i++) {
        if (!items[i].kept)
            continue;
        int column = column_along(&columns, items[i].point, 2) * columns.side +
                     column_along(&columns, items[i].point, 1);
        items[i].next = columns.first[column];
        columns.first[column] = i + 1;
    }
    const struct pt_vec3 *at = mesh->positions;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        if (is_cavity(&items[pieces->of_vertex[corners[0]]]))
            count_crossings((struct pt_vec3[]){at[corners[0]], at[corners[1]], at[corners[2]]},
                            &columns, items);
    }
    for (uint32_t i = 0; i < pieces->count; i++)
        items[i].kept &= items[i].crossings == 0;
    return true;
}

static void keep_large_solids(struct pieces *pieces, double least_share)
{
    struct component *end = pieces->items + pieces->count;
    double largest = 0;
    for (const struct component *piece = pieces->items; piece < end; piece++)
        largest = is_cavity(piece) ? largest : fmax(largest, piece->area);
    for (struct component *piece = pieces->items; piece < end; piece++)
        piece->kept = piece->open || (!is_cavity(piece) && piece->area >= least_share * largest);
}

static struct pt_floaters count_dropped(const struct pieces *pieces)
{
    struct pt_floaters dropped = {0};
    double largest = 0, largest_cavity = 0;
    for (const struct component *piece = pieces->items; piece < pieces->items + pieces->count;
         piece++) {
        largest = fmax(largest, piece->area);
        largest_cavity = is_cavity(piece) ? fmax(largest_cavity, piece->area) : largest_cavity;
        dropped.cavities += is_cavity(piece);
        dropped.crumbs += !piece->kept && !is_cavity(piece);
    }
    dropped.cavity_share = largest > 0 ? largest_cavity / largest : 0;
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
        pieces.items = PT_NEW(&scratch, struct component, pieces.count, err);
    }
    if (pieces.items) {
        measure(mesh, open_at, &pieces);
        keep_large_solids(&pieces, least_share);
    }
    bool ok = pieces.items && drop_contents(&scratch, mesh, &pieces, err);
    if (ok) {
        *dropped = count_dropped(&pieces);
        compact(mesh, &pieces);
    }
    pt_arena_clear(&scratch);
    return ok;
}
