/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/file.h"
#include "base/monitor.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each target defines this. It runs in a scratch folder, and no path leads out of that. */
void fuzz(struct pt_file input);

/* Cleared for each input. */
extern struct pt_arena *const arena;
extern struct pt_error *const err;

/* Checks that what it is told has words and a place that can be. */
extern const struct pt_monitor monitor;

_Noreturn void broken(const char *file, int line, const char *claim);
#define require(claim) ((claim) ? (void)0 : broken(__FILE__, __LINE__, #claim))

/* That `err` blames the input and has words. If it is placed in `text`, which may be NULL, that
 * line and column must be there. */
void check_refusal(const struct pt_file *text);
void check_place(struct pt_place place, const struct pt_file *text);

/* pt_text_decode, held to its contract. */
bool decode(struct pt_file *file);

/* Takes the input up to its first NUL off its front, and returns that. */
char *take_text(struct pt_file *input);

/* Makes the folders too. */
void put_file(const char *path, const char *data, size_t size);

/* Collects what is written to `stream`; capture_end gives it, in `arena`. */
struct capture {
    FILE *stream;
    char *data;
    size_t size;
};

void capture_begin(struct capture *capture);
struct pt_file capture_end(struct capture *capture, const char *path);

#endif
