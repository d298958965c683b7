/* Seams are closed by least squares (Iwanicki, "Lighting Technology of The Last of Us", 2013),
 * solved one stitch at a time by a damped Kaczmarz iteration. */
#include "atlas/canvas.h"

/* In each sweep, a stretch of stitches is gone over a few times while its texels are in the cache.
 */
enum { SWEEPS = 2, STRETCH = 256, TURNS = 5, INTERLEAVED = 5, STITCHES_PER_TEXEL = 2 };
enum { MOST_AT_ONCE = 1 << 18 };

/* A gap at a stitch weighs as much as a change of this size to a covered texel, both squared. */
static const float slack = 0.1F;

struct stitch {
    struct pt_taps taps[2];
    struct pt_canvas *canvases[2];
    float tension;
};

/* Texels that stand for little of the surface, or none, give way first. */
static float freedom(const struct pt_canvas *canvas, uint32_t texel)
{
    uint8_t coverage = canvas->coverage[texel];
    return coverage == PT_CENTRE_COVERED ? 1.0F : coverage ? 4.0F : 16.0F;
}

static inline float gap_at(const struct stitch *stitch, int channel)
{
    return pt_taps_blend(&stitch->taps[0], stitch->canvases[0]->planes[channel]) -
           pt_taps_blend(&stitch->taps[1], stitch->canvases[1]->planes[channel]);
}

static void tighten(struct stitch *stitches, size_t count, int channel)
{
    float gives[STRETCH][2][4], ease[STRETCH];
    for (size_t s = 0; s < count; s++) {
        float total = slack;
        for (int side = 0; side < 2; side++) {
            const struct pt_taps *taps = &stitches[s].taps[side];
            for (int i = 0; i < 4; i++) {
                float give =
                    taps->weights[i] * freedom(stitches[s].canvases[side], taps->texels[i]);
                gives[s][side][i] = side ? give : -give;
                total += give * taps->weights[i];
            }
        }
        ease[s] = 1 / total;
    }
    /* Stitches that follow each other share texels, and would wait for each other's results. */
    for (int turn = 0; turn < TURNS * INTERLEAVED; turn++) {
        for (size_t s = turn % INTERLEAVED; s < count; s += INTERLEAVED) {
            struct stitch *stitch = &stitches[s];
            float pull = (gap_at(stitch, channel) - slack * stitch->tension) * ease[s];
            stitch->tension += pull;
            for (int side = 0; side < 2; side++) {
                float *plane = stitch->canvases[side]->planes[channel];
                for (int i = 0; i < 4; i++)
                    plane[stitch->taps[side].texels[i]] += pull * gives[s][side][i];
            }
        }
    }
}

struct sewing {
    const struct pt_atlas *atlas;
    struct pt_canvas *canvases;
    float largest_step;
    struct pt_arena *scratch;
    struct stitch *stitches;
    size_t count, room;
    const struct pt_piece **piece_of; /* for each part of the mesh, one that draws it */
};

/* A seam as an instance draws it. */
struct drawn_seam {
    int tiles[2];
    struct pt_vec2 ends[2][2];
};

static int stitches_along(const struct pt_atlas *atlas, const struct drawn_seam *seam)
{
    double texels = 0;
    for (int side = 0; side < 2; side++) {
        const struct pt_tile *tile = &atlas->tiles[seam->tiles[side]];
        const struct pt_vec2 a = seam->ends[side][0], b = seam->ends[side][1];
        const double own =
            hypot(((double)b.x - a.x) * tile->width, ((double)b.y - a.y) * tile->height);
        /* An edge that goes round and round a tile has no texels of its own. */
        if (!(own <= tile->width + tile->height))
            return 0;
        texels = fmax(texels, own);
    }
    return (int)ceil(texels * STITCHES_PER_TEXEL);
}

static struct stitch stitch_at(const struct sewing *sewing, const struct drawn_seam *seam,
                               float along)
{
    struct stitch stitch = {.tension = 0};
    for (int side = 0; side < 2; side++) {
        const int tile = seam->tiles[side];
        const struct pt_vec2 a = seam->ends[side][0], b = seam->ends[side][1];
        struct pt_vec2 uv = {a.x + (b.x - a.x) * along, a.y + (b.y - a.y) * along};
        stitch.canvases[side] = &sewing->canvases[tile];
        stitch.taps[side] = pt_canvas_taps(stitch.canvases[side], sewing->atlas->tiles[tile], uv);
    }
    return stitch;
}

