/* The memory that a job will need, known before any of it is allocated. */
#ifndef PT_BAKE_ESTIMATE_H
#define PT_BAKE_ESTIMATE_H

#include "bake/job.h"

/* The least that a prepared job will take when it bakes, in bytes. */
double pt_job_estimate(const struct pt_job *job);

/* Refuses a job that cannot fit the budget, at the node or output that needs the most. */
bool pt_job_fits(const struct pt_job *job, struct pt_error *err);

#endif
