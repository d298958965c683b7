/* One draw or dispatch, described whole. Programs are compiled on first use and kept with the
 * context. Framebuffers, units and barriers are seen to here. */
#ifndef PT_GPU_PASS_H
#define PT_GPU_PASS_H

#include "gpu/buffer.h"
#include "gpu/code.h"
#include "gpu/texture.h"

/* Flags; without any, a texture is sampled at the nearest texel and clamped to its edge. */
enum pt_sampling {
    PT_NEAREST = 0,
    PT_LINEAR = 1,
    PT_WRAP_X = 2,
    PT_WRAP_Y = 4,
    PT_WRAP_Z = 8,
    PT_WRAP = PT_WRAP_X | PT_WRAP_Y | PT_WRAP_Z,
    PT_ZERO_BORDER = 16, /* zeros lie beyond the edges that do not wrap */
    PT_MIPS = 32,
    PT_COMPARE = 64,   /* for shadow samplers: 1 where the reference is at most the depth */
    PT_MIRROR_X = 128, /* it wraps, and every other repeat is a mirror image */
    PT_MIRROR_Y = 256,
    PT_BLOCKY = 512, /* with PT_LINEAR: it is not filtered where it is magnified */
    PT_SAMPLING_END = 1024,
};

/* A value for the shader's uniform, sampler, image, storage block or vertex attribute of this name,
 * which there may carry the prefix "u_" or "a_". Numbers are converted to the shader's type.
 * A value that the shader does not use is ignored; one that it uses must be given. */
struct pt_binding {
    const char *name;
    double numbers[4];
    const float *array; /* for an array or matrix of floats, in place of the numbers */
    size_t length;      /* floats in the array, or bytes of the buffer (0 for the rest of it) */
    const struct pt_texture *texture;
    unsigned sampling;
    int level; /* of a texture that is bound as an image */
    const struct pt_buffer *buffer;
    size_t offset; /* bytes into the buffer; a multiple of 256 for a storage block */
    int stride;    /* bytes between an attribute's values, of 32-bit components; 0 if packed */
    int divisor;   /* 1 for an attribute of the instance */
};

// clang-format off
#define PT_BINDINGS(...) ((const struct pt_binding[]){__VA_ARGS__, {0}})
#define PT_SET(key, ...) {.name = (key), .numbers = {__VA_ARGS__}}
#define PT_SET_VECTOR(key, v) PT_SET(key, (v).x, (v).y, (v).z)
#define PT_ARRAY(key, floats, count) {.name = (key), .array = (floats), .length = (count)}
#define PT_TEXTURE(key, source, how) {.name = (key), .texture = (source), .sampling = (how)}
#define PT_BUFFER(key, source) {.name = (key), .buffer = (source)}
// clang-format on

/* A `look_up` whose context is a list of PT_BINDINGS: copies the one of this name, if any. */
bool pt_binding_find(const void *bindings, const char *name, struct pt_binding *found);

enum pt_blend {
    PT_BLEND_REPLACE,
    PT_BLEND_ADD,
    PT_BLEND_OVER, /* of premultiplied colour */
    PT_BLEND_MIN,
    PT_BLEND_MAX,
};

enum pt_topology { PT_TRIANGLES, PT_TRIANGLE_STRIP, PT_LINES, PT_POINTS };

/* By the winding in clip space, where y = -1 is row 0. */
enum pt_cull { PT_CULL_NONE, PT_CULL_CLOCKWISE, PT_CULL_COUNTERCLOCKWISE };

struct pt_rect {
    int x, y, width, height;
};

enum { PT_MAX_TARGETS = 8 };

struct pt_pass {
    const char *shader;         /* a .frag or .comp under shaders/; NULL to draw depth alone */
    const char *defines;        /* such as "WRAP TAPS=5"; each different text is compiled apart */
    const struct pt_code *code; /* the user's GLSL, which is put after the shader's own */

    const struct pt_binding *bindings;
    /* Asked for any name that `bindings` lacks. */
    bool (*look_up)(const void *context, const char *name, struct pt_binding *found);
    const void *context;

    int groups[3]; /* a compute shader's work groups; 0 counts as 1 */

    struct pt_texture *targets[PT_MAX_TARGETS];
    struct pt_texture *depth; /* the least depth wins */
    bool keep_depth;          /* test against it, but neither clear nor write it */
    int layer, level;         /* of the targets; one that is given again takes the next layer */
    struct pt_rect area;      /* the viewport, which also clips; zeros for the whole target */
    bool clear;               /* first set the area to zeros and its depth to 1 */
    enum pt_blend blend;

    /* Without a vertex shader, the fragment shader runs once for each texel of the area. */
    const char *vertex;
    enum pt_topology primitive;
    enum pt_cull cull;
    const struct pt_buffer *indices; /* of 32 bits */
    size_t first, count;             /* of the vertices, or of the indices */
    int instances;                   /* 0 counts as 1 */
};

bool pt_pass_run(struct pt_gpu *gpu, const struct pt_pass *pass, struct pt_error *err);

#endif
