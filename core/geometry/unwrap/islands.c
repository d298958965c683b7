#include "geometry/unwrap/islands.h"

#include "geometry/unwrap/blocks.h"

enum { MOST_SHRINKS = 24 };

struct pt_island_block {
    struct pt_layout layout;
    double ratios; /* of all its copies */
    double texels; /* that their rectangles take */
};

/* Its island's `chart` is its number plus that of the charts. */
struct pt_island_copy {
    uint32_t block;
    struct pt_unwrap_copy *copy;
    double ratio; /* of its area to the block's own */
};

static bool is_outline(const struct pt_charts *charts, uint32_t edge)
{
    uint32_t twin = charts->surface->twins[edge];
    return twin == PT_UNWRAP_NONE || charts->labels[twin / 3] != charts->labels[edge / 3];
}

static void add_segment(struct pt_island *island, struct pt_segment segment)
{
    island->outline[island->segment_count++] = segment;
    island->size.x = PT_MAX(island->size.x, segment.from.x);
    island->size.y = PT_MAX(island->size.y, segment.from.y);
    island->area += pt_point_cross(segment.from, segment.to) / 2;
    island->perimeter += fabs(segment.to.x - segment.from.x) + fabs(segment.to.y - segment.from.y);
}

static bool trace_outlines(struct pt_arena *arena, const struct pt_charts *charts,
                           struct pt_island *islands, struct pt_error *err)
{
    const struct pt_surface *surface = charts->surface;
    size_t total = 0;
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
        islands[charts->labels[edge / 3]].segment_count += is_outline(charts, edge);
        total += is_outline(charts, edge);
    }
    struct pt_segment *segments = PT_NEW(arena, struct pt_segment, total, err);
    if (!segments)
        return false;
    for (uint32_t i = 0; i < charts->count; i++) {
        struct pt_segment *outline = segments;
        segments += islands[i].segment_count;
        islands[i] = (struct pt_island){.chart = i, .outline = outline};
    }
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
        uint32_t corner = pt_surface_corner(surface, edge);
        struct pt_island *island = &islands[charts->labels[edge / 3]];
        island->block = surface->block_of ? surface->block_of[surface->mesh->indices[corner]] : 0;
        if (!island->segment_count)
            island->unit = pt_mesh_part_of(surface->mesh, corner / 3);
        if (is_outline(charts, edge))
            add_segment(island, (struct pt_segment){charts->points[corner],
                                                    charts->points[pt_corner_next(corner)]});
    }
    return true;
}

/* Hands each chart to the atlas or to its block. */
static void distribute(struct pt_islands *islands, struct pt_pose *poses)
{
    for (uint32_t i = 0; i < islands->charts->count; i++) {
        const struct pt_island *island = &islands->of_charts[i];
        if (!island->block) {
            islands->in_atlas[islands->atlas_count++] = *island;
            continue;
        }
        struct pt_island_block *block = &islands->blocks[island->block - 1];
        if (!block->layout.count++) {
            block->layout.islands = island;
            block->layout.poses = &poses[i];
        }
    }
}

static void add_copies(struct pt_islands *islands)
{
    const struct pt_surface *surface = islands->charts->surface;
    for (uint32_t b = 0, count = 0; b < islands->options->block_count; b++) {
        const struct pt_unwrap_block *given = &islands->options->blocks[b];
        struct pt_island_block *block = &islands->blocks[b];
        const double area = pt_weighted_area(surface->mesh, surface->weights, given->first_triangle,
                                             given->triangle_count);
        for (uint32_t i = 0; block->layout.count && i < given->copy_count; i++, count++) {
            double ratio = area > 0 ? given->copies[i].area / area : 1;
            islands->copies[count] = (struct pt_island_copy){b, &given->copies[i], ratio};
            islands->in_atlas[islands->atlas_count++] =
                (struct pt_island){.chart = islands->charts->count + count,
                                   .unit = pt_mesh_part_count(surface->mesh) + count};
            islands->chart_count += block->layout.count;
            block->ratios += ratio;
        }
    }
    for (struct pt_island *at = islands->of_charts;
         at < islands->of_charts + islands->charts->count; at++)
        at->drawn = at->block ? islands->blocks[at->block - 1].ratios : 1;
}

bool pt_islands_find(struct pt_arena *arena, const struct pt_charts *charts,
                     const struct pt_unwrap_options *options, struct pt_islands *islands,
                     struct pt_error *err)
{
    size_t copies = 0;
    for (uint32_t b = 0; b < options->block_count; b++)
        copies += options->blocks[b].copy_count;
    *islands =
        (struct pt_islands){.charts = charts, .options = options, .own_count = charts->count};
    struct pt_pose *poses = PT_NEW(arena, struct pt_pose, copies ? charts->count : 0, err);
    if (!poses || !(islands->of_charts = PT_NEW(arena, struct pt_island, charts->count, err)) ||
        !(islands->in_atlas = PT_NEW(arena, struct pt_island, charts->count + copies, err)) ||
        !(islands->blocks = PT_NEW(arena, struct pt_island_block, options->block_count, err)) ||
        !(islands->copies = PT_NEW(arena, struct pt_island_copy, copies, err)) ||
        !trace_outlines(arena, charts, islands->of_charts, err))
        return false;
    for (struct pt_island *at = islands->of_charts; at < islands->of_charts + charts->count; at++) {
        pt_island_rank(at, charts->surface->padding);
        islands->chart_count += !at->block;
        at->drawn = 1;
    }
    pt_islands_sort(islands->of_charts, charts->count);
    distribute(islands, poses);
    add_copies(islands);
    return true;
}

