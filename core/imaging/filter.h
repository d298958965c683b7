/* What the nodes that turn one image into another have in common. Their image is port 0. */
#ifndef PT_IMAGING_FILTER_H
#define PT_IMAGING_FILTER_H

#include "graph/node.h"

enum { PT_EDGES_WRAP, PT_EDGES_CLAMP };

/* As shaders/filters/channel.glsl numbers them. */
enum { PT_CHANNEL_LUMINANCE, PT_CHANNEL_RED, PT_CHANNEL_GREEN, PT_CHANNEL_BLUE, PT_CHANNEL_ALPHA };

// clang-format off
#define PT_EDGES(owner, choice) \
    PT_CHOICE(owner, edges, .def = "\"" choice "\"", .choices = PT_CHOICES("wrap", "clamp"), \
              .help = "wrap for an image that tiles")
#define PT_GREEN(owner) \
    PT_CHOICE(owner, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"), \
              .help = "of the normals: up for glTF, Blender, Unity and Godot; down for Unreal")
#define PT_CHANNEL(owner, field, choice, text) \
    PT_CHOICE(owner, field, .def = "\"" choice "\"", .help = (text), \
              .choices = PT_CHOICES("luminance", "red", "green", "blue", "alpha"))
// clang-format on

/* The node's texture, for an image of the kind, channels, reach and faces of `like`. */
struct pt_texture *pt_filter_target(struct pt_node *node, const struct pt_image *like,
                                    struct pt_error *err);

/* Draws to that texture, with the uniforms of shaders/filters/kind.glsl. */
bool pt_filter_draw(struct pt_node *node, const struct pt_image *like, const struct pt_pass *pass,
                    struct pt_error *err);

/* Draws a shader that compares the input with `u_blurred`, a blur of it. */
bool pt_filter_draw_with_blur(struct pt_node *node, const struct pt_input *input, float radius,
                              bool wrap, const struct pt_image *like, const char *shader,
                              struct pt_error *err);

/* For `prepare`: notes the memory of such a blur. */
bool pt_filter_prepare_blur(struct pt_node *node, struct pt_error *err);

/* For filters that read neighbours: refuses a cube map, whose faces they would mix. */
bool pt_filter_needs_flat(const struct pt_node *node, const struct pt_input *input,
                          struct pt_error *err);

/* The input's texture at the node's size, or black if none was given. A resized copy is kept in
 * `*fitted`, which starts as NULL. */
const struct pt_texture *pt_filter_fit(struct pt_node *node, const struct pt_input *input,
                                       bool wrap, struct pt_texture **fitted, struct pt_error *err);

/* The image, with its grey widened to RGB. */
static inline struct pt_image pt_image_as_rgb(struct pt_image image)
{
    image.channels = pt_image_has_alpha(&image) ? 4 : 3;
    return image;
}

#endif
