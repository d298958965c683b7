#include "options.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/pool.h"
#include "base/suggest.h"
#include "console.h"

#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    SET = UCHAR_MAX + 1,
    EACH,
    SHARD,
    FORCE,
    KEEP_GOING,
    KEEP_FOLDERS,
    KEEP_EXTENSIONS,
    DEPFILE,
    DEPFILE_TARGET,
    REPORT,
    HTML,
    TIMEOUT,
    MAX_MEMORY,
    DEVICE,
    REQUIRE_GPU,
    FORMAT,
    PRINT,
    LIST_KEYS
};

static const struct flag {
    int code; /* its letter, if it has one */
    unsigned commands;
    const char *name, *argument, *help;
} flags[] = {
    {'o', FOR_BAKE | FOR_CHECK, "output", "DIR",
     "write under this folder, and not the current one"},
    {'o', FOR_REPORT, "output", "DIR", "the outputs are now under this folder"},
    {SET, FOR_BAKE | FOR_CHECK, "set", "KEY=VALUE",
     "change a top-level key, NODE.KEY or parameters.NAME"},
    {EACH, FOR_BAKE | FOR_CHECK, "each", "KEY=VALUES",
     "one job for each of GLOB, A..B, A,B or @LIST"},
    {KEEP_FOLDERS, FOR_BAKE | FOR_CHECK, "keep-folders", NULL,
     "mirror the folders that --each finds files in"},
    {KEEP_EXTENSIONS, FOR_BAKE | FOR_CHECK, "keep-extensions", NULL,
     "make {name} chest_fbx, and not chest"},
    {SHARD, FOR_BAKE, "shard", "I/N", "bake only part I, from 1, of N"},
    {FORCE, FOR_BAKE, "force", NULL, "bake what is up to date too"},
    {KEEP_GOING, FOR_BAKE, "keep-going", NULL, "after a job fails, bake the others"},
    {DEPFILE, FOR_BAKE, "depfile", "FILE", "list the inputs, for Make or Ninja"},
    {DEPFILE_TARGET, FOR_BAKE, "depfile-target", "NAME",
     "name this there, and not the first output"},
    {REPORT, FOR_BAKE | FOR_REPORT, "report", "FILE", "tell of each job, in JSON"},
    {HTML, FOR_BAKE | FOR_REPORT, "html", "FILE", "show each job and its outputs, as a page"},
    {TIMEOUT, FOR_BAKE, "timeout", "SECONDS", "fail if the whole command takes longer"},
    {MAX_MEMORY, FOR_BAKE | FOR_CHECK, "max-memory", "SIZE",
     "allow this much, such as 4G, and not what the machine has"},
    {DEVICE, FOR_BAKE, "device", "INDEX|NAME", "use this one of \"proctex devices\""},
    {REQUIRE_GPU, FOR_BAKE, "require-gpu", NULL, "fail rather than render in software"},
    {'j', FOR_BAKE | FOR_CHECK | FOR_REPORT, "threads", "THREADS",
     "use this many, and not one to a processor"},
    {'q', FOR_BAKE | FOR_CHECK, "quiet", NULL, "print only warnings and errors"},
    {'v', FOR_BAKE | FOR_CHECK, "verbose", NULL, "print details too"},
    {PRINT, FOR_CHECK, "print", NULL, "print the preset with all that it extends and sets"},
    {LIST_KEYS, FOR_CHECK, "list-keys", NULL, "list the keys that --set takes"},
    {FORMAT, FOR_NODES, "format", "FORMAT", "text, or the whole reference as man or markdown"},
    {'h', UINT_MAX, "help", NULL, "print this help"},
};

static bool takes(unsigned command, const struct flag *flag)
{
    return flag->commands == UINT_MAX || flag->commands & command;
}

void options_print_help(unsigned command)
{
    for (const struct flag *flag = flags; flag < flags + PT_COUNT(flags); flag++) {
        char letter[4] = "", usage[48];
        if (flag->code <= UCHAR_MAX)
            snprintf(letter, sizeof letter, "-%c,", flag->code);
        snprintf(usage, sizeof usage, "%3s --%s %s", letter, flag->name,
                 flag->argument ? flag->argument : "");
        if (takes(command, flag))
            printf("  %-27s %s\n", usage, flag->help);
    }
}

static bool add_pair(struct pt_arena *arena, struct pt_override **pairs, int *count,
                     const char *text, const char *usage, struct pt_error *err)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text)
        return pt_fail(err, PT_BAD_INPUT, "%s, not \"%s\"", usage, text);
    const char *key = pt_format(arena, err, "%.*s", (int)(equals - text), text);
    if (!key || !PT_RESERVE(arena, *pairs, *count + 1, err))
        return false;
    (*pairs)[(*count)++] = (struct pt_override){key, equals + 1};
    return true;
}

static bool set_threads(struct pt_batch_request *batch, const char *text, struct pt_error *err)
{
    char *end;
    long threads = strtol(text, &end, 10);
    if (*end || threads < 1 || threads > PT_MAX_THREADS)
        return pt_fail(err, PT_BAD_INPUT, "-j takes a number from 1 to %d, not \"%s\"",
                       PT_MAX_THREADS, text);
    batch->threads = (int)threads;
    pt_device_limit_software(batch->threads);
    return true;
}

static bool set_shard(struct pt_batch_request *batch, const char *text, struct pt_error *err)
{
    char *end;
    long shard = strtol(text, &end, 10);
    long count = end > text && *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || shard < 1 || shard > count || count > PT_MAX_SHARDS)
        return pt_fail(err, PT_BAD_INPUT,
                       "--shard takes I/N, such as 1/4, with I from 1 to N and N at most %d, not "
                       "\"%s\"%s",
                       PT_MAX_SHARDS, text,
                       count > 0 && !shard ? "; add 1 to an index that counts from 0" : "");
    batch->shard = (int)shard;
    batch->shard_count = (int)count;
    return true;
}

