/* Telling one tile from UDIM tiles, and both from a texture that repeats. */
#include "atlas/survey.h"

enum { UDIM_COLUMNS = 10, UDIM_ROWS = 100, UDIM_SQUARES = UDIM_COLUMNS * UDIM_ROWS };

/* How far UVs may leave their square: through rounding, as a UDIM chart, and as a lone tile. */
static const float rounding_slack = 1e-5F, udim_slack = 0.02F, wrap_slack = 0.25F;

/* Farther out, a float no longer tells texels apart. */
static const float farthest_square = 1e5F;

static struct pt_box with_triangle(struct pt_box box, const struct pt_mesh *mesh, size_t triangle)
{
    for (int k = 0; k < 3; k++) {
        struct pt_vec2 uv = mesh->uvs[mesh->indices[3 * triangle + k]];
        box = pt_box_with(box, (struct pt_vec3){uv.x, uv.y, 0});
    }
    return box;
}

/* The square around the middle of the box; its number is 0 if UDIM has none for it. */
static struct pt_tile square_of(struct pt_box box)
{
    float u = floorf(box.low.x / 2 + box.high.x / 2), v = floorf(box.low.y / 2 + box.high.y / 2);
    if (!(fabsf(u) < farthest_square && fabsf(v) < farthest_square))
        return (struct pt_tile){0};
    bool numbered = u >= 0 && u < UDIM_COLUMNS && v >= 0 && v < UDIM_ROWS;
    return (struct pt_tile){(int)u, (int)v, numbered ? PT_FIRST_UDIM + (int)(u + 10 * v) : 0};
}

static bool fits(struct pt_box box, struct pt_tile tile, float slack)
{
    float u = (float)tile.u, v = (float)tile.v;
    return box.low.x - u >= -slack && box.high.x - u <= 1 + slack && box.low.y - v >= -slack &&
           box.high.y - v <= 1 + slack;
}

/* True if every chart keeps to one numbered square. `boxes` has room for one to a vertex. */
static bool find_udims(struct pt_atlas *atlas, struct pt_box *boxes)
{
    const struct pt_mesh *mesh = &atlas->mesh;
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        boxes[v] = pt_box_empty();
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        boxes[atlas->chart_of[t]] = with_triangle(boxes[atlas->chart_of[t]], mesh, t);
    uint8_t slots[UDIM_SQUARES] = {0};
    int count = 0;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        struct pt_tile tile = square_of(boxes[atlas->chart_of[t]]);
        if (!tile.udim || !fits(boxes[atlas->chart_of[t]], tile, udim_slack))
            return false;
        count += !slots[tile.udim - PT_FIRST_UDIM];
        slots[tile.udim - PT_FIRST_UDIM] = 1;
    }
    if (count > PT_MAX_UDIM_TILES)
        return false;
    atlas->tile_count = 0;
    for (int i = 0; i < UDIM_SQUARES; i++) {
        if (!slots[i])
            continue;
        slots[i] = (uint8_t)atlas->tile_count;
        atlas->tiles[atlas->tile_count++] =
            (struct pt_tile){i % UDIM_COLUMNS, i / UDIM_COLUMNS, PT_FIRST_UDIM + i};
    }
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        atlas->tile_of[t] = slots[square_of(boxes[atlas->chart_of[t]]).udim - PT_FIRST_UDIM];
    return true;
}

bool pt_atlas_find_tiles(struct pt_arena *arena, struct pt_atlas *atlas, bool udim, bool *tiling,
                         struct pt_error *err)
{
    const struct pt_mesh *mesh = &atlas->mesh;
    if (!(atlas->tile_of = PT_NEW(arena, uint8_t, mesh->triangle_count, err)))
        return false;
    struct pt_box all = pt_box_empty();
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        all = with_triangle(all, mesh, t);
    struct pt_tile tile = square_of(all);
    tile.udim = udim && tile.udim ? tile.udim : PT_FIRST_UDIM;
    atlas->tiles[0] = tile;
    atlas->tile_count = 1;
    atlas->wraps = !fits(all, tile, rounding_slack);
    *tiling = !fits(all, tile, wrap_slack);
    if (!*tiling)
        return true;
    atlas->tiles[0] = (struct pt_tile){0, 0, PT_FIRST_UDIM};
    if (!udim)
        return true;
    struct pt_box *boxes = PT_NEW(arena, struct pt_box, mesh->vertex_count, err);
    if (!boxes)
        return false;
    if (find_udims(atlas, boxes))
        atlas->wraps = *tiling = false;
    pt_free(boxes);
    return true;
}
