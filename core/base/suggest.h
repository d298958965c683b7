/* Finds what a mistyped name was meant to be. */
#ifndef PT_BASE_SUGGEST_H
#define PT_BASE_SUGGEST_H

/* Start with `{.wrong = name}`, offer every valid name, then take the advice. */
struct pt_suggestion {
    const char *wrong;
    char nearest[96];
    int distance, count;
    char names[400];
    char advice[440];
};

void pt_suggestion_offer(struct pt_suggestion *suggestion, const char *name);

/* The end of a message: `; did you mean "x"?`, or else `; choose from a, b, c`, or nothing. */
const char *pt_suggestion_advice(struct pt_suggestion *suggestion);

#endif
