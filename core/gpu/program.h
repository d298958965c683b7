/* Linked programs, and what each wants to be given. Private to core/gpu. */
#ifndef PT_GPU_PROGRAM_H
#define PT_GPU_PROGRAM_H

#include "gpu/state.h"

enum pt_slot_kind {
    PT_SLOT_FLOATS,
    PT_SLOT_INTS,
    PT_SLOT_UINTS,
    PT_SLOT_MATRIX,
    PT_SLOT_SAMPLER,
    PT_SLOT_IMAGE,
    PT_SLOT_STORAGE,
    PT_SLOT_UNSUPPORTED,
};

/* An active uniform, storage block or attribute. */
struct pt_slot {
    char name[96];
    enum pt_slot_kind kind;
    GLenum type;
    bool attribute;
    bool stores; /* an image or a storage block that is not declared readonly */
    int components, array_length;
    int location; /* for a sampler, image or block, its unit */
};

enum { PT_PROGRAM_KEYS = 5 };

struct pt_program {
    const char *keys[PT_PROGRAM_KEYS]; /* the texts that it was made from */
    GLuint name;
    bool compute;
    struct pt_slot *slots;
    int slot_count;
    struct pt_slot outputs[PT_MAX_TARGETS]; /* by location; without components if there is none */
    struct pt_program *next;
};

/* From the context's cache, or newly compiled. */
const struct pt_program *pt_program_for(struct pt_gpu *gpu, const struct pt_pass *pass,
                                        struct pt_error *err);

/* Always false: `what` is wrong with the pass, or with its slot of this `name` if that is not NULL.
 */
bool pt_pass_fail(const struct pt_pass *pass, const char *name, const char *what,
                  struct pt_error *err);

/* Gives the program in use the pass's values. */
bool pt_program_bind(struct pt_gpu *gpu, const struct pt_program *program,
                     const struct pt_pass *pass, struct pt_error *err);

#endif
