/* What can be told of a planned job without opening its inputs. */
#ifndef PT_BATCH_SURVEY_H
#define PT_BATCH_SURVEY_H

#include "bake/job.h"
#include "base/glob.h"

struct pt_job_digests {
    struct pt_digest identity; /* of the first output's path; it names the job's record */
    struct pt_digest settings; /* of the preset, the name, the overrides and the inputs' paths */
};

struct pt_survey {
    /* The first file of the first output. No two jobs of a batch share it, and a job keeps it when
     * its preset moves or its settings change, so its digest identifies the job. */
    const char *first_output;
    struct pt_job_digests marks;
    struct pt_texts files; /* that it extends, and that its nodes' parameters name */
    double cost;           /* roughly the nanoseconds that it takes in software */
};

bool pt_survey_job(const struct pt_job *job, const struct pt_job_request *request,
                   struct pt_survey *survey, struct pt_error *err);

/* Whether `path` has the name of one of the job's numbered files, or of a companion such as a mip
 * level, but of a frame beyond the last; or else the name of one of its UDIM tiles. */
bool pt_is_beyond_sequence(const struct pt_job *job, const char *path);

#endif
