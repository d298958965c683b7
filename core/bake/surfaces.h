/* What the writers of textures, mips and cube maps share: an image goes out as surfaces, one for
 * each level of each face, all in one container or each in a file of its own. */
#ifndef PT_BAKE_SURFACES_H
#define PT_BAKE_SURFACES_H

#include "bake/mips.h"
#include "bake/output.h"

/* The state of those writers. */
struct pt_surfaces {
    bool cube;
    struct pt_mip_options mips;
};

/* Each refuses options that contradict each other, or the image. */
bool pt_mips_plan(const struct pt_output *output, const struct pt_mip_options *mips,
                  struct pt_error *err);
bool pt_mips_admit(const struct pt_output *output, const struct pt_mip_options *mips,
                   const struct pt_image *image, struct pt_error *err);

/* As the members of struct pt_writer. */
bool pt_surfaces_plan(struct pt_output *output, struct pt_error *err);
bool pt_surfaces_check(struct pt_output *output, struct pt_error *err);
bool pt_surfaces_write(struct pt_output *output, const struct pt_value *value, int frame,
                       struct pt_error *err);

#endif
