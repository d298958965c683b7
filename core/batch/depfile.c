/* The rule that tells Make or Ninja what a batch has read. */
#include "formats/depfile.h"
#include "base/replace.h"
#include "batch/state.h"

#include <fcntl.h>
#include <sys/stat.h>

struct rule {
    const char *target;
    struct pt_texts prerequisites;
};

static bool add_all(struct pt_arena *arena, struct pt_texts *list, const struct pt_texts *more,
                    struct pt_error *err)
{
    struct stat status;
    for (size_t i = 0; i < more->count; i++)
        if (!stat(more->items[i], &status) && S_ISREG(status.st_mode) &&
            !pt_texts_add(arena, list, more->items[i], err))
            return false;
    return true;
}

static bool make_rule(struct pt_arena *arena, const struct pt_batch *batch, struct rule *rule,
                      struct pt_error *err)
{
    *rule = (struct rule){.target = batch->request->depfile_target};
    if (!rule->target && batch->job_count) {
        /* A mesh may have nothing in the first UDIM tile. */
        const struct pt_contents *outputs = &batch->results[0].record.outputs;
        const struct pt_content *first = pt_contents_find(outputs, batch->first_output);
        if (!(rule->target =
                  pt_batch_path(arena, batch, (first ? first : outputs->items)->path, err)))
            return false;
    }
    bool ok = add_all(arena, &rule->prerequisites, &batch->presets, err) &&
              add_all(arena, &rule->prerequisites, &batch->items.lists, err);
    for (size_t i = 0; ok && i < batch->job_count; i++) {
        const struct pt_contents *inputs = &batch->results[i].record.inputs;
        for (size_t k = 0; ok && k < inputs->count; k++)
            ok = pt_content_is_missing(&inputs->items[k]) ||
                 pt_texts_add(arena, &rule->prerequisites, inputs->items[k].path, err);
    }
    pt_texts_sort(&rule->prerequisites);
    return ok;
}

static bool print_rule(FILE *stream, const void *context, struct pt_error *err)
{
    const struct rule *rule = context;
    return !rule->target || pt_depfile_write(stream, rule->target, &rule->prerequisites, err);
}

static void catch_up(const struct rule *rule)
{
    struct stat target, input;
    if (!rule->target || stat(rule->target, &target))
        return;
    for (size_t i = 0; i < rule->prerequisites.count; i++)
        if (!stat(rule->prerequisites.items[i], &input) &&
            pt_time_before(target.st_mtim, input.st_mtim)) {
            utimensat(AT_FDCWD, rule->target, NULL, 0);
            return;
        }
}

static void warn_of_names(const struct pt_batch *batch, const struct rule *rule)
{
    for (size_t i = 0; rule->target && i <= rule->prerequisites.count; i++) {
        const char *path = i ? rule->prerequisites.items[i - 1] : rule->target;
        if (pt_depfile_suits_ninja(path))
            continue;
        pt_say(
            batch->request->monitor, PT_WARNING, (struct pt_place){.file = "--depfile"},
            "Ninja cannot read the name \"%s\" from a depfile, and would run this on every build; "
            "rename it, or list the inputs in the build file. Make is not affected",
            path);
        return;
    }
}

bool pt_batch_write_depfile(struct pt_batch *batch, struct pt_error *err)
{
    const char *path = batch->request->depfile;
    if (!path)
        return true;
    struct pt_arena scratch = {0};
    struct rule rule;
    bool ok = make_rule(&scratch, batch, &rule, err) &&
              pt_batch_note(batch, PT_FOR_DEPFILE, PT_WRITES, path, err) &&
              pt_print_to_file(path, print_rule, &rule, err);
    if (ok) {
        catch_up(&rule);
        warn_of_names(batch, &rule);
    }
    pt_arena_clear(&scratch);
    return ok;
}
