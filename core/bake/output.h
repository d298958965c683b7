/* An output takes one port's frames to files, through a writer. */
#ifndef PT_BAKE_OUTPUT_H
#define PT_BAKE_OUTPUT_H

#include "bake/encode.h"
#include "bake/stage.h"
#include "formats/json/parse.h"
#include "graph/node.h"

struct pt_output;

/* One way of writing one type of value. Like a node type, it is one file and one line in a list. */
struct pt_writer {
    const char *name, *summary, *description;
    enum pt_value_type takes;
    const char *const *extensions; /* with their dots; ended by NULL */
    const char *key;               /* if any, it is chosen by outputs that turn this key on */
    bool gathers;                  /* all frames go into one file */
    const struct pt_param *params; /* beside those of every output, and of every image output */
    size_t state_size;

    /* Claims any further files. No input has been loaded yet. Optional. */
    bool (*plan)(struct pt_output *output, struct pt_error *err);
    /* Once the nodes are prepared and know their sizes. Needs no GPU. Optional. */
    bool (*check)(struct pt_output *output, struct pt_error *err);
    /* Takes the frames in order. */
    bool (*write)(struct pt_output *output, const struct pt_value *value, int frame,
                  struct pt_error *err);
    /* After the last frame has left the queue. Optional. */
    bool (*finish)(struct pt_output *output, struct pt_error *err);
};

struct pt_output {
    struct pt_input from;
    const char *path; /* a pattern, as path.h has it */
    int frame;        /* the one frame to write, if that is all that it writes */
    struct pt_encoding encoding;

    const struct pt_writer *writer;
    void *state; /* zeroed, then filled from the writer's table */
    struct pt_job *job;
    struct pt_place place;
    struct pt_given *given;
    bool every_frame;
    struct pt_memory memory;     /* what `check` finds that the writer needs, beyond one frame */
    struct pt_flow_output *flow; /* with "optical_flow", from its first frame on */
    struct pt_loop *loop;        /* when its loop has to be closed by blending */
};

extern const struct pt_param pt_output_params[];

/* Reads one item of a preset's "outputs", and claims its paths. */
bool pt_output_read(struct pt_job *job, const struct pt_json *object, struct pt_output *output,
                    struct pt_error *err);

/* What can be checked only once the nodes are prepared. */
bool pt_output_check(struct pt_output *output, struct pt_error *err);

/* Where the user set the option that fills `field`, or else where the output stands. */
struct pt_place pt_output_place(const struct pt_output *output, const void *field);

/* Declares that the output will write the files of this pattern, so that clashes are refused before
 * anything is written. */
bool pt_output_claim(struct pt_output *output, const char *pattern, struct pt_error *err);

/* For writers of single images: refuses UDIM tiles that would share a file, and tells the scale of
 * motion vectors, which such a file has no place for. */
bool pt_output_admit_image(const struct pt_output *output, const struct pt_image *image, int frame,
                           struct pt_error *err);

/* Opens the file that a claimed pattern names, on any thread. Close it with pt_stage_close. */
struct pt_staged *pt_output_open(const struct pt_output *output, const char *pattern, int frame,
                                 int udim, struct pt_error *err);

#endif
