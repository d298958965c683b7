#include "base/budget.h"
#include "base/isolate.h"
#include "base/suggest.h"
#include "commands.h"
#include "console.h"
#include "crash.h"
#include "heap.h"
#include "interrupt.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const struct command {
    const char *name, *words, *help;
    command_function *run;
    int fewest, most; /* words */
    unsigned options;
} commands[] = {
    {"bake", "PRESET...", "bake preset files, or built-in presets by name", command_bake, 1,
     INT_MAX, FOR_BAKE},
    {"check", "PRESET...", "validate presets and their inputs; needs no GPU", command_check, 1,
     INT_MAX, FOR_CHECK},
    {"report", "REPORT...", "join reports or pages, such as shards', into one", command_report, 1,
     INT_MAX, FOR_REPORT},
    {"presets", "[NAME]", "list the built-in presets, or print one", command_presets, 0, 1, 0},
    {"nodes", "[TYPE]", "list the node types, or one's parameters and ports", command_nodes, 0, 1,
     FOR_NODES},
    {"devices", "", "list the EGL devices", command_devices, 0, 0, 0},
    {"schema", "", "print the JSON Schema of a preset, for editors", command_schema, 0, 0, 0},
};

static bool print_help(void)
{
    puts("proctex bakes textures, flipbooks and meshes on the GPU, without a display.\n\nUsage:");
    for (const struct command *command = commands; command < commands + PT_COUNT(commands);
         command++)
        printf("  proctex %-7s %-10s  %s\n", command->name, command->words, command->help);
    puts("  proctex --version\n\nOptions of bake:");
    options_print_help(FOR_BAKE);
    puts("\nExit status: 0 done, 1 the bake failed, 2 bad usage or input, 3 no suitable device.\n"
         "Try \"proctex bake fire -o out\". The manuals are proctex(1) and proctex(5).");
    return true;
}

static bool run_command(struct pt_arena *arena, const struct command *command, int argc,
                        char **argv, struct pt_error *err)
{
    struct options options;
    if (!options_parse(arena, command->options, argc, argv, &options, err))
        return false;
    if (options.help) {
        printf("proctex %s %s: %s\n", command->name, command->words, command->help);
        options_print_help(command->options);
        return true;
    }
    if (options.word_count < command->fewest || options.word_count > command->most)
        return pt_fail(err, PT_BAD_INPUT, "too %s arguments; the usage is: proctex %s %s",
                       options.word_count < command->fewest ? "few" : "many", command->name,
                       command->words);
    /* A sandbox may forbid a second process; meshes are then read in this one. */
    if (command->options & (FOR_BAKE | FOR_CHECK | FOR_REPORT) && !pt_isolation_start(arena, err))
        pt_say(&console, PT_DETAIL, (struct pt_place){0}, "%s", err->message);
    return command->run(arena, &options, err);
}

static bool dispatch(struct pt_arena *arena, int argc, char **argv, struct pt_error *err)
{
    if (argc < 1)
        return pt_fail(err, PT_BAD_INPUT,
                       "no command; try \"proctex bake fire -o out\", or \"proctex --help\"");
    if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help"))
        return print_help();
    if (!strcmp(argv[0], "--version"))
        return puts("proctex " PT_VERSION), true;
    struct pt_suggestion suggestion = {.wrong = argv[0]};
    for (const struct command *command = commands; command < commands + PT_COUNT(commands);
         command++) {
        if (!strcmp(command->name, argv[0]))
            return run_command(arena, command, argc, argv, err);
        pt_suggestion_offer(&suggestion, command->name);
    }
    return pt_fail(err, PT_BAD_INPUT, "there is no command \"%s\"%s", argv[0],
                   pt_suggestion_advice(&suggestion));
}

int main(int argc, char **argv)
{
    struct pt_arena arena = {0};
    struct pt_error err = {0};
    /* A closed pipe or a limit on file size is then an error like a full disk. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    crash_explain();
    pt_budget_set(pt_budget_of_machine());
    heap_tune();
    bool ok = dispatch(&arena, argc - 1, argv + 1, &err);
    if (ok && (fflush(stdout) || ferror(stdout)))
        ok = pt_fail(&err, PT_FAILED, "cannot write to standard output: %s", strerror(errno));
    int status = ok ? PT_OK : err.message[0] ? console_error(&err) : (int)err.status;
    pt_arena_clear(&arena);
    interrupt_pass_on();
    return status;
}
