/* From code as it was pasted from Shadertoy to GLSL that follows shaders/sources/shader.frag. */
#ifndef PT_GLSL_SHADERTOY_H
#define PT_GLSL_SHADERTOY_H

#include "glsl/user_code.h"

/* In place of pt_user_code_prepare. `code->source` stays as the user wrote it. */
bool pt_shadertoy_prepare(struct pt_node *node, struct pt_user_code *code, struct pt_error *err);

/* `pinned` has a bit for each channel whose mips plain texture() is not to use. */
bool pt_shadertoy_translate(struct pt_arena *arena, const struct pt_user_code *code,
                            unsigned pinned, struct pt_code *out, struct pt_error *err);

#endif
