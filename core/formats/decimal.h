/* Decimal numbers for text formats, where strtod and printf would take most of the time. */
#ifndef PT_FORMATS_DECIMAL_H
#define PT_FORMATS_DECIMAL_H

#include <stdint.h>

/* Reads the number that starts at `at`, to within a double's last place or two, and returns its
 * end; NULL if there is none. As with strtod, "nan" and "inf" are numbers. */
const char *pt_decimal_read(const char *at, double *value);

/* Each printer returns the end of its text, writes no NUL, and may use this many bytes. */
enum { PT_DECIMAL_ROOM = 40 };

char *pt_decimal_whole(char *out, uint64_t value);

/* `origin + offset`, in just enough digits to give back `offset` exactly, or as much of it as the
 * sum holds in double precision. */
char *pt_decimal_exact(char *out, double origin, float offset);

/* A value from -1 to 1, rounded to six places. */
char *pt_decimal_unit(char *out, float value);

#endif
