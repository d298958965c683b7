/* Puts a shader's text together, and takes the compiler's complaints back to the files that it came
 * from. Private to core/gpu. */
#ifndef PT_GPU_SOURCE_H
#define PT_GPU_SOURCE_H

#include "base/file.h"
#include "gpu/code.h"

enum { PT_MAX_INCLUDES = 32 };

struct pt_source {
    struct pt_arena *arena;
    char *text;
    size_t length;
    const struct pt_code *code;
    const struct pt_file *files[PT_MAX_INCLUDES]; /* the shader, then what it includes */
    int file_count;
};

/* `#include "lib/x.glsl"` names a file under shaders/, and takes effect once. */
bool pt_source_assemble(struct pt_arena *arena, const char *shader, const char *defines,
                        const struct pt_code *code, struct pt_source *source, struct pt_error *err);

/* Makes an error of a compiler's or linker's log: PT_BAD_INPUT if there is user code to blame. */
void pt_source_blame(const struct pt_source *source, const char *log, struct pt_error *err);

/* Whether each line of the texts that declares this image or storage block says "readonly", which
 * GL does not tell. In doubt, it is not. */
bool pt_source_is_readonly(const char *const *texts, int count, const char *name);

#endif
