#include "glsl/rewrite.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void pt_rewrite_insert(struct pt_rewrite *rewrite, const char *at, const char *format, ...)
{
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const size_t kept = at > rewrite->rest ? at - rewrite->rest : 0,
                 added = vsnprintf(NULL, 0, format, arguments);
    rewrite->failed |= !PT_RESERVE(rewrite->arena, rewrite->text,
                                   rewrite->length + kept + added + 1, rewrite->err);
    if (!rewrite->failed) {
        vsnprintf(mempcpy(rewrite->text + rewrite->length, rewrite->rest, kept), added + 1, format,
                  again);
        rewrite->length += kept + added;
        rewrite->rest += kept;
    }
    va_end(again);
    va_end(arguments);
}

const char *pt_rewrite_end(struct pt_rewrite *rewrite)
{
    pt_rewrite_insert(rewrite, rewrite->rest + strlen(rewrite->rest), "%s", "");
    return rewrite->failed ? NULL : rewrite->text;
}
