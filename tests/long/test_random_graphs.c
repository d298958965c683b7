/* Any preset that keeps to the tables bakes, to the same bytes each time, or is refused with a
 * place. SEEDS=A..B picks the seeds; each gives a preset for every node type. */
#include "base/budget.h"
#include "long/random_preset.h"
#include "nodes/list.h"
#include "support/bake.h"

/* Some values ask for hours of work. This ends it by a count, so that no clock decides. */
enum { MOST_REPORTS = 400 };
static const char enough[] = "that is enough";

static bool tire(void *reports, const char *task, double share, struct pt_error *error)
{
    (void)task, (void)share;
    return ++*(int *)reports < MOST_REPORTS || pt_fail(error, PT_FAILED, "%s", enough);
}

static bool bake_into(const char *folder, bool patient)
{
    struct pt_monitor monitor = {&(int){0}, .progress = patient ? NULL : tire};
    return bake_request(&(struct pt_job_request){"random.json", .monitor = &monitor}, folder);
}

static bool failed_cleanly(void)
{
    if (err->status == PT_BAD_INPUT)
        return err->file[0] && err->message[0];
    return !strcmp(err->message, enough) || !strncmp(err->message, "out of memory", 13);
}

/* Whether it baked. */
static bool try_preset(const char *text)
{
    write_preset("random.json", text);
    const char *json = read_file("random.json").data;
    if (getenv("SHOW_PRESETS"))
        print_message("%s", json);
    if (!bake_into("first", false)) {
        require(failed_cleanly(), "%s:%d: %s\n%s", err->file, err->line, err->message, json);
        if (getenv("SHOW_PRESETS"))
            print_message("refused: %s\n", err->message);
        return false;
    }
    require(bake_into("second", true), "the second time: %s\n%s", err->message, json);
    struct outcome outcome = shell("diff -r first second && ! grep -rliwE --include='*.obj' "
                                   "--include='*.json' 'nan|inf' first && rm -r first second");
    require(outcome.status == 0, "%s%s", outcome.output, json);
    return true;
}

TEST(random_presets_bake_or_are_refused)
{
    char *range = format("%s", getenv("SEEDS") ? getenv("SEEDS") : "1..2");
    unsigned long first = strtoul(range, &range, 10),
                  last = strtoul(range + strspn(range, "."), NULL, 10);
    pt_budget_set((struct pt_budget){(size_t)512 << 20, "this test allows"});
    int tried = 0, baked = 0;
    for (unsigned long seed = first; seed <= PT_MAX(first, last); seed++)
        for (const struct pt_node_type *const *type = pt_node_types; *type; type++, tried++)
            baked += try_preset(random_preset(*type, seed));
    print_message("%d of %d baked\n", baked, tried);
    assert_between(baked, tried / 2.0, tried);
}

RUN_TESTS(CASE(random_presets_bake_or_are_refused))
