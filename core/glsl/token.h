/* Enough of a GLSL scanner to find names and declarations. Comments are passed over. */
#ifndef PT_GLSL_TOKEN_H
#define PT_GLSL_TOKEN_H

#include <stdbool.h>
#include <stddef.h>

/* A word, one other character, or a comment that is never closed; empty at the end of the text. */
struct pt_token {
    const char *at;
    size_t length;
};

struct pt_token pt_token_first(const char *text);
struct pt_token pt_token_next(struct pt_token token);

bool pt_token_is(struct pt_token token, const char *word);
bool pt_token_equals(struct pt_token a, struct pt_token b);
/* `words` has a space before and after each. */
bool pt_token_is_among(struct pt_token token, const char *words);

/* Of a number, a truth, a vector or a matrix, as GLSL ES has them. */
bool pt_token_is_basic_type(struct pt_token token);

bool pt_token_is_word(struct pt_token token);
bool pt_token_is_open_comment(struct pt_token token);

/* False if the token is surely not in the text; far quicker than scanning for it. */
bool pt_token_may_stand_in(struct pt_token token, const char *text);

#endif
