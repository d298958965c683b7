/* Seams are closed by least squares (Iwanicki, "Lighting Technology of The Last of Us", 2013),
 * solved one stitch at a time by a damped Kaczmarz iteration. */
#include "atlas/canvas.h"

/* In each sweep, a stretch of stitches is gone over a few times while its texels are in the cache.
 */
enum { SWEEPS = 2, STRETCH = 256, TURNS = 5, INTERLEAVED = 5, STITCHES_PER_TEXEL = 2 };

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

static int stitches_along(const struct pt_atlas *atlas, const struct pt_seam *seam)
{
    double texels = 0;
    for (int side = 0; side < 2; side++) {
        struct pt_vec2 a = atlas->mesh.uvs[seam->vertices[side][0]];
        struct pt_vec2 b = atlas->mesh.uvs[seam->vertices[side][1]];
        texels = fmax(
            texels, hypot(((double)b.x - a.x) * atlas->width, ((double)b.y - a.y) * atlas->height));
    }
    /* An edge that goes round and round a tile has no texels of its own. */
    return texels <= atlas->width + atlas->height ? (int)ceil(texels * STITCHES_PER_TEXEL) : 0;
}

static struct stitch stitch_at(struct pt_canvas *canvases, const struct pt_atlas *atlas,
                               const struct pt_seam *seam, float along)
{
    struct stitch stitch = {.tension = 0};
    for (int side = 0; side < 2; side++) {
        int tile = atlas->tile_of[seam->triangles[side]];
        struct pt_vec2 a = atlas->mesh.uvs[seam->vertices[side][0]];
        struct pt_vec2 b = atlas->mesh.uvs[seam->vertices[side][1]];
        struct pt_vec2 uv = {a.x + (b.x - a.x) * along, a.y + (b.y - a.y) * along};
        stitch.canvases[side] = &canvases[tile];
        stitch.taps[side] = pt_canvas_taps(&canvases[tile], atlas->tiles[tile], uv);
    }
    return stitch;
}

static bool sew(struct pt_arena *scratch, struct pt_canvas *canvases, const struct pt_atlas *atlas,
                float largest_step, struct pt_error *err)
{
    /* Only UVs that are stacked deep have more seam than there are texels. */
    size_t count = 0, most = (size_t)atlas->width * atlas->height * atlas->tile_count + 4096;
    struct stitch *stitches = NULL;
    for (uint32_t s = 0; s < atlas->seam_count && count < most; s++) {
        int steps = stitches_along(atlas, &atlas->seams[s]);
        if (!PT_RESERVE(scratch, stitches, count + steps + 1, err))
            return false;
        for (int i = 0; i < steps; i++) {
            stitches[count] =
                stitch_at(canvases, atlas, &atlas->seams[s], ((float)i + 0.5F) / (float)steps);
            bool close = true;
            for (int c = 0; c < canvases->channels; c++)
                close &= fabsf(gap_at(&stitches[count], c)) <= largest_step;
            count += close;
        }
    }
    for (int c = 0; c < canvases->channels; c++) {
        for (size_t i = 0; i < count; i++)
            stitches[i].tension = 0;
        for (int sweep = 0; sweep < SWEEPS; sweep++)
            for (size_t i = 0; i < count; i += STRETCH)
                tighten(&stitches[i], PT_MIN(count - i, STRETCH), c);
    }
    return true;
}

bool pt_canvas_stitch(struct pt_canvas *canvases, const struct pt_atlas *atlas, float largest_step,
                      struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = sew(&scratch, canvases, atlas, largest_step, err);
    pt_arena_clear(&scratch);
    return ok;
}
