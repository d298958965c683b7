/* First fit, decreasing: each page takes the largest units whose footprints add up to a budget, and
 * the budget shrinks until a layout of them fits. */
#include "geometry/unwrap/pages.h"

#include "geometry/unwrap/pack.h"

#include <stdlib.h>

static const double first_budget = 0.92, budget_step = 0.94;
enum { LEAST_SIDE = 16 };

struct unit {
    uint32_t number;
    double texels;
};

struct paging {
    struct pt_arena *arena;
    struct pt_islands *islands;
    struct pt_layout largest; /* without islands */
    struct unit *units;       /* the largest first */
    uint32_t unit_count;
    uint32_t *page_of;        /* for each unit by number, its page plus one */
    struct pt_island *chosen; /* where the islands of the next page go */
    struct pt_pose *poses;
    uint32_t chosen_count;
    double chosen_texels;
};

static double texels_of(const struct pt_layout *layout, const struct pt_island *island)
{
    const double gap = layout->padding + layout->cell / 2.0, scale = layout->scale;
    if (island->cells[0])
        return (double)island->cells[0] * island->cells[1] * layout->cell * layout->cell;
    return (island->area * scale + island->perimeter * gap / 2) * scale + gap * gap;
}

static int by_size(const void *first, const void *second)
{
    const struct unit *a = first, *b = second;
    if (a->texels != b->texels)
        return a->texels > b->texels ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static bool list_units(struct paging *paging, struct pt_error *err)
{
    const struct pt_islands *islands = paging->islands;
    uint32_t count = 0;
    for (uint32_t i = 0; i < islands->atlas_count; i++)
        count = PT_MAX(count, islands->in_atlas[i].unit + 1);
    if (!(paging->units = PT_NEW(paging->arena, struct unit, count, err)) ||
        !(paging->page_of = PT_NEW(paging->arena, uint32_t, count, err)) ||
        !(paging->chosen = PT_NEW(paging->arena, struct pt_island, islands->atlas_count, err)) ||
        !(paging->poses = PT_NEW(paging->arena, struct pt_pose, islands->atlas_count, err)))
        return false;
    for (const struct pt_island *at = islands->in_atlas;
         at < islands->in_atlas + islands->atlas_count; at++) {
        paging->units[at->unit].number = at->unit;
        paging->units[at->unit].texels += texels_of(&paging->largest, at);
    }
    qsort(paging->units, count, sizeof *paging->units, by_size);
    while (paging->unit_count < count && paging->units[paging->unit_count].texels > 0)
        paging->unit_count++;
    return true;
}

/* Returns how many units the page has: at least one, while any is left. */
static uint32_t choose(struct paging *paging, uint32_t page, double budget)
{
    uint32_t count = 0;
    paging->chosen_texels = 0;
    for (const struct unit *unit = paging->units; unit < paging->units + paging->unit_count;
         unit++) {
        uint32_t *own = &paging->page_of[unit->number];
        if (*own && *own <= page)
            continue;
        const bool taken = !count || paging->chosen_texels + unit->texels <= budget;
        *own = taken ? page + 1 : 0;
        count += taken;
        paging->chosen_texels += taken ? unit->texels : 0;
    }
    paging->chosen_count = 0;
    for (uint32_t i = 0; i < paging->islands->atlas_count; i++)
        if (paging->page_of[paging->islands->in_atlas[i].unit] == page + 1)
            paging->chosen[paging->chosen_count++] = paging->islands->in_atlas[i];
    return count;
}

static bool squeezes_more(const struct paging *paging, const struct pt_layout *layout)
{
    for (const struct pt_island *at = layout->islands; at < layout->islands + layout->count; at++) {
        const struct pt_point own = pt_layout_sides(layout, at);
        const struct pt_point most = pt_layout_sides(&paging->largest, at);
        if (!at->cells[0] && (own.x < most.x || own.y < most.y))
            return true;
    }
    return false;
}

/* Tries each size from the smallest up; `page->width` is left 0 if none holds the chosen. */
static bool try_sizes(const struct paging *paging, struct pt_page *page, struct pt_error *err)
{
    const struct pt_unwrap_options *options = paging->islands->options;
    for (int halvings = 20; halvings >= 0; halvings--) {
        *page = (struct pt_page){.width = options->width >> halvings / 2,
                                 .height = options->height >> (halvings + 1) / 2,
                                 .layout = paging->largest};
        struct pt_layout *layout = &page->layout;
        layout->width = page->width / layout->cell;
        layout->height = page->height / layout->cell;
        layout->islands = paging->chosen;
        layout->poses = paging->poses;
        layout->count = paging->chosen_count;
        if (halvings &&
            (PT_MIN(page->width, page->height) < LEAST_SIDE ||
             first_budget * paging->chosen_texels > (double)page->width * page->height ||
             squeezes_more(paging, layout)))
            continue;
        if (!pt_progress(options->monitor, PT_UNWRAP_TASK, 0.9, err) || !pt_layout_run(layout, err))
            return false;
        if (layout->rows_used <= layout->height)
            return true;
    }
    page->width = 0;
    return true;
}

/* For the charts of one part. */
static bool pack_smaller(const struct paging *paging, struct pt_page *page, struct pt_error *err)
{
    struct pt_unwrap_options options = *paging->islands->options;
    options.block_count = 0;
    struct pt_islands own = {.charts = paging->islands->charts,
                             .options = &options,
                             .of_charts = paging->chosen,
                             .in_atlas = paging->chosen,
                             .own_count = paging->chosen_count,
                             .atlas_count = paging->chosen_count,
                             .ordered = true,
                             .chart_count = paging->chosen_count};
    return pt_pack(paging->arena, &own, page, err);
}

static bool fill_page(struct paging *paging, uint32_t number, struct pt_page *page,
                      struct pt_error *err)
{
    const struct pt_unwrap_options *options = paging->islands->options;
    double budget = first_budget * options->width * options->height;
    for (;; budget = budget_step * paging->chosen_texels) {
        const uint32_t units = choose(paging, number, budget);
        if (!try_sizes(paging, page, err))
            return false;
        if (page->width)
            return true;
        if (units == 1 && paging->chosen->cells[0])
            return pt_fail(err, PT_BAD_INPUT,
                           "an object has too many charts for %d x %d texels; raise \"max_size\"",
                           options->width, options->height);
        if (units == 1)
            return pack_smaller(paging, page, err);
    }
}

bool pt_pack_pages(struct pt_arena *arena, struct pt_islands *islands, struct pt_page *pages,
                   uint32_t most, uint32_t *count, struct pt_error *err)
{
    const struct pt_unwrap_options *options = islands->options;
    const double scale = 1 / islands->charts->surface->texel,
                 room = (double)options->width * options->height;
    const int cell = pt_pack_cell(fmin(scale * scale, room),
                                  islands->chart_count * fmin(room / (scale * scale), 1));
    struct paging paging = {
        .arena = arena,
        .islands = islands,
        .largest = {.cell = cell,
                    .width = options->width / cell,
                    .height = options->height / cell,
                    .padding = PT_CLAMP(options->padding, 1,
                                        PT_MAX(PT_MIN(options->width, options->height) / 4, 1)),
                    .scale = scale}};
    if (!pt_islands_scale(islands, &paging.largest, true, err) || !list_units(&paging, err))
        return false;
    *count = 0;
    for (uint32_t placed = 0; placed < islands->atlas_count; placed += paging.chosen_count) {
        if (*count == most)
            return pt_fail(
                err, PT_BAD_INPUT,
                "that would take more than %d atlases; raise \"texel_size\" or \"max_size\"",
                PT_MAX_ATLASES);
        if (!fill_page(&paging, *count, &pages[*count], err))
            return false;
        ++*count;
        paging.chosen += paging.chosen_count;
        paging.poses += paging.chosen_count;
    }
    return true;
}
