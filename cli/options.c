#include "options.h"

#include "base/limits.h"
#include "base/pool.h"
#include "base/suggest.h"
#include "console.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SET = UCHAR_MAX + 1, DEVICE, REQUIRE_GPU, FORMAT };

static const struct flag {
    int code; /* its letter, if it has one */
    unsigned commands;
    const char *name, *argument, *help;
} flags[] = {
    {'o', FOR_BAKE | FOR_CHECK, "output", "DIR",
     "write under this folder, and not the current one"},
    {SET, FOR_BAKE | FOR_CHECK, "set", "KEY=VALUE", "change a top-level key, or node.parameter"},
    {DEVICE, FOR_BAKE, "device", "INDEX|NAME", "use this one of \"proctex devices\""},
    {REQUIRE_GPU, FOR_BAKE, "require-gpu", NULL, "fail rather than render in software"},
    {'j', FOR_BAKE | FOR_CHECK, "threads", "THREADS", "use this many, and not one to a processor"},
    {'q', FOR_BAKE | FOR_CHECK, "quiet", NULL, "print only warnings and errors"},
    {'v', FOR_BAKE | FOR_CHECK, "verbose", NULL, "print details too"},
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
            printf("  %-26s %s\n", usage, flag->help);
    }
}

static bool add_override(struct pt_arena *arena, struct options *options, const char *text,
                         struct pt_error *err)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text)
        return pt_fail(err, PT_BAD_INPUT, "--set takes KEY=VALUE, such as seed=7, not \"%s\"",
                       text);
    const char *key = pt_format(arena, err, "%.*s", (int)(equals - text), text);
    if (!key || !PT_RESERVE(arena, options->overrides, options->override_count + 1, err))
        return false;
    options->overrides[options->override_count++] = (struct pt_override){key, equals + 1};
    return true;
}

static bool set_threads(struct options *options, const char *text, struct pt_error *err)
{
    char *end;
    long threads = strtol(text, &end, 10);
    if (*end || threads < 1 || threads > PT_MAX_THREADS)
        return pt_fail(err, PT_BAD_INPUT, "-j takes a number from 1 to %d, not \"%s\"",
                       PT_MAX_THREADS, text);
    options->threads = options->device.software_threads = (int)threads;
    return true;
}

static bool take(struct pt_arena *arena, struct options *options, int code, const char *argument,
                 struct pt_error *err)
{
    switch (code) {
    case 'o':
        options->folder = argument;
        return argument[0] || pt_fail(err, PT_BAD_INPUT, "-o is given an empty name");
    case SET:
        return add_override(arena, options, argument, err);
    case 'j':
        return set_threads(options, argument, err);
    case DEVICE:
        options->device.choice = argument;
        return true;
    case REQUIRE_GPU:
        options->device.require_hardware = true;
        return true;
    case 'q':
    case 'v':
        console_set_verbosity(code == 'q' ? QUIET : VERBOSE);
        return true;
    case FORMAT:
        options->format = argument;
        return true;
    default:
        options->help = true;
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
    *options = (struct options){.folder = ".", .threads = pt_processor_count()};
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        if (code == ':')
            return pt_fail(err, PT_BAD_INPUT, "%s needs a value", argv[optind - 1]);
        if (code == '?' ? !refuse_option(command, argv, err)
                        : !take(arena, options, code, optarg, err))
            return false;
    }
    options->words = argv + optind;
    options->word_count = argc - optind;
    return true;
}
