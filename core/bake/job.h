/* One preset with its overrides, from text to files: plan, prepare, bake. */
#ifndef PT_BAKE_JOB_H
#define PT_BAKE_JOB_H

#include "bake/output.h"
#include "preset/preset.h"

struct pt_job_request {
    const char *preset; /* a file, or the name of a built-in preset */
    const struct pt_override *overrides;
    int override_count;
    const char *name; /* for {name}; NULL for the preset's stem */
    const struct pt_monitor *monitor;
    const char *subfolder; /* of the output folder, ended by a slash; may be NULL */
};

/* A file that the job will write. Of a {udim} pattern, only the first tile's is known ahead. */
struct pt_claim {
    const char *path; /* inside the output folder */
    const struct pt_output *output;
    bool implied; /* the preset does not name it */
};

struct pt_job {
    struct pt_arena *arena;
    struct pt_preset *preset;
    const char *name, *subfolder;
    struct pt_output *outputs;
    int output_count;
    struct pt_claim *claims; /* sorted by path */
    size_t claim_count;

    /* While it bakes. What writers make then belongs in the graph's `gpu_arena`. */
    struct pt_stage *stage;
    struct pt_queue *queue;

    size_t peak_bytes; /* once it is baked: the most that the process had allocated meanwhile */
};

/* The file of a pattern, under the output folder. */
char *pt_job_path(struct pt_arena *arena, const struct pt_job *job, const char *pattern, int frame,
                  int udim, struct pt_error *err);

/* Reads the preset and works out which files it writes. It opens no input file. */
struct pt_job *pt_job_plan(struct pt_arena *arena, const struct pt_job_request *request,
                           struct pt_error *err);

/* Loads and checks the inputs, without a GPU, on any one thread. */
bool pt_job_prepare(struct pt_job *job, struct pt_pool *pool, struct pt_error *err);

/* Runs a prepared job, once, and leaves its files on the stage for the caller to commit. All that
 * it made on the GPU is gone when it returns. */
bool pt_job_bake(struct pt_job *job, struct pt_gpu *gpu, struct pt_stage *stage,
                 struct pt_error *err);

#endif
