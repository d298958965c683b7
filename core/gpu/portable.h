/* Checks for what OpenGL leaves undefined, or to the device, and llvmpipe lets pass. With them, a
 * pass that runs in software keeps to what hardware must offer. Private to core/gpu. */
#ifndef PT_GPU_PORTABLE_H
#define PT_GPU_PORTABLE_H

#include "gpu/program.h"

/* Each returns what is wrong, or NULL. */

/* A program may use no more samplers, images, storage blocks or uniforms than OpenGL 4.5
 * guarantees.
 */
const char *pt_program_fault(const struct pt_program *program);

/* A sampler or image must suit its texture's shape, format and filter, and not be drawn to. */
const char *pt_texture_fault(const struct pt_pass *pass, const struct pt_slot *slot,
                             const struct pt_binding *binding);

/* Each target must be drawable, and get an output of its own kind of number. */
const char *pt_targets_fault(const struct pt_program *program, const struct pt_pass *pass);

#endif
