/* What the files of the shader node share. On Shadertoy y runs upward, so the state and the inputs
 * are kept upside down, and the result is turned back. */
#ifndef PT_NODES_SOURCES_SHADER_H
#define PT_NODES_SOURCES_SHADER_H

#include "glsl/user_code.h"

enum { PT_CHANNELS = 4 };
enum pt_channel_filter { PT_FILTER_AUTO, PT_FILTER_LINEAR, PT_FILTER_NEAREST, PT_FILTER_MIPMAP };

struct pt_channel {
    const struct pt_input *input; /* NULL if it is empty */
    unsigned sampling;
    struct pt_texture *copy; /* as the code samples it */
    uint64_t stamp;
};

struct pt_shader {
    struct pt_user_code code;
    struct pt_list inputs, edges, filter;
    bool data;
    int channels;

    struct pt_code translated;
    struct pt_channel wired[PT_CHANNELS];
    bool cubes;    /* inputs that are cubes are sampled as such */
    bool buffer;   /* its last step is read, so it has to run in each */
    bool watched;  /* another shader reads it without its alpha, which has been 1 so far */
    int64_t drawn; /* the steps that it has run for, step 0 included */
    struct pt_pair state;
};

/* For `prepare`. `pinned` gets a bit for each channel whose mips plain texture() is not to use. */
void pt_channels_prepare(struct pt_node *node, unsigned *pinned);

bool pt_channel_is_cube(const struct pt_channel *channel);

/* Brings it up to date. */
const struct pt_texture *pt_channel_texture(struct pt_node *node, struct pt_channel *channel,
                                            struct pt_error *err);

/* Makes the state, unless it is there. */
bool pt_shader_make_state(struct pt_node *node, struct pt_error *err);

bool pt_shader_flip(const struct pt_texture *from, struct pt_texture *to, int channels,
                    struct pt_error *err);

#endif
