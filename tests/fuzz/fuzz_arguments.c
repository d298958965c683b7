/* The command line of `proctex bake`, an argument to a line, as far as planning its first and last
 * jobs. What follows a NUL is the file "list". */
#include "../../cli/options.h"
#include "base/budget.h"
#include "base/glob.h"
#include "batch/items.h"
#include "batch/shard.h"
#include "fuzz/fuzz.h"

#include <getopt.h>
#include <unistd.h>

enum { MAX_ARGUMENTS = 24 };

static void make_files(void)
{
    static const char preset[] =
        "{\"nodes\": {\"a\": {\"type\": \"image\", \"path\": \"a.png\"},"
        " \"s\": {\"type\": \"shader\", \"source\": \"\", \"inputs\": [\"a\"], \"uniforms\": {}}},"
        " \"outputs\": [{\"from\": \"s\", \"path\": \"{name}/{name}.png\"}]}";
    static const char *const paths[] = {"p.json",    "a.png",          "B.PNG",      "[x].png",
                                        "d/a b.png", "d/e/f/\xe9.png", "d/.h/c.png", "...png"};
    for (size_t i = 0; i < PT_COUNT(paths); i++)
        put_file(paths[i], preset, sizeof preset - 1);
}

static void check_glob(const char *pattern)
{
    struct pt_texts paths = {0};
    if (!pt_glob(arena, pattern, &paths, err))
        check_refusal(NULL);
    for (size_t i = 0; i < paths.count; i++) {
        require(!access(paths.items[i], F_OK));
        require(!i || strcmp(paths.items[i - 1], paths.items[i]) < 0);
    }
}

static void check_item(const struct pt_items *items, size_t index)
{
    struct pt_item item;
    require(pt_items_get(arena, items, index, &item, err));
    require(!strchr(item.job.name, '/'));
    const struct pt_job *job = pt_job_plan(arena, &item.job, err);
    if (!job)
        check_refusal(NULL);
    for (size_t i = 0; job && i < job->claim_count; i++) {
        const char *path = job->claims[i].path;
        require(path[0] != '/' && strncmp(path, "../", 3) != 0 && !strstr(path, "/../"));
    }
}

void fuzz(struct pt_file input)
{
    if (access("p.json", F_OK))
        make_files();
    char command[] = "bake", *arguments[MAX_ARGUMENTS + 1] = {command};
    int count = 1;
    for (char *rest = take_text(&input); rest && count < MAX_ARGUMENTS;)
        arguments[count++] = strsep(&rest, "\n");
    put_file("list", input.data, input.size);
    struct options options;
    struct pt_items items;
    const struct pt_batch_request *batch = &options.batch;
    optind = 0;
    struct pt_budget budget = pt_budget();
    bool parsed = options_parse(arena, FOR_BAKE, count, arguments, &options, err);
    pt_budget_set(budget); /* or --max-memory would hold for every later input */
    if (!parsed || !pt_items_expand(arena, batch, &items, err)) {
        check_refusal(NULL);
        return;
    }
    require(batch->threads >= 1 && options.timeout >= 0 && items.count <= PT_MAX_ITEMS);
    require(batch->shard <= batch->shard_count && batch->shard_count <= PT_MAX_SHARDS);
    require(batch->shard >= 1 || !batch->shard_count);
    for (int i = 0; i < batch->each_count; i++)
        check_glob(batch->each[i].value);
    if (items.count)
        check_item(&items, 0);
    if (items.count > 1)
        check_item(&items, items.count - 1);
}