static bool set_timeout(struct options *options, const char *text, struct pt_error *err)
{
    char *end;
    options->timeout = strtod(text, &end);
    return (!*end && options->timeout > 0) ||
           pt_fail(err, PT_BAD_INPUT, "--timeout takes a number of seconds above 0, not \"%s\"",
                   text);
}

/* As Slurm and Docker count: K, M, G and T are powers of 1024. */
static bool set_max_memory(const char *text, struct pt_error *err)
{
    static const char letters[] = "KMGT";
    char *end;
    double number = strtod(text, &end);
    const char *letter = *end ? strchr(letters, toupper((unsigned char)*end)) : NULL;
    double bytes = letter ? ldexp(number, 10 * (int)(letter - letters + 1)) : 0;
    if (!(bytes > PT_BUDGET_OVERHEAD && bytes < 0x1p62) ||
        (end[1] && strcasecmp(end + 1, "B") != 0 && strcasecmp(end + 1, "iB") != 0))
        return pt_fail(
            err, PT_BAD_INPUT,
            "--max-memory takes a size above %s with its unit, such as 512M or 4G, not \"%s\"",
            pt_amount(PT_BUDGET_OVERHEAD).text, text);
    pt_budget_set((struct pt_budget){(size_t)bytes, "--max-memory allows"});
    return true;
}

static bool set_name(const char **field, const char *flag, const char *text, struct pt_error *err)
{
    *field = text;
    return text[0] || pt_fail(err, PT_BAD_INPUT, "%s is given an empty name", flag);
}

static bool take(struct pt_arena *arena, struct options *options, int code, const char *argument,
                 struct pt_error *err)
{
    struct pt_batch_request *batch = &options->batch;
    switch (code) {
    case 'o':
        return set_name(&batch->folder, "-o", argument, err);
    case SET:
        return add_pair(arena, &batch->overrides, &batch->override_count, argument,
                        "--set takes KEY=VALUE, such as seed=7", err);
    case EACH:
        return add_pair(arena, &batch->each, &batch->each_count, argument,
                        "--each takes KEY=GLOB, KEY=A..B, KEY=A,B or KEY=@LIST, such as seed=1..50",
                        err);
    case SHARD:
        return set_shard(batch, argument, err);
    case DEPFILE:
        return set_name(&batch->depfile, "--depfile", argument, err);
    case DEPFILE_TARGET:
        return set_name(&batch->depfile_target, "--depfile-target", argument, err);
    case REPORT:
        return set_name(&batch->report, "--report", argument, err);
    case HTML:
        return set_name(&batch->html, "--html", argument, err);
    case TIMEOUT:
        return set_timeout(options, argument, err);
    case MAX_MEMORY:
        return set_max_memory(argument, err);
    case DEVICE:
        return set_name(&batch->device.choice, "--device", argument, err);
    case 'j':
        return set_threads(batch, argument, err);
    case FORMAT:
        options->format = argument;
        return true;
    case 'q':
    case 'v':
        console_set_verbosity(code == 'q' ? QUIET : VERBOSE);
        return true;
    default:
        batch->force |= code == FORCE;
        batch->keep_going |= code == KEEP_GOING;
        batch->keep_folders |= code == KEEP_FOLDERS;
        batch->keep_extensions |= code == KEEP_EXTENSIONS;
        batch->device.require_hardware |= code == REQUIRE_GPU;
        options->print |= code == PRINT;
        options->list_keys |= code == LIST_KEYS;
        options->help |= code == 'h';
        return true;
    }
}

static bool refuse_option(unsigned command, char **argv, struct pt_error *err)
{
    char wrong[64], name[64];
    if (optopt && optopt <= UCHAR_MAX && strncmp(argv[optind - 1], "--", 2) != 0)
        snprintf(wrong, sizeof wrong, "-%c", optopt);
    else
        snprintf(wrong, sizeof wrong, "%s", argv[optind - 1]);
    struct pt_suggestion suggestion = {.wrong = wrong};
    for (const struct flag *flag = flags; flag < flags + PT_COUNT(flags); flag++) {
        snprintf(name, sizeof name, "--%s", flag->name);
        if (takes(command, flag))
            pt_suggestion_offer(&suggestion, name);
    }
    return pt_fail(err, PT_BAD_INPUT, "%s has no option %s%s", argv[0], wrong,
                   pt_suggestion_advice(&suggestion));
}

bool options_parse(struct pt_arena *arena, unsigned command, int argc, char **argv,
                   struct options *options, struct pt_error *err)
{
    struct option names[PT_COUNT(flags) + 1] = {0}, *name = names;
    char letters[2 * PT_COUNT(flags) + 2] = ":", *letter = letters + 1;
    for (const struct flag *flag = flags; flag < flags + PT_COUNT(flags); flag++) {
        if (!takes(command, flag))
            continue;
        *name++ = (struct option){flag->name, flag->argument != NULL, NULL, flag->code};
        if (flag->code <= UCHAR_MAX)
            letter += sprintf(letter, "%c%s", flag->code, flag->argument ? ":" : "");
    }
    *options = (struct options){.batch = {.threads = pt_processor_count(), .monitor = &console}};
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        if (code == ':')
            return pt_fail(err, PT_BAD_INPUT, "%s needs a value", argv[optind - 1]);
        if (code == '?' ? !refuse_option(command, argv, err)
                        : !take(arena, options, code, optarg, err))
            return false;
    }
    options->batch.presets = options->words = argv + optind;
    options->batch.preset_count = options->word_count = argc - optind;
    return true;
}
