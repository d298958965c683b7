/* Telling one tile from UDIM tiles, and both from a texture that repeats. */
#include "atlas/survey.h"

enum { UDIM_COLUMNS = 10, UDIM_ROWS = 100, UDIM_SQUARES = UDIM_COLUMNS * UDIM_ROWS };

/* How far UVs may leave their square: through rounding, as a UDIM chart, and as a lone tile. */
static const float rounding_slack = 1e-5F, udim_slack = 0.02F, wrap_slack = 0.25F;

/* Farther out, a float no longer tells texels apart. */
static const float farthest_square = 1e5F;

static struct pt_box with_triangle(struct pt_box box, const struct pt_atlas *atlas,
                                   const struct pt_piece *piece, size_t triangle)
{
    for (int k = 0; k < 3; k++) {
        struct pt_vec2 uv = pt_atlas_uv(atlas, piece, 3 * triangle + k);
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
    return (struct pt_tile){
        .u = (int)u, .v = (int)v, .udim = numbered ? PT_FIRST_UDIM + (int)(u + 10 * v) : 0};
}

static bool fits(struct pt_box box, struct pt_tile tile, float slack)
{
    float u = (float)tile.u, v = (float)tile.v;
    return box.low.x - u >= -slack && box.high.x - u <= 1 + slack && box.low.y - v >= -slack &&
           box.high.y - v <= 1 + slack;
}

/* What is found out about one of the scene's atlases. */
struct atlas_extent {
    struct pt_box box;
    double area, uv_area;
    uint8_t slots[UDIM_SQUARES]; /* 1 for each square that it uses; then its number among those */
};

/* True if every chart keeps to one square. `boxes` has room for one to a vertex. */
static bool find_squares(const struct pt_atlas *atlas, struct pt_box *boxes)
{
    for (uint32_t v = 0; v < atlas->view.mesh.vertex_count; v++)
        boxes[v] = pt_box_empty();
    PT_EACH_BAKED_PIECE (piece, &atlas->view)
        PT_EACH_TRIANGLE (t, piece)
            boxes[atlas->chart_of[t]] = with_triangle(boxes[atlas->chart_of[t]], atlas, piece, t);
    for (const struct pt_box *box = boxes; box < boxes + atlas->view.mesh.vertex_count; box++)
        if (!pt_box_is_empty(*box) && !fits(*box, square_of(*box), udim_slack))
            return false;
    return true;
}

/* True if those squares all have numbers, and are not too many. */
static bool find_udims(const struct pt_atlas *atlas, struct atlas_extent *extents,
                       const struct pt_box *boxes)
{
    PT_EACH_BAKED_PIECE (piece, &atlas->view) {
        PT_EACH_TRIANGLE (t, piece) {
            struct pt_tile tile = square_of(boxes[atlas->chart_of[t]]);
            if (!tile.udim)
                return false;
            extents[piece->place.atlas].slots[tile.udim - PT_FIRST_UDIM] = 1;
        }
    }
    for (uint32_t a = 0; a < pt_scene_atlas_count(atlas->view.scene); a++) {
        int count = 0;
        for (int i = 0; i < UDIM_SQUARES; i++)
            count += extents[a].slots[i];
        if (count > PT_MAX_UDIM_TILES)
            return false;
    }
    return true;
}

/* With the size that the scene, or else the options, give the atlas. */
static bool add_tile(struct pt_arena *arena, struct pt_atlas *atlas,
                     const struct pt_atlas_options *options, const struct atlas_extent *extent,
                     struct pt_tile tile, struct pt_error *err)
{
    const struct pt_scene *scene = atlas->view.scene;
    const struct pt_scene_atlas *own = scene->atlas_count ? &scene->atlases[tile.atlas] : NULL;
    tile.width = own && own->width ? own->width : options->width;
    tile.height = own && own->width ? own->height : options->height;
    if (options->texel_size > 0 && !atlas->unwrapped) {
        /* Block compression needs a multiple of 4. */
        const double side = sqrt(extent->area / fmax(extent->uv_area, 1e-30)) / options->texel_size;
        tile.width = tile.height = (int)fmin(4 * fmax(ceil(side / 4 - 0.01), 1), options->width);
    }
    if (!PT_RESERVE(arena, atlas->tiles, atlas->tile_count + 1, err))
        return false;
    atlas->tiles[atlas->tile_count++] = tile;
    return true;
}

/* Without `boxes`, each atlas has one tile. */
static bool list_tiles(struct pt_arena *arena, struct pt_atlas *atlas,
                       const struct pt_atlas_options *options, struct atlas_extent *extents,
                       const struct pt_box *boxes, struct pt_error *err)
{
    for (int32_t a = 0; a < (int32_t)pt_scene_atlas_count(atlas->view.scene); a++) {
        struct atlas_extent *extent = &extents[a];
        for (int i = 0; boxes && i < UDIM_SQUARES; i++) {
            if (!extent->slots[i])
                continue;
            extent->slots[i] = (uint8_t)(atlas->tile_count - atlas->first_tiles[a]);
            const struct pt_tile tile = {.u = i % UDIM_COLUMNS,
                                         .v = i / UDIM_COLUMNS,
                                         .udim = PT_FIRST_UDIM + i,
                                         .atlas = a};
            if (!add_tile(arena, atlas, options, extent, tile, err))
                return false;
        }
        struct pt_tile lone = square_of(extent->box);
        lone = fits(extent->box, lone, wrap_slack) ? lone : (struct pt_tile){0};
        lone.udim = options->udim && lone.udim ? lone.udim : PT_FIRST_UDIM;
        lone.atlas = a;
        if (atlas->tile_count == atlas->first_tiles[a] &&
            !add_tile(arena, atlas, options, extent, lone, err))
            return false;
        atlas->first_tiles[a + 1] = atlas->tile_count;
    }
    PT_EACH_BAKED_PIECE (piece, &atlas->view)
        PT_EACH_TRIANGLE (t, piece)
            if (boxes)
                atlas->udim_of[t] =
                    extents[piece->place.atlas]
                        .slots[square_of(boxes[atlas->chart_of[t]]).udim - PT_FIRST_UDIM];
    return true;
}

/* New UVs are known to lie in the first square. */
static void measure(struct pt_atlas *atlas, bool areas, struct atlas_extent *extents, bool *tiling)
{
    const uint32_t count = pt_scene_atlas_count(atlas->view.scene);
    for (uint32_t a = 0; a < count; a++)
        extents[a].box = pt_box_empty();
    for (uint32_t i = 0; !atlas->unwrapped && i < atlas->view.piece_count; i++) {
        const struct pt_piece *piece = &atlas->view.pieces[i];
        if (piece->place.atlas == PT_NO_ATLAS)
            continue;
        struct atlas_extent *extent = &extents[piece->place.atlas];
        PT_EACH_TRIANGLE (t, piece) {
            extent->box = with_triangle(extent->box, atlas, piece, t);
            extent->area += areas ? pt_piece_area(&atlas->view, piece, t) : 0;
            extent->uv_area += areas ? pt_atlas_uv_area(atlas, piece, t) : 0;
        }
    }
    *tiling = false;
    for (struct atlas_extent *at = extents; at < extents + count; at++) {
        at->box = pt_box_is_empty(at->box) ? (struct pt_box){.high = {1, 1, 0}} : at->box;
        atlas->wraps |= !fits(at->box, square_of(at->box), rounding_slack);
        *tiling |= !fits(at->box, square_of(at->box), wrap_slack);
    }
}

bool pt_atlas_find_tiles(struct pt_arena *arena, struct pt_atlas *atlas,
                         const struct pt_atlas_options *options, bool *tiling, struct pt_error *err)
{
    const struct pt_mesh *mesh = &atlas->view.mesh;
    const uint32_t count = pt_scene_atlas_count(atlas->view.scene);
    struct atlas_extent *extents = PT_NEW(arena, struct atlas_extent, count, err);
    if (!extents || !(atlas->udim_of = PT_NEW(arena, uint8_t, mesh->triangle_count, err)) ||
        !(atlas->first_tiles = PT_NEW(arena, int, count + 1, err)))
        return false;
    measure(atlas, options->texel_size > 0, extents, tiling);
    struct pt_box *boxes = NULL;
    if (*tiling && (options->udim || options->overlaps) &&
        !(pt_atlas_find_charts(arena, atlas, &options->layout, err) &&
          (boxes = PT_NEW(arena, struct pt_box, mesh->vertex_count, err))))
        return false;
    const bool squares = boxes && find_squares(atlas, boxes),
               udims = squares && options->udim && find_udims(atlas, extents, boxes);
    atlas->wraps &= !udims;
    /* Artists move mirrored charts by a whole square, to keep them out of a bake. */
    *tiling &= !(udims || (squares && options->overlaps));
    const bool ok = list_tiles(arena, atlas, options, extents, udims ? boxes : NULL, err);
    pt_free(boxes);
    pt_free(extents);
    return ok;
}
