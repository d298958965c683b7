/* The words of an OBJ statement: numbers, corners and names. Private to obj_parse.c. */
#ifndef PT_FORMATS_OBJ_WORDS_H
#define PT_FORMATS_OBJ_WORDS_H

#include "formats/obj/parse.h"

enum { PT_OBJ_MAX_NUMBERS = 7 };

/* Each function starts at `at`, and leaves it after what it has read. */
struct pt_obj_cursor {
    const struct pt_file *text;
    const char *at;
    int line;
    struct pt_error *err;
};

static inline bool pt_obj_is_blank(char c)
{
    return c && c != '\n' && (unsigned char)c <= ' ';
}

static inline bool pt_obj_ends_word(char c)
{
    return (unsigned char)c <= ' ' || c == '#';
}

/* Moves past a backslash that ends its line; false if the one at the cursor does not. */
bool pt_obj_continue_line(struct pt_obj_cursor *cursor);

/* Moves to the statement's next word; false if it has no more. */
static inline bool pt_obj_next_word(struct pt_obj_cursor *cursor)
{
    do {
        const char *at = cursor->at;
        while (pt_obj_is_blank(*at))
            at++;
        cursor->at = at;
    } while (*cursor->at == '\\' && pt_obj_continue_line(cursor));
    return !pt_obj_ends_word(*cursor->at);
}

/* The bytes of a word that a message should quote. */
int pt_obj_quoted_length(const char *word);

/* Reads the rest of the statement, and returns how many numbers it has, or -1. */
int pt_obj_read_numbers(struct pt_obj_cursor *cursor, double values[PT_OBJ_MAX_NUMBERS],
                        bool allow_nan);

/* Negative numbers count back from the end of `content` so far. */
bool pt_obj_read_corner(struct pt_obj_cursor *cursor, const struct pt_obj_content *content,
                        struct pt_obj_corner *corner);

/* The rest of the line, in which a # starts a comment only after a blank and before one. It is NULL
 * if there is none. */
bool pt_obj_read_name(struct pt_arena *arena, struct pt_obj_cursor *cursor, const char **name);

#endif
