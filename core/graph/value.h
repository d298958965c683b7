/* What flows between nodes. A value belongs to the node that offers it, and holds until that node
 * next runs. */
#ifndef PT_GRAPH_VALUE_H
#define PT_GRAPH_VALUE_H

#include "gpu/texture.h"
#include "scene/scene.h"

enum pt_value_type {
    PT_VALUE_IMAGE,
    PT_VALUE_MESH,
    PT_VALUE_VOLUME,
    PT_VALUE_PARTICLES,
    PT_VALUE_OVERLAY, /* something that draws itself into another node's picture */
};

/* What an image's numbers mean. Alpha is always straight. */
enum pt_image_kind {
    PT_IMAGE_DATA,
    PT_IMAGE_LIGHT,  /* colour in linear light; may pass 1 */
    PT_IMAGE_SRGB,   /* colour as a file or a screen holds it */
    PT_IMAGE_NORMAL, /* data: a unit vector as n / 2 + 1 / 2 */
    PT_IMAGE_MOTION, /* data: red and green are the way moved in one step, in image widths, to the
                      * right and down */
};

enum { PT_FIRST_UDIM = 1001 };

struct pt_image {
    struct pt_texture *texture; /* always samples as RGBA, with grey in all three colours */
    int channels;               /* 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA */
    enum pt_image_kind kind;
    bool verbatim; /* a file's own texels: even the colour under transparent ones is kept */
    bool cube;     /* six square faces in a row: +X, -X, +Y, -Y, +Z, -Z, each as OpenGL has it */
    bool dithered; /* it is smooth enough to show bands in 8 bits */
    bool tiled;    /* some atlas of its chain has several UDIM tiles */
    bool measured; /* of motion: it may pass its reach */
    float reach;   /* of motion: no component is ever larger, over the whole bake */
    int udim;      /* this tile's number; 0 stands for 1001 */
    const char *atlas; /* the name of the one that it is for, among several; or NULL */
    const struct pt_image *next_tile; /* of the same atlas, or else of the next */
};

/* The port's type says which member holds. */
struct pt_value {
    struct pt_image image;
    const struct pt_scene *scene; /* on a mesh port */
    const struct pt_volume *volume;
    const struct pt_particles *particles;
    const struct pt_overlay *overlay;
};

/* How an input takes an image. */
enum pt_reading {
    PT_AS_DATA,  /* the numbers that a PNG of it would hold: light is encoded as sRGB */
    PT_AS_LIGHT, /* the light that a PNG of it would show: all else is decoded from sRGB */
    PT_AS_IS,    /* colour in linear light, and data untouched */
};

static inline bool pt_image_is_color(const struct pt_image *image)
{
    return image->kind == PT_IMAGE_LIGHT || image->kind == PT_IMAGE_SRGB;
}

static inline bool pt_image_has_alpha(const struct pt_image *image)
{
    return image->channels % 2 == 0;
}

static inline const char *pt_value_type_name(enum pt_value_type type)
{
    static const char *const names[] = {"image", "mesh", "volume", "particles", "overlay"};
    return names[type];
}

#endif
