#include "atlas/raster.h"

#include "atlas/footprint.h"

enum { MAX_CORNERS = 8 };

/* A point keeps this share of its triangle from each edge, where a wall may stand. */
static const double edge_clearance = 1e-4;

/* What wraps yields to what does not, and pieces of texels to whole ones. */
enum round { CENTRES, WRAPPED_CENTRES, PIECES };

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
    second = PT_CLAMP(second, edge_clearance, 1 - 2 * edge_clearance);
    third = PT_CLAMP(third, edge_clearance, 1 - edge_clearance - second);
    return (struct pt_texel){triangle, (float)second, (float)third};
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

static void offer_piece(struct pt_raster *raster, const struct pt_footprint *footprint,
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
    double margin = round == PIECES ? 0.5 : 1e-9;
    struct pt_span rows = pt_footprint_rows(footprint, margin, band);
    for (int y = rows.first; y < rows.end; y++) {
        struct pt_span row = pt_footprint_row(footprint, margin, y, raster->width);
        for (int x = row.first; x < row.end; x++) {
            size_t texel = (size_t)y * raster->width + x;
            if (raster->coverage[texel] == PT_CENTRE_COVERED)
                continue;
            if (round == PIECES) {
                offer_piece(raster, footprint, triangle, x, y);
            } else {
                raster->coverage[texel] = PT_CENTRE_COVERED;
                raster->texels[texel] = texel_at(footprint, triangle, x + 0.5, y + 0.5);
            }
        }
    }
}

static bool draw_band(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct drawing *drawing = context;
    struct pt_raster *raster = drawing->raster;
    const struct pt_atlas *atlas = raster->atlas;
    int top = (int)index * drawing->band_height;
    struct pt_span band = {top, PT_MIN(top + drawing->band_height, raster->height)};
    for (enum round round = CENTRES; round <= PIECES; round++) {
        if (round == WRAPPED_CENTRES && !atlas->wraps)
            continue;
        for (uint32_t t = 0; t < atlas->mesh.triangle_count; t++) {
            if (atlas->tile_of[t] != drawing->tile ||
                pt_dot(raster->faces[t], raster->faces[t]) == 0)
                continue;
            struct pt_footprint footprints[PT_MAX_FOOTPRINTS];
            int count = pt_footprints(atlas, t, raster->width, raster->height, footprints);
            for (int i = 0; i < count; i++)
                if (round == PIECES || footprints[i].wrapped == (round == WRAPPED_CENTRES))
                    draw(raster, &footprints[i], t, band, round);
        }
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
    *raster =
        (struct pt_raster){atlas, .width = atlas->width * scale, .height = atlas->height * scale};
    size_t count = (size_t)raster->width * raster->height;
    if (!(raster->coverage = PT_NEW(arena, uint8_t, count, err)) ||
        !(raster->texels = PT_NEW(arena, struct pt_texel, count, err)) ||
        !(raster->covered = PT_NEW(arena, uint32_t, count, err)) ||
        !(raster->faces = PT_NEW(arena, struct pt_vec3, atlas->mesh.triangle_count, err)))
        return false;
    for (uint32_t t = 0; t < atlas->mesh.triangle_count; t++)
        if (atlas->tile_of[t] == tile)
            raster->faces[t] = pt_mesh_face_normal(&atlas->mesh, t);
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

struct pt_vec3 pt_raster_to_tangent(const struct pt_raster *raster, uint32_t texel,
                                    struct pt_vec3 vector)
{
    const struct pt_mesh *mesh = &raster->atlas->mesh;
    struct pt_texel at = raster->texels[texel];
    const uint32_t *corners = mesh->indices + 3 * (size_t)at.triangle;
    const float weights[] = {1 - at.second - at.third, at.second, at.third};
    struct pt_vec3 tangent = {0}, normal = pt_raster_blend(raster, texel, mesh->normals);
    for (int k = 0; k < 3; k++) {
        struct pt_vec4 own = mesh->tangents[corners[k]];
        tangent = pt_add(tangent, pt_scale((struct pt_vec3){own.x, own.y, own.z}, weights[k]));
    }
    /* The inverse of the blended frame as it stands, which is what MikkTSpace asks of a baker. */
    float winding = mesh->tangents[corners[0]].w;
    struct pt_vec3 bitangent = pt_scale(pt_cross(normal, tangent), winding);
    struct pt_vec3 found = {pt_dot(vector, pt_cross(bitangent, normal)),
                            pt_dot(vector, pt_cross(normal, tangent)),
                            pt_dot(vector, pt_cross(tangent, bitangent))};
    return pt_normalize(pt_scale(found, winding));
}
