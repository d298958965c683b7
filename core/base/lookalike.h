/* Names that are one on Windows or macOS, or to the eye, but not here. */
#ifndef PT_BASE_LOOKALIKE_H
#define PT_BASE_LOOKALIKE_H

#include <stdbool.h>
#include <stddef.h>

enum pt_likeness {
    PT_UNLIKE,
    PT_ALIKE_BUT_FOR_CASE, /* of ASCII letters */
    /* One has a letter with its accents where the other has a single character: NFD and NFC. We
     * carry no Unicode tables to say that it is the same letter, so this is good only for hints. */
    PT_ALIKE_BUT_FOR_FORM,
};

enum pt_likeness pt_likeness(const char *a, const char *b);

/* The end of a message: `; did you mean "name"?`, and how it differs if the eye cannot tell. */
void pt_did_you_mean(char *advice, size_t size, const char *name, enum pt_likeness likeness);

/* The same for a path that is not there. It is empty unless the path has a lookalike that is. */
void pt_path_advice(char *advice, size_t size, const char *path);

#endif
