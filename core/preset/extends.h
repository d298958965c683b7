/* A preset's text, with those that it extends, as one tree. Each value keeps its place, and so its
 * paths stay relative to its own file. */
#ifndef PT_PRESET_EXTENDS_H
#define PT_PRESET_EXTENDS_H

#include "formats/json/parse.h"

enum { PT_PRESET_VERSION = 1, PT_MAX_PRESET_FILES = 32 };

/* The preset itself, then what it extends, and so on. */
struct pt_preset_files {
    struct pt_preset_file {
        struct pt_file text; /* as it was read, before decoding */
        bool builtin;
    } items[PT_MAX_PRESET_FILES];
    int count;
};

/* `name` is a file, or else a built-in preset. */
struct pt_json *pt_preset_gather(struct pt_arena *arena, const char *name,
                                 struct pt_preset_files *files, struct pt_error *err);

/* Takes out the nodes and outputs that are null, and the outputs that another file has of those
 * nodes. */
void pt_preset_drop_nulls(struct pt_json *preset);

#endif
