/* Each command is one file. What it allocates in the arena is freed when it returns. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options.h"

/* An error with an empty message has been printed already, and gives only the exit status. */
typedef bool command_function(struct pt_arena *arena, const struct options *options,
                              struct pt_error *err);

command_function command_bake, command_check, command_report, command_presets, command_nodes,
    command_devices, command_schema;

#endif
