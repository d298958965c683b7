/* Several reports as one. */
#ifndef PT_REPORT_JOIN_H
#define PT_REPORT_JOIN_H

#include "base/monitor.h"
#include "formats/json/parse.h"

#include <stdio.h>

/* Reads reports or pages. It warns of a shard that is missing, which also fails the report, and
 * passes over a run that is given twice. docs/pipelines.md describes the result. */
struct pt_json *pt_reports_join(struct pt_arena *arena, char *const *paths, int count,
                                const struct pt_monitor *monitor, struct pt_error *err);

/* A pt_printer of a report as JSON, which leaves out its previews. */
bool pt_report_print(FILE *stream, const void *report, struct pt_error *err);

#endif
