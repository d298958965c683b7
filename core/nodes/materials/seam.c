#include "nodes/materials/seam.h"

#include "base/vector.h"
#include "gpu/pass.h"

/* A seam's squared step is more than STANDS_OUT times that between all other lines, but for this
 * share of them: an image may have a few straight edges of its own. */
static const double STANDS_OUT = 1.3, STRAIGHT_EDGES = 0.01;

/* The seam's step comes first. */
static bool stands_out(const float *steps, int count)
{
    int rivals = 0;
    for (int i = 1; i < count; i++)
        rivals += steps[i] * STANDS_OUT >= steps[0];
    return steps[0] > 0 && rivals <= STRAIGHT_EDGES * count;
}

bool pt_has_seam(const struct pt_image *image, bool *seam, struct pt_error *err)
{
    const struct pt_texture *texture = image->texture;
    struct pt_arena scratch = {0};
    struct pt_texture_desc desc = {PT_MAX(texture->width, texture->height), 2, .format = PT_R32F};
    struct pt_pass pass = {
        .shader = "materials/seam_steps.frag",
        .targets = {pt_texture_create(texture->gpu, &scratch, &desc, err)},
        .bindings =
            PT_BINDINGS(PT_TEXTURE("image", texture, PT_NEAREST), PT_SET("kind", image->kind)),
    };
    float *steps = pass.targets[0] ? PT_NEW(&scratch, float, 2 * desc.width, err) : NULL;
    bool ok = steps && pt_pass_run(texture->gpu, &pass, err) &&
              pt_texture_read(pass.targets[0], steps, err);
    *seam = ok &&
            (stands_out(steps, texture->width) || stands_out(steps + desc.width, texture->height));
    pt_arena_clear(&scratch);
    return ok;
}
