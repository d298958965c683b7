/* A whole batch in this process, as `proctex bake` runs it. */
#ifndef TESTS_FAULTS_BATCH_H
#define TESTS_FAULTS_BATCH_H

#include "batch/batch.h"

/* It fills in the request's threads and callbacks. `err` gets the first job's error, if any. */
bool run_batch(struct pt_batch_request request);

#endif
