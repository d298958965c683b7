#include "support/test.h"

#include "base/limits.h"

#include <ftw.h>
#include <limits.h>
#include <unistd.h>

static struct pt_arena test_arena;
static struct pt_error test_error;
struct pt_arena *const arena = &test_arena;
struct pt_error *const err = &test_error;

static char source_folder[PATH_MAX], test_folder[PATH_MAX];

int enter_test(void **state)
{
    (void)state;
    test_error = (struct pt_error){0};
    const char *temporary = getenv("TMPDIR");
    snprintf(test_folder, sizeof test_folder, "%s/proctex-test-XXXXXX",
             temporary ? temporary : "/tmp");
    return !getcwd(source_folder, sizeof source_folder) || !mkdtemp(test_folder) ||
           chdir(test_folder);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int leave_test(void **state)
{
    (void)state;
    pt_arena_clear(arena);
    return chdir(source_folder) || nftw(test_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void fail_at(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_contains(const char *file, int line, const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_at(file, line, "\"%s\" is not in \"%s\"", part, text);
}

void check_between(const char *file, int line, const char *name, double value, double low,
                   double high)
{
    if (!(value >= low && value <= high))
        fail_at(file, line, "%s is %.9g, not from %.9g to %.9g", name, value, low, high);
}

void *allocate(size_t count, size_t size)
{
    void *memory = pt_alloc(arena, count, size, err);
    assert_ok(memory);
    return memory;
}

char *format(const char *pattern, ...)
{
    va_list arguments;
    char *text;
    va_start(arguments, pattern);
    int length = vasprintf(&text, pattern, arguments);
    va_end(arguments);
    require(length >= 0, "out of memory");
    char *kept = memcpy(allocate(length + 1, 1), text, length);
    free(text);
    return kept;
}

void write_bytes(const char *path, const void *data, size_t size)
{
    assert_ok(pt_make_parents(path, err));
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    assert_int_equal(fwrite(data, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

struct pt_file read_file(const char *path)
{
    struct pt_file file;
    assert_ok(pt_file_read(arena, path, PT_MAX_FILE_BYTES, &file, err));
    return file;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool same_bytes(const char *path_a, const char *path_b)
{
    struct pt_file a = read_file(path_a), b = read_file(path_b);
    return a.size == b.size && !memcmp(a.data, b.data, a.size);
}

const char *source_path(const char *name)
{
    return format("%s/%s", source_folder, name);
}

const char *data_path(const char *name)
{
    const char *folder = getenv("PROCTEX_TEST_DATA");
    if (!folder || !folder[0]) {
        skip();
        abort();
    }
    return format("%s/%s", folder[0] == '/' ? folder : source_path(folder), name);
}
