#include "base/replace.h"
#include "batch/ledger.h"
#include "commands.h"
#include "console.h"
#include "interrupt.h"
#include "report/join.h"
#include "report/page.h"
#include "report/previews.h"

static bool may_write(struct pt_ledger *ledger, const char *path, uint32_t user,
                      struct pt_error *err)
{
    struct pt_clash clash;
    if (!path)
        return true;
    if (!pt_ledger_note(ledger, path, user, PT_WRITES, &clash, err))
        return false;
    if (clash.user)
        return pt_fail(err, PT_BAD_INPUT, "\"%s\" is %s; give the joined one another name", path,
                       clash.access == PT_READS ? "one of the files to be joined"
                                                : "given to both --html and --report");
    return !pt_holds_other_than_report(path) ||
           pt_fail(
               err, PT_BAD_INPUT,
               "\"%s\" is neither a report nor a page, so it is not replaced; give another name",
               path);
}

static bool check_names(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    enum { READER = 1, REPORT, PAGE };
    struct pt_ledger *ledger = pt_ledger_create(arena, err);
    struct pt_clash none;
    bool ok = ledger;
    for (int i = 0; ok && i < options->word_count; i++)
        ok = pt_ledger_note(ledger, options->words[i], READER, PT_READS, &none, err);
    return ok && may_write(ledger, options->batch.report, REPORT, err) &&
           may_write(ledger, options->batch.html, PAGE, err);
}

bool command_report(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    const struct pt_batch_request *batch = &options->batch;
    if (!batch->html && !batch->report)
        return pt_fail(err, PT_BAD_INPUT, "say what to write, with --html FILE or --report FILE");
    struct pt_json *report =
        check_names(arena, options, err)
            ? pt_reports_join(arena, options->words, options->word_count, &console, err)
            : NULL;
    if (!report ||
        (batch->report && !pt_print_to_file(batch->report, pt_report_print, report, err)))
        return false;
    struct pt_preview_request previews = {.folder = batch->folder,
                                          .device = &batch->device,
                                          .may_go_on = interrupt_may_go_on,
                                          .monitor = &console};
    return !batch->html || ((previews.pool = pt_pool_create(arena, batch->threads, err)) &&
                            pt_report_add_previews(arena, report, &previews, err) &&
                            pt_print_to_file(batch->html, pt_page_print, report, err));
}
