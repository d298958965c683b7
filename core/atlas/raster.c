#include "atlas/raster.h"

#include "atlas/footprint.h"

enum { MAX_CORNERS = 8 };

/* What is mirrored or wraps yields to what is not, and fragments of texels to whole ones. */
enum round { CENTRES, MIRRORED_CENTRES, WRAPPED_CENTRES, FRAGMENTS };

struct drawing {
    struct pt_raster *raster;
    int tile, band_height;
};

struct texel_polygon {
    double at[MAX_CORNERS][2];
    int count;
};

static struct pt_texel texel_at(const struct pt_footprint *footprint, uint32_t triangle, double x,
                                double y)
{
    const double *xs = footprint->x, *ys = footprint->y;
    double scale = 0.5 / footprint->area;
    double second = ((x - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (y - ys[0])) * scale;
    double third = ((xs[1] - xs[0]) * (y - ys[0]) - (x - xs[0]) * (ys[1] - ys[0])) * scale;
    return pt_texel_inside(triangle, second, third);
}

/* Keeps the part where `side` times the coordinate is at most a half. */
static void clip(const struct texel_polygon *polygon, int axis, double side,
                 struct texel_polygon *kept)
{
    kept->count = 0;
    for (int i = 0, before = polygon->count - 1; i < polygon->count; before = i++) {
        const double *a = polygon->at[before], *b = polygon->at[i];
        double from = 0.5 - side * a[axis], to = 0.5 - side * b[axis];
        if ((from >= 0) != (to >= 0) && kept->count < MAX_CORNERS) {
            double share = from / (from - to), *made = kept->at[kept->count++];
            made[0] = a[0] + (b[0] - a[0]) * share;
            made[1] = a[1] + (b[1] - a[1]) * share;
        }
        if (to >= 0 && kept->count < MAX_CORNERS) {
            kept->at[kept->count][0] = b[0];
            kept->at[kept->count++][1] = b[1];
        }
    }
}

static void offer_fragment(struct pt_raster *raster, const struct pt_footprint *footprint,
                           uint32_t triangle, int x, int y)
{
    struct texel_polygon piece = {.count = 3}, half;
    for (int k = 0; k < 3; k++) {
        piece.at[k][0] = footprint->x[k] - x - 0.5;
        piece.at[k][1] = footprint->y[k] - y - 0.5;
    }
    for (int axis = 0; axis < 2; axis++) {
        clip(&piece, axis, 1, &half);
        clip(&half, axis, -1, &piece);
    }
    double area = 0, moment[2] = {0};
    for (int i = 0, before = piece.count - 1; i < piece.count; before = i++) {
        const double *a = piece.at[before], *b = piece.at[i];
        double part = (a[0] * b[1] - b[0] * a[1]) / 2;
        area += part;
        moment[0] += part * (a[0] + b[0]) / 3;
        moment[1] += part * (a[1] + b[1]) / 3;
    }
    size_t texel = (size_t)y * raster->width + x;
    int coverage = 1 + (int)(PT_MIN(fabs(area), 1) * (PT_CENTRE_COVERED - 2));
    if (fabs(area) < 1e-10 || coverage <= raster->coverage[texel])
        return;
    raster->coverage[texel] = (uint8_t)coverage;
    raster->texels[texel] =
        texel_at(footprint, triangle, x + 0.5 + moment[0] / area, y + 0.5 + moment[1] / area);
}

static void draw(struct pt_raster *raster, const struct pt_footprint *footprint, uint32_t triangle,
                 struct pt_span band, enum round round)
{
    double margin = round == FRAGMENTS ? 0.5 : 1e-9;
    struct pt_span rows = pt_footprint_rows(footprint, margin, band);
    for (int y = rows.first; y < rows.end; y++) {
        struct pt_span row = pt_footprint_row(footprint, margin, y, raster->width);
        for (int x = row.first; x < row.end; x++) {
            size_t texel = (size_t)y * raster->width + x;
            if (raster->coverage[texel] == PT_CENTRE_COVERED)
                continue;
            if (round == FRAGMENTS) {
                offer_fragment(raster, footprint, triangle, x, y);
            } else {
                raster->coverage[texel] = PT_CENTRE_COVERED;
                raster->texels[texel] = texel_at(footprint, triangle, x + 0.5, y + 0.5);
            }
        }
    }
}

static enum round round_of(const struct pt_atlas *atlas, const struct pt_footprint *footprint)
{
    return footprint->wrapped                       ? WRAPPED_CENTRES
           : atlas->overlaps && footprint->area > 0 ? MIRRORED_CENTRES
                                                    : CENTRES;
}

static void draw_piece(const struct drawing *drawing, const struct pt_piece *piece,
                       struct pt_span band, enum round round)
{
    struct pt_raster *raster = drawing->raster;
    PT_EACH_TRIANGLE (t, piece) {
        if (pt_atlas_tile(raster->atlas, piece, t) != drawing->tile)
            continue;
        struct pt_footprint footprints[PT_MAX_FOOTPRINTS];
        int count =
            pt_footprints(raster->atlas, piece, t, raster->width, raster->height, footprints);
        for (int i = 0; i < count; i++)
            if (round == FRAGMENTS || round == round_of(raster->atlas, &footprints[i]))
                draw(raster, &footprints[i], t - piece->first_triangle + piece->first_drawn, band,
                     round);
    }
}

static bool draw_band(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct drawing *drawing = context;
    const struct pt_atlas *atlas = drawing->raster->atlas;
    int top = (int)index * drawing->band_height;
    struct pt_span band = {top, PT_MIN(top + drawing->band_height, drawing->raster->height)};
    for (enum round round = CENTRES; round <= FRAGMENTS; round++) {
        if ((round == WRAPPED_CENTRES && !atlas->wraps) ||
            (round == MIRRORED_CENTRES && !atlas->overlaps))
            continue;
        PT_EACH_BAKED_PIECE (piece, &atlas->view)
            if (piece->place.atlas == atlas->tiles[drawing->tile].atlas)
                draw_piece(drawing, piece, band, round);
    }
    return true;
}

static void list_block(struct pt_raster *raster, int left, int top)
{
    for (int y = top; y < PT_MIN(top + PT_RASTER_BLOCK, raster->height); y++) {
        for (int x = left; x < PT_MIN(left + PT_RASTER_BLOCK, raster->width); x++) {
            uint32_t texel = (uint32_t)y * raster->width + x;
            if (raster->coverage[texel])
                raster->covered[raster->covered_count++] = texel;
        }
    }
}

bool pt_raster_make(struct pt_arena *arena, const struct pt_atlas *atlas, int tile, int scale,
                    struct pt_pool *pool, struct pt_raster *raster, struct pt_error *err)
{
    *raster = (struct pt_raster){.atlas = atlas,
                                 .tile = &atlas->tiles[tile],
                                 .width = atlas->tiles[tile].width * scale,
                                 .height = atlas->tiles[tile].height * scale};
    size_t count = (size_t)raster->width * raster->height;
    if (!(raster->coverage = PT_NEW(arena, uint8_t, count, err)) ||
        !(raster->texels = PT_NEW(arena, struct pt_texel, count, err)) ||
        !(raster->covered = PT_NEW(arena, uint32_t, count, err)))
        return false;
    int bands = pool ? pt_pool_threads(pool) : 1;
    struct drawing drawing = {raster, tile, pt_divide_up(raster->height, PT_MAX(bands, 1))};
    if (!pt_pool_for(pool, pt_divide_up(raster->height, drawing.band_height), draw_band, &drawing,
                     err))
        return false;
    for (int top = 0; top < raster->height; top += PT_RASTER_BLOCK)
        for (int left = 0; left < raster->width; left += PT_RASTER_BLOCK)
            list_block(raster, left, top);
    return true;
}

struct pt_tangent_frame pt_raster_frame(const struct pt_raster *raster, uint32_t texel)
{
    const struct pt_mesh *mesh = &raster->atlas->view.mesh;
    const struct pt_texel at = raster->texels[texel];
    const struct pt_texel_source source = pt_texel_source(raster->atlas, at);
    const struct pt_piece_frame *moved = source.piece ? source.piece->frame : NULL;
    const float weights[] = {1 - at.second - at.third, at.second, at.third};
    struct pt_tangent_frame frame = {.winding = mesh->tangents[source.corners[0]].w *
                                                (moved && moved->mirrored ? -1.0F : 1.0F)};
    for (int k = 0; k < 3; k++) {
        const struct pt_vec4 own = mesh->tangents[source.corners[k]];
        struct pt_vec3 tangent = {own.x, own.y, own.z}, normal = mesh->normals[source.corners[k]];
        if (moved) {
            tangent = pt_transform_direction(&moved->points, tangent);
            normal = pt_transform_direction(&moved->normals, normal);
        }
        frame.tangent = pt_add(frame.tangent, pt_scale(tangent, weights[k]));
        frame.normal = pt_add(frame.normal, pt_scale(normal, weights[k]));
    }
    return frame;
}

struct pt_vec3 pt_raster_to_tangent(const struct pt_raster *raster, uint32_t texel,
                                    struct pt_vec3 vector)
{
    /* The inverse of the blended frame as it stands, which is what MikkTSpace asks of a baker. */
    const struct pt_tangent_frame frame = pt_raster_frame(raster, texel);
    const struct pt_vec3 tangent = frame.tangent, normal = frame.normal;
    const float winding = frame.winding;
    struct pt_vec3 bitangent = pt_scale(pt_cross(normal, tangent), winding);
    struct pt_vec3 found = {pt_dot(vector, pt_cross(bitangent, normal)),
                            pt_dot(vector, pt_cross(normal, tangent)),
                            pt_dot(vector, pt_cross(tangent, bitangent))};
    return pt_normalize(pt_scale(found, winding));
}
