/* Measures how much of a surface has no texels of its own, on a raster of modest size. */
#include "atlas/footprint.h"
#include "atlas/survey.h"

#include <string.h>

enum { SIDE = 509 }; /* a prime, so that centres seldom fall on the round UVs of edges */
enum { CLOCKWISE = 1, COUNTERCLOCKWISE = 2, SHARED = 4, UNLIKE = 8 };

/* Deep stacks get a coarser raster, so that no more texels than this are visited. */
static const double most_visits = 3e7;

/* Of the mean density. Below it, a triangle is as good as a point or a line in the atlas. */
static const double collapsed_density = 1e-4;

/* Keeps a centre on the edge between two triangles out of both. */
static const double inset = -1e-7;

/* Triangles whose areas to a texel differ by more than this factor are not copies of each other. */
static const double most_alike = 1.5;

/* Of the first triangle on a texel. */
struct occupant {
    float area; /* to a texel */
    uint32_t material;
};

struct uv_census {
    const struct pt_atlas *atlas;
    int side;
    uint8_t *marks;
    struct occupant *occupants;
    struct occupant visitor;
    double seen, stacked, mirrored, unlike; /* areas of surface */
};

static void mark(struct uv_census *census, uint8_t *texel, const struct pt_footprint *footprint,
                 double area)
{
    (void)area;
    const struct occupant own = census->visitor;
    struct occupant *first = &census->occupants[texel - census->marks];
    if (!*texel)
        *first = own;
    else if (own.material != first->material || own.area > most_alike * first->area ||
             first->area > most_alike * own.area)
        *texel |= UNLIKE;
    *texel |= (*texel ? SHARED : 0) | (footprint->area > 0 ? CLOCKWISE : COUNTERCLOCKWISE);
}

static void tally(struct uv_census *census, uint8_t *texel, const struct pt_footprint *footprint,
                  double area)
{
    /* The cap keeps a triangle that is far smaller than a texel from deciding the count. */
    double weight = area / PT_MAX(fabs(footprint->area), 0.01);
    census->seen += weight;
    census->unlike += *texel & UNLIKE ? weight : 0;
    if ((*texel & ~UNLIKE) == (SHARED | CLOCKWISE | COUNTERCLOCKWISE))
        census->mirrored += weight;
    else if (*texel & SHARED)
        census->stacked += weight;
}

static inline void visit_triangle(struct uv_census *census, const struct pt_piece *piece,
                                  uint32_t triangle, __typeof__(mark) *visit)
{
    const int side = census->side;
    struct pt_footprint footprints[PT_MAX_FOOTPRINTS];
    const int count = pt_footprints(census->atlas, piece, triangle, side, side, footprints);
    const double area = count && (visit == tally || census->atlas->overlaps)
                            ? pt_piece_area(&census->atlas->view, piece, triangle)
                            : 0;
    for (int i = 0; i < count; i++) {
        census->visitor =
            (struct occupant){(float)(area / fabs(footprints[i].area)), piece->material};
        struct pt_span rows = pt_footprint_rows(&footprints[i], inset, (struct pt_span){0, side});
        for (int y = rows.first; y < rows.end; y++) {
            struct pt_span row = pt_footprint_row(&footprints[i], inset, y, side);
            for (int x = row.first; x < row.end; x++)
                visit(census, &census->marks[y * side + x], &footprints[i], area);
        }
    }
}

static inline void visit_tile(struct uv_census *census, int tile, __typeof__(mark) *visit)
{
    const struct pt_atlas *atlas = census->atlas;
    PT_EACH_BAKED_PIECE (piece, &atlas->view) {
        if (piece->place.atlas != atlas->tiles[tile].atlas)
            continue;
        PT_EACH_TRIANGLE (t, piece)
            if (pt_atlas_tile(atlas, piece, t) == tile)
                visit_triangle(census, piece, t, visit);
    }
}

/* In tiles, and no more than its footprints can cover. */
static double uv_area(const struct pt_atlas *atlas, const struct pt_piece *piece, uint32_t triangle)
{
    const double area = pt_atlas_uv_area(atlas, piece, triangle),
                 most = atlas->wraps ? PT_MAX_FOOTPRINTS : 1;
    return area < most ? area : isfinite(area) ? most : 0;
}

bool pt_atlas_find_faults(const struct pt_atlas *atlas, struct pt_uv_faults *faults,
                          struct pt_error *err)
{
    double surface = 0, room = 0, collapsed = 0;
    PT_EACH_BAKED_PIECE (piece, &atlas->view) {
        PT_EACH_TRIANGLE (t, piece) {
            surface += pt_piece_area(&atlas->view, piece, t);
            room += uv_area(atlas, piece, t);
        }
    }
    PT_EACH_BAKED_PIECE (piece, &atlas->view) {
        PT_EACH_TRIANGLE (t, piece) {
            double area = pt_piece_area(&atlas->view, piece, t);
            collapsed +=
                uv_area(atlas, piece, t) * surface <= collapsed_density * room * area ? area : 0;
        }
    }
    struct pt_arena scratch = {0};
    struct uv_census census = {.atlas = atlas,
                               .side = (int)PT_CLAMP(sqrt(most_visits / (room + 1)), 3, SIDE),
                               .marks = PT_NEW(&scratch, uint8_t, SIDE * SIDE, err)};
    if (!census.marks ||
        !(census.occupants = PT_NEW(&scratch, struct occupant, SIDE * SIDE, err))) {
        pt_arena_clear(&scratch);
        return false;
    }
    for (int tile = 0; tile < atlas->tile_count; tile++) {
        memset(census.marks, 0, (size_t)SIDE * SIDE);
        visit_tile(&census, tile, mark);
        visit_tile(&census, tile, tally);
    }
    pt_arena_clear(&scratch);
    faults->collapsed = collapsed / surface;
    double share = census.seen > 0 ? (1 - faults->collapsed) / census.seen : 0;
    faults->stacked = census.stacked * share;
    faults->mirrored = census.mirrored * share;
    faults->unlike = census.unlike * share;
    return true;
}
