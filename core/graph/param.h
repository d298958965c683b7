/* Parameter tables. One row declares a parameter for parsing, --set, shaders, `proctex nodes`, the
 * schema and the reference pages. A table ends with {0}. */
#ifndef PT_GRAPH_PARAM_H
#define PT_GRAPH_PARAM_H

#include "gpu/code.h"
#include "graph/value.h"

#include <stddef.h>

/* With the C type of the field that each fills. */
enum pt_param_type {
    PT_PARAM_BOOL,     /* bool */
    PT_PARAM_INT,      /* int */
    PT_PARAM_FLOAT,    /* float */
    PT_PARAM_INTS,     /* int[2..4]; one number stands for all */
    PT_PARAM_FLOATS,   /* float[2..4]; likewise */
    PT_PARAM_CHOICE,   /* int: the index into `choices` */
    PT_PARAM_COLOR,    /* float[4]: linear light with straight alpha */
    PT_PARAM_RAMP,     /* struct pt_ramp */
    PT_PARAM_TEXT,     /* const char * */
    PT_PARAM_FILE,     /* const char *: a path that can be opened as it stands */
    PT_PARAM_CODE,     /* struct pt_code */
    PT_PARAM_INPUT,    /* struct pt_input */
    PT_PARAM_UNIFORMS, /* struct pt_list of struct pt_uniform */
    PT_PARAM_GROUP,    /* a struct that starts with `bool on`, and has the table `fields` */
    PT_PARAM_LIST,     /* struct pt_list of `item`; a lone item stands for a list of one */
};

struct pt_param {
    const char *name;
    enum pt_param_type type;
    size_t offset, size; /* of the field */
    const char *help;
    const char *unit;

    /* Exactly one of these three. A field without a value is zero. */
    const char *def;    /* the default, as JSON */
    const char *absent; /* what leaving it out means, in words */
    bool required;

    double min, max;               /* of numbers; both 0 allows any. Of a list, its length */
    const char *const *choices;    /* ended by NULL */
    const struct pt_param *fields; /* of a group */
    const struct pt_param *item;   /* of a list: a PT_ITEM */
    enum pt_value_type takes;      /* of an input */
    enum pt_reading reading;       /* of an image input */
    bool keyed;                    /* floats or a colour that the node reads anew in each step */
    const char *fixed;             /* else why it takes no keys, unless that is the usual reason */
    bool feedback;                 /* the input may close a cycle among nodes of its type */
};

struct pt_list {
    void *items;
    int count;
};

struct pt_node;

/* A wire from a node's port. */
struct pt_input {
    struct pt_node *node;  /* NULL if none was given */
    struct pt_value value; /* current whenever its node's start, step or produce runs */
    int port;
    /* The rest is the graph's. */
    const char *reference;
    struct pt_place place;
    const struct pt_param *param;
    bool delayed; /* it closes a cycle, so it is not pulled: its node fetches the source's last step
                   */
    uint64_t stamp;
    struct pt_texture *converted;
    struct pt_input *next;
};

enum { PT_MAX_RAMP_STOPS = 16 };

/* As shaders/lib/ramp.glsl takes it. Unused stops have a slope of 0. */
struct pt_ramp {
    struct pt_ramp_stop {
        float color[4]; /* premultiplied linear light */
        float from;     /* the position of the stop before */
        float slope;    /* 1 over the way from there to here */
        float unused[2];
    } stops[PT_MAX_RAMP_STOPS];
};

/* A named value for the user's own GLSL. */
struct pt_uniform {
    const char *name;
    struct pt_place place;
    float numbers[4];
    int count;
    bool boolean;
    double exact; /* in place of the first, if it is a plain number: a float may not hold an int */
};

// clang-format off
/* Does not compile unless the field has the C type that the parameter fills. */
#define PT_PARAM_(kind, ctype, owner, field, ...) \
    {.name = #field, .type = (kind), .size = sizeof(((owner *)0)->field), /* NOLINT */ \
     .offset = _Generic(((owner *)0)->field, ctype: offsetof(owner, field)), __VA_ARGS__} /* NOLINT */

#define PT_BOOL(...) PT_PARAM_(PT_PARAM_BOOL, bool, __VA_ARGS__)
#define PT_INT(...) PT_PARAM_(PT_PARAM_INT, int, __VA_ARGS__)
#define PT_FLOAT(...) PT_PARAM_(PT_PARAM_FLOAT, float, __VA_ARGS__)
#define PT_INTS(...) PT_PARAM_(PT_PARAM_INTS, int *, __VA_ARGS__)
#define PT_FLOATS(...) PT_PARAM_(PT_PARAM_FLOATS, float *, __VA_ARGS__)
#define PT_CHOICE(...) PT_PARAM_(PT_PARAM_CHOICE, int, __VA_ARGS__)
#define PT_COLOR(...) PT_PARAM_(PT_PARAM_COLOR, float *, __VA_ARGS__)
#define PT_RAMP(...) PT_PARAM_(PT_PARAM_RAMP, struct pt_ramp, __VA_ARGS__)
#define PT_TEXT(...) PT_PARAM_(PT_PARAM_TEXT, const char *, __VA_ARGS__)
#define PT_FILE(...) PT_PARAM_(PT_PARAM_FILE, const char *, __VA_ARGS__)
#define PT_CODE(...) PT_PARAM_(PT_PARAM_CODE, struct pt_code, __VA_ARGS__)
#define PT_UNIFORMS(...) PT_PARAM_(PT_PARAM_UNIFORMS, struct pt_list, __VA_ARGS__)
#define PT_GROUP(...) PT_PARAM_(PT_PARAM_GROUP, default, __VA_ARGS__)
#define PT_LIST(...) PT_PARAM_(PT_PARAM_LIST, struct pt_list, __VA_ARGS__)
/* It takes an image as data, unless `takes` or `reading` says otherwise. */
#define PT_INPUT(...) PT_PARAM_(PT_PARAM_INPUT, struct pt_input, __VA_ARGS__)

#define PT_IS_RATE "it is multiplied by the time, so the picture would jump"
#define PT_CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})
/* What a list holds, such as PT_ITEM(float[2], .type = PT_PARAM_FLOATS). */
#define PT_ITEM(ctype, ...) (&(const struct pt_param){.size = sizeof(ctype), __VA_ARGS__})
// clang-format on

static inline int pt_param_components(const struct pt_param *param)
{
    return (int)(param->size / 4);
}

/* By name, in any letter case; NULL if there is none. */
const struct pt_param *pt_param_find(const struct pt_param *table, const char *name);

/* Where each value that the user gave stands, by the address of its field. */
struct pt_given {
    const void *field;
    struct pt_place place;
    struct pt_given *next;
};

const struct pt_given *pt_given_find(const struct pt_given *list, const void *field);

#endif
