/* What every test needs: cmocka, an arena and a folder of its own, and a few more assertions. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include "base/file.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Each test runs in a new, empty working folder; `arena` is cleared and `err` zeroed for it. */
extern struct pt_arena *const arena;
extern struct pt_error *const err;

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_setup_teardown(name, enter_test, leave_test)
#define RUN_TESTS(...)                                                   \
    int main(void)                                                       \
    {                                                                    \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                 \
        cmocka_set_test_filter(getenv("TEST_FILTER"));                   \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL); \
    }

int enter_test(void **state);
int leave_test(void **state);

/* Unlike cmocka's own failures, this one is known to the analyser not to return. */
_Noreturn void fail_at(const char *file, int line, const char *format, ...) PT_PRINTF(3, 4);
#define require(condition, ...) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, __VA_ARGS__))

/* For calls that report through `err`. */
#define assert_ok(call) require(call, "%s:%d: %s", err->file, err->line, err->message)
#define assert_refused(call, text)                        \
    do {                                                  \
        require(!(call), "accepted; expected: %s", text); \
        assert_int_equal(err->status, PT_BAD_INPUT);      \
        assert_contains(err->message, text);              \
    } while (0)

#define assert_contains(text, part) check_contains(__FILE__, __LINE__, text, part)
#define assert_between(value, low, high) check_between(__FILE__, __LINE__, #value, value, low, high)
#define assert_near(value, expected, tolerance) \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))
void check_contains(const char *file, int line, const char *text, const char *part);
void check_between(const char *file, int line, const char *name, double value, double low,
                   double high);

/* These fail the test instead of returning an error. Their results live in `arena`. */
void *allocate(size_t count, size_t size);
char *format(const char *pattern, ...) PT_PRINTF(1, 2);
void write_bytes(const char *path, const void *data, size_t size);
void write_text(const char *path, const char *text);
struct pt_file read_file(const char *path);
bool file_exists(const char *path);
bool same_bytes(const char *path_a, const char *path_b);

/* The absolute path of a file under PROCTEX_TEST_DATA, a folder of public meshes, images and
 * patterns. Without that folder it skips the test, so such tests only ever add to the others. */
const char *data_path(const char *name);

/* The absolute path of a file in the source tree. */
const char *source_path(const char *name);

#endif
