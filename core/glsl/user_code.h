/* For nodes that run the user's own GLSL: finds the text, and declares and binds its uniforms. */
#ifndef PT_GLSL_USER_CODE_H
#define PT_GLSL_USER_CODE_H

#include "graph/node.h"

/* It must be the first member of the node's state, for PT_USER_CODE_PARAMS. */
struct pt_user_code {
    const char *path;
    struct pt_code source; /* after pt_user_code_prepare, from either parameter */
    const char *common;
    struct pt_list uniforms;
    const char
        *provided; /* names that the node declares itself, with a space around each; or NULL */
};

// clang-format off
#define PT_USER_CODE_PARAMS                                                                     \
    PT_FILE(struct pt_user_code, path, .absent = "see source", .help = "a file of GLSL"),       \
    PT_CODE(struct pt_user_code, source, .absent = "see path",                                  \
            .help = "the GLSL itself, as a string or a list of lines"),                         \
    PT_FILE(struct pt_user_code, common, .absent = "none", .help = "a file of GLSL that goes first, as Shadertoy's Common tab does"), \
    PT_UNIFORMS(struct pt_user_code, uniforms, .absent = "none",                                \
                .help = "named values; each is declared as a float, vector or bool unless the " \
                        "GLSL declares it")
// clang-format on

/* `signature` is that of the function which the code must define, such as "float f(vec3 p)". */
bool pt_user_code_prepare(struct pt_node *node, struct pt_user_code *code, const char *signature,
                          struct pt_error *err);

/* Of that name, under "uniforms"; else NULL. */
const struct pt_uniform *pt_user_code_uniform(const struct pt_user_code *code, const char *name);

/* Where the identifier first stands. */
struct pt_place pt_user_code_place(const struct pt_user_code *code, const char *identifier);

/* Whether the identifier stands in the code, outside comments. */
bool pt_user_code_mentions(const struct pt_user_code *code, const char *identifier);

/* A pass's `look_up`, whose context is the struct pt_user_code. */
bool pt_user_code_look_up(const void *context, const char *name, struct pt_binding *found);

#endif
