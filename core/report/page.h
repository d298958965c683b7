/* A report as a page: the files under page/, with the report inside them as JSON. The page's script
 * puts every text of the report into text nodes, so none is ever read as markup. */
#ifndef PT_REPORT_PAGE_H
#define PT_REPORT_PAGE_H

#include "formats/json/parse.h"

#include <stdio.h>

enum { PT_REPORT_VERSION = 1 };

/* A pt_printer, whose context is the report. */
bool pt_page_print(FILE *stream, const void *report, struct pt_error *err);

/* The report that a file is, or that its page holds. */
struct pt_json *pt_report_parse(struct pt_arena *arena, const struct pt_file *file,
                                struct pt_error *err);

/* Whether a file with content is there that is neither a report nor a page. */
bool pt_holds_other_than_report(const char *path);

#endif
