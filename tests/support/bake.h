/* Running presets from a test: in this process, on a context that all its tests share, or as the
 * program. In preset texts, ' stands for ". */
#ifndef TESTS_SUPPORT_BAKE_H
#define TESTS_SUPPORT_BAKE_H

#include "bake/job.h"
#include "support/picture.h"

struct pt_gpu *test_gpu(void);
struct pt_pool *test_pool(void);

/* Writes the text, with its quotes changed, to a file. */
void write_preset(const char *path, const char *text);

/* What the core has said during the latest of the calls below, a message to a line. */
const char *said(void);

/* As `proctex check` and `proctex bake` on "preset.json". They report through `err`. */
bool check_preset(const char *text);
bool bake_preset(const char *text);

/* `proctex bake NAME`, with --set arguments such as "size=64", ended by NULL. */
bool bake_named(const char *name, ...) __attribute__((sentinel));

/* Plans, prepares and bakes into the folder, with memory of its own that is gone on return. */
bool bake_request(const struct pt_job_request *request, const char *folder);

/* A started graph, to step and look at without files. `text` is a preset's members, without its
 * braces or outputs; every node runs. */
struct pt_graph *start_graph(const char *text);
void step_graph(struct pt_graph *graph, int steps);
struct pt_value value_of(struct pt_graph *graph, const char *port);

/* A scene as one mesh, with all its sets. */
const struct pt_mesh *flat_view(const struct pt_scene *scene);
const struct pt_mesh *mesh_at(struct pt_graph *graph, const char *port);

/* An image port's floats as they are on the GPU, always in four channels. */
struct picture picture_of(struct pt_graph *graph, const char *port);
struct picture texture_picture(const struct pt_texture *texture);

struct outcome {
    int status; /* 128 and the signal, if one ended it */
    const char *output, *errors;
};

/* Runs a shell command, in which $PROCTEX is the program. */
struct outcome shell(const char *pattern, ...) PT_PRINTF(1, 2);

#endif
