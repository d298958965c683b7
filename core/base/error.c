#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void pt_error_set(struct pt_error *err, enum pt_status status, struct pt_place place,
                  const char *format, ...)
{
    /* Built aside, because the arguments may quote the error that this one replaces. */
    struct pt_error made = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    pt_error_place(&made, place);
    *err = made;
}

void pt_error_place(struct pt_error *err, struct pt_place place)
{
    if (err->file[0] || !place.file)
        return;
    snprintf(err->file, sizeof err->file, "%s", place.file);
    err->line = place.line;
    err->column = place.column;
}
