/* Pictures of what a report's jobs wrote. They are made from the files, so a job that was skipped,
 * or baked on another machine, has them too. */
#ifndef PT_REPORT_PREVIEWS_H
#define PT_REPORT_PREVIEWS_H

#include "base/monitor.h"
#include "base/pool.h"
#include "formats/json/parse.h"
#include "gpu/device.h"

struct pt_preview_request {
    const char *folder;   /* of the outputs; NULL for the one that the report names */
    struct pt_pool *pool; /* may be NULL */
    const struct pt_device_request *device; /* opened only to decode a compressed texture */
    const struct pt_monitor
        *monitor; /* is warned of pictures that could not be made; may be NULL */
    bool (*may_go_on)(struct pt_error *err);
};

/* Gives "previews" to each job that has none. A picture that cannot be made has a "problem" in its
 * place, so this fails only for want of memory. */
bool pt_report_add_previews(struct pt_arena *arena, struct pt_json *report,
                            const struct pt_preview_request *request, struct pt_error *err);

#endif
