/* Any preset, cut down so that it bakes in a moment. */
#ifndef TESTS_SUPPORT_SMALL_H
#define TESTS_SUPPORT_SMALL_H

#include "bake/job.h"

/* A request whose overrides give the preset `side` texels a side, and few samples, steps and
 * frames. */
struct pt_job_request small_request(const char *preset, int side);

#endif
