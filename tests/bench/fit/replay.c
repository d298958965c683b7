/* Runs the denoiser on the tapes that its arguments name. It first prints the constants that
 * proctex has. Then for each line of constants that it reads, it prints each tape's error and the
 * cost of a texel in rays. The linker takes the two functions here in place of the library's. */
#include "atlas/occlusion/denoise.h"
#include "atlas/occlusion/links.h"
#include "atlas/occlusion/trace.h"
#include "base/file.h"
#include "base/limits.h"
#include "tape.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CONSTANTS = sizeof(struct pt_ao_tuning) / sizeof(float) };

/* Sending a texel to the shader takes about as long as this many rays. */
static const double rays_per_visit = 2;

struct tape {
    struct pt_ao_tile tile; /* first, so that the denoiser's pointer leads here */
    struct pt_canvas canvas;
    const float *means;
    size_t texels;
    double cost, error;
    const struct pt_ao_tuning *tuning;
};

bool pt_ao_link(struct pt_ao_tile *tile, struct pt_error *err)
{
    (void)err;
    return tile->links != NULL;
}

bool pt_ao_add_rays(struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count, int first,
                    int end, struct pt_error *err)
{
    (void)err;
    struct tape *tape = (struct tape *)tile;
    const float *means = tape->means + tape->texels * __builtin_ctz(end / TAPE_FIRST_RAYS);
    for (uint32_t i = 0; i < count; i++)
        tile->ao->planes[0][texels[i]] = means[texels[i]];
    tape->cost += count * (end - first + rays_per_visit) / tile->tracer.raster.covered_count;
    return true;
}

static bool load(struct pt_arena *arena, const char *path, struct tape *tape, struct pt_error *err)
{
    struct pt_file file;
    struct tape_head head;
    if (!pt_file_read(arena, path, PT_MAX_FILE_BYTES, &file, err))
        return false;
    memcpy(&head, file.data, sizeof head);
    const size_t texels = tape->texels = (size_t)head.width * head.height;
    const char *bytes = file.data + sizeof head;
    struct pt_raster *raster = &tape->tile.tracer.raster;
    *raster = (struct pt_raster){.width = head.width, .height = head.height};
    tape->tile.ao = &tape->canvas;
    if (!(raster->coverage = pt_copy(arena, bytes, texels, 1, err)) ||
        !(tape->tile.links = pt_copy(arena, bytes + texels, texels, 1, err)) ||
        !(tape->means =
              pt_copy(arena, bytes + 2 * texels, (TAPE_LEVELS + 1) * texels, sizeof(float), err)) ||
        !(raster->covered = PT_NEW(arena, uint32_t, texels, err)) ||
        !(tape->canvas.planes[0] = PT_NEW(arena, float, texels, err)))
        return false;
    for (uint32_t i = 0; i < texels; i++)
        if (raster->coverage[i])
            raster->covered[raster->covered_count++] = i;
    return true;
}

/* What is black all round is left out, as buried texels are of any score. */
static bool play(void *tapes, size_t index, struct pt_error *err)
{
    struct tape *tape = (struct tape *)tapes + index;
    const float *truth = tape->means + TAPE_LEVELS * tape->texels, *ao = tape->canvas.planes[0];
    double squares = 0, count = 0;
    tape->cost = 0;
    if (!pt_ao_denoise(&tape->tile, PT_AO_DEFAULT_RAYS, tape->tuning, err))
        return false;
    for (size_t i = 0; i < tape->texels; i++) {
        const double error = PT_CLAMP(ao[i], 0, 1) - truth[i];
        squares += truth[i] > 0 ? error * error : 0;
        count += truth[i] > 0;
    }
    tape->error = sqrt(squares / count);
    return true;
}

static bool serve(struct pt_arena *arena, char **paths, int count, struct pt_error *err)
{
    struct pt_ao_tuning tuning = pt_ao_fitted_tuning;
    float constants[CONSTANTS];
    struct pt_pool *pool = pt_pool_create(arena, pt_processor_count(), err);
    struct tape *tapes = pool ? PT_NEW(arena, struct tape, count, err) : NULL;
    for (int i = 0; i < count; i++) {
        if (!tapes || !load(arena, paths[i], &tapes[i], err))
            return false;
        tapes[i].tuning = &tuning;
    }
    memcpy(constants, &tuning, sizeof tuning);
    for (int i = 0; i < CONSTANTS; i++)
        printf("%g ", constants[i]);
    char line[2048];
    while (puts("") >= 0 && !fflush(stdout) && fgets(line, sizeof line, stdin)) {
        char *next = line;
        for (int i = 0; i < CONSTANTS; i++)
            constants[i] = strtof(next, &next);
        memcpy(&tuning, constants, sizeof tuning);
        if (!pt_pool_for(pool, count, play, tapes, err))
            return false;
        for (int i = 0; i < count; i++)
            printf("%g %g ", tapes[i].error, tapes[i].cost);
    }
    return true;
}

int main(int count, char **arguments)
{
    struct pt_arena arena = {0};
    struct pt_error err;
    const bool ok = serve(&arena, arguments + 1, count - 1, &err);
    if (!ok)
        fprintf(stderr, "%s\n", err.message);
    pt_arena_clear(&arena);
    return !ok;
}
