/* The command line of one command. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "batch/request.h"

/* Flags, for the options that a command takes. */
enum { FOR_BAKE = 1, FOR_CHECK = 2, FOR_NODES = 4, FOR_REPORT = 8 };

struct options {
    bool help, print, list_keys;
    const char *format;
    struct pt_batch_request batch; /* its folder is NULL without -o */
    double timeout;                /* in seconds; 0 for none */
    char **words;                  /* what is left once the options are taken out */
    int word_count;
};

/* `argv[0]` is the command's name. */
bool options_parse(struct pt_arena *arena, unsigned command, int argc, char **argv,
                   struct options *options, struct pt_error *err);

void options_print_help(unsigned command);

#endif
