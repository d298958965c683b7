/* Running a library that may crash, hang or eat memory on a bad file in a process of its own, so
 * that it costs one job and not the batch.
 *
 * Forking is safe only while there is one thread. So a server is forked at the start, and later
 * forks a worker for each call. They share the caller's code and constants, but no later memory. */
#ifndef PT_BASE_ISOLATE_H
#define PT_BASE_ISOLATE_H

#include "base/memory.h"

#include <stdio.h>

/* Call it on the main thread, before any other starts. The server goes with the arena. */
bool pt_isolation_start(struct pt_arena *arena, struct pt_error *err);
bool pt_isolation_is_running(void);

struct pt_isolated {
    const char *name;      /* of the library, for messages */
    int cpu_seconds;       /* after which it is taken to hang */
    void (*warm_up)(void); /* in the server, for what all later workers inherit; may be NULL */
    /* In the worker: reads all that was asked from `in`, and then answers. */
    void (*work)(FILE *in, FILE *out);

    /* In the caller. `listen` is false if the answer is a failure, or is cut short. */
    void (*ask)(void *context, FILE *out);
    bool (*listen)(void *context, FILE *in, struct pt_error *err);
    void *context;
};

/* A crash or a hang is PT_BAD_INPUT. Calls from several threads take turns. */
bool pt_isolate(const struct pt_isolated *call, struct pt_error *err);

/* For asking and answering: a block of bytes or a text, either of which may be NULL. */
void pt_send(FILE *out, const void *data, size_t size);
void pt_send_text(FILE *out, const char *text);

/* `block` is the address of the pointer to fill. The bytes are followed by a NUL. */
bool pt_receive(struct pt_arena *arena, FILE *in, void *block, struct pt_error *err);

/* For what was written as it is, with fwrite. */
bool pt_receive_into(FILE *in, void *to, size_t size, struct pt_error *err);

#endif