/* A shared mesh's seams are all its own, and an instance's pieces go as the mesh's parts do. */
static const struct pt_piece *piece_beside(const struct sewing *sewing, const struct pt_piece *own,
                                           uint32_t triangle)
{
    if (!own->frame)
        return sewing->piece_of[pt_mesh_part_of(&sewing->atlas->view.mesh, triangle)];
    while (triangle - own->first_triangle >= own->triangle_count)
        own += triangle < own->first_triangle ? -1 : 1;
    return own;
}

static bool add_seam(struct sewing *sewing, const struct pt_piece *piece,
                     const struct pt_seam *seam, struct pt_error *err)
{
    const struct pt_atlas *atlas = sewing->atlas;
    struct drawn_seam drawn;
    for (int side = 0; side < 2; side++) {
        piece = side ? piece_beside(sewing, piece, seam->triangles[1]) : piece;
        if (!piece || piece->place.atlas == PT_NO_ATLAS)
            return true;
        drawn.tiles[side] = pt_atlas_tile(atlas, piece, seam->triangles[side]);
        for (int end = 0; end < 2; end++)
            drawn.ends[side][end] =
                pt_piece_uv(piece, atlas->view.mesh.uvs[seam->vertices[side][end]]);
    }
    const int steps = sewing->count < sewing->room ? stitches_along(atlas, &drawn) : 0;
    if (!PT_RESERVE(sewing->scratch, sewing->stitches, sewing->count + steps + 1, err))
        return false;
    for (int i = 0; i < steps; i++) {
        struct stitch *stitch = &sewing->stitches[sewing->count];
        *stitch = stitch_at(sewing, &drawn, ((float)i + 0.5F) / (float)steps);
        bool close = true;
        for (int c = 0; c < sewing->canvases->channels; c++)
            close &= fabsf(gap_at(stitch, c)) <= sewing->largest_step;
        sewing->count += close;
    }
    return true;
}

static void pull_tight(struct sewing *sewing)
{
    for (int c = 0; c < sewing->canvases->channels; c++) {
        for (size_t i = 0; i < sewing->count; i++)
            sewing->stitches[i].tension = 0;
        for (int sweep = 0; sweep < SWEEPS; sweep++)
            for (size_t i = 0; i < sewing->count; i += STRETCH)
                tighten(&sewing->stitches[i], PT_MIN(sewing->count - i, STRETCH), c);
    }
    sewing->room -= PT_MIN(sewing->room, sewing->count);
    sewing->count = 0;
}

static const struct pt_seam *first_seam(const struct pt_atlas *atlas, uint32_t triangle)
{
    uint32_t low = 0, high = atlas->seam_count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (atlas->seams[middle].triangles[0] < triangle)
            low = middle + 1;
        else
            high = middle;
    }
    return atlas->seams + low;
}

static bool sew(struct sewing *sewing, struct pt_error *err)
{
    const struct pt_atlas *atlas = sewing->atlas;
    if (!(sewing->piece_of = pt_view_first_baked(sewing->scratch, &atlas->view, err)))
        return false;
    PT_EACH_BAKED_PIECE (piece, &atlas->view) {
        const struct pt_seam *end =
            first_seam(atlas, piece->first_triangle + piece->triangle_count);
        for (const struct pt_seam *seam = first_seam(atlas, piece->first_triangle); seam < end;
             seam++)
            if (!add_seam(sewing, piece, seam, err))
                return false;
        if (sewing->count > MOST_AT_ONCE)
            pull_tight(sewing);
    }
    pull_tight(sewing);
    return true;
}

bool pt_canvas_stitch(struct pt_canvas *canvases, const struct pt_atlas *atlas, float largest_step,
                      struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct sewing sewing = {.atlas = atlas,
                            .canvases = canvases,
                            .largest_step = largest_step,
                            .scratch = &scratch,
                            .room = 4096};
    /* Only UVs that are stacked deep have more seam than there are texels. */
    for (int i = 0; i < atlas->tile_count; i++)
        sewing.room += (size_t)atlas->tiles[i].width * atlas->tiles[i].height;
    bool ok = !atlas->seam_count || sew(&sewing, err);
    pt_arena_clear(&scratch);
    return ok;
}