/* NULL for a chart. */
static const struct pt_island_copy *copy_of(const struct pt_islands *islands,
                                            const struct pt_island *island)
{
    uint32_t charts = islands->charts->count;
    return island->chart < charts ? NULL : &islands->copies[island->chart - charts];
}

static bool lay_out_block(struct pt_layout *block, struct pt_layout atlas, bool shrink,
                          struct pt_error *err)
{
    for (int trial = 0; block->count; trial++) {
        if (!pt_block_lay_out(block, &atlas, err))
            return false;
        if (!shrink || block->rows_used <= block->height || trial == MOST_SHRINKS)
            break;
        atlas.scale *= 0.95 * sqrt((double)block->height / block->rows_used);
    }
    return true;
}

bool pt_islands_scale(struct pt_islands *islands, const struct pt_layout *atlas, bool shrink,
                      struct pt_error *err)
{
    for (uint32_t b = 0; b < islands->options->block_count; b++)
        if (!lay_out_block(&islands->blocks[b].layout, *atlas, shrink, err))
            return false;
    for (uint32_t i = 0; i < islands->atlas_count; i++) {
        struct pt_island *island = &islands->in_atlas[i];
        const struct pt_island_copy *copy = copy_of(islands, island);
        if (!copy)
            continue;
        const struct pt_layout *block = &islands->blocks[copy->block].layout;
        const double shrunk = block->scale / atlas->scale;
        pt_block_size_copy(block, copy->ratio / (shrunk * shrunk), island);
        if (shrink) {
            island->cells[0] = PT_MIN(island->cells[0], atlas->width);
            island->cells[1] = PT_MIN(island->cells[1], atlas->height);
        }
        if (!islands->ordered)
            pt_island_rank(island, 0);
    }
    /* The first scale settles the order, so that each layout's poses go with the same islands. */
    if (!islands->ordered)
        pt_islands_sort(islands->in_atlas, islands->atlas_count);
    islands->ordered = true;
    return true;
}

/* A chart's pose, and what takes that from cells to UVs. */
struct chart_place {
    const struct pt_pose *pose;
    struct pt_point cell;
};

/* Returns the share of the UV square that the chart covers. */
static double place_chart(const struct pt_island *island, const struct pt_pose *pose,
                          struct pt_point cell, struct chart_place *places)
{
    places[island->chart] = (struct chart_place){pose, cell};
    return island->area * cell.x * cell.y * pt_point_cross(pose->x_axis, pose->y_axis);
}

/* Returns the texels that its own charts cover. */
static double place_page(struct pt_islands *islands, const struct pt_page *page,
                         struct chart_place *places, struct pt_unwrap_result *result)
{
    const struct pt_layout *atlas = &page->layout;
    const struct pt_point cell = {(double)atlas->cell / page->width,
                                  (double)atlas->cell / page->height};
    const double texels = (double)page->width * page->height;
    double coverage = 0;
    for (uint32_t i = 0; i < atlas->count; i++) {
        const struct pt_island *island = &atlas->islands[i];
        const struct pt_island_copy *copy = copy_of(islands, island);
        if (!copy) {
            coverage += place_chart(island, &atlas->poses[i], cell, places);
            result->atlas_of[island->unit] = result->atlas_count;
            continue;
        }
        struct pt_point corner = atlas->poses[i].origin;
        struct pt_point extent = {island->cells[0] * cell.x, island->cells[1] * cell.y};
        copy->copy->corner =
            (struct pt_vec2){(float)(corner.x * cell.x), (float)(corner.y * cell.y)};
        copy->copy->extent = (struct pt_vec2){(float)extent.x, (float)extent.y};
        copy->copy->atlas = result->atlas_count;
        islands->blocks[copy->block].texels += extent.x * extent.y * texels;
    }
    result->padding = PT_MIN(result->padding, atlas->padding);
    result->atlases[result->atlas_count++] =
        (struct pt_unwrap_atlas){.width = page->width, .height = page->height};
    return coverage * texels;
}

/* Likewise, in all their copies. */
static double place_blocks(const struct pt_islands *islands, struct chart_place *places)
{
    double texels = 0;
    for (uint32_t b = 0; b < islands->options->block_count; b++) {
        const struct pt_layout *block = &islands->blocks[b].layout;
        for (uint32_t i = 0; i < block->count; i++) {
            struct pt_point own = {1.0 / block->columns_used, 1.0 / block->rows_used};
            texels += islands->blocks[b].texels *
                      place_chart(&block->islands[i], &block->poses[i], own, places);
        }
    }
    return texels;
}

bool pt_islands_place(struct pt_arena *scratch, struct pt_islands *islands,
                      const struct pt_page *pages, uint32_t page_count, struct pt_vec2 *uvs,
                      struct pt_unwrap_result *result, struct pt_error *err)
{
    const struct pt_charts *charts = islands->charts;
    struct chart_place *places = PT_NEW(scratch, struct chart_place, charts->count, err);
    if (!places)
        return false;
    result->charts += (uint32_t)islands->chart_count;
    for (uint32_t i = 0; i < page_count; i++)
        result->coverage += place_page(islands, &pages[i], places, result);
    result->coverage += place_blocks(islands, places);
    for (uint32_t i = 0; i < 3 * charts->surface->count; i++) {
        uint32_t corner = pt_surface_corner(charts->surface, i);
        const struct chart_place *place = &places[charts->labels[i / 3]];
        struct pt_point point = pt_pose_apply(place->pose, charts->points[corner]);
        uvs[corner] =
            (struct pt_vec2){(float)(point.x * place->cell.x), (float)(point.y * place->cell.y)};
    }
    return true;
}
