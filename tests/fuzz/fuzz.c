#include "fuzz/fuzz.h"

#include "base/budget.h"
#include "base/text.h"
#include "fuzz/confine.h"

#include <iconv.h>

static struct pt_arena the_arena;
static struct pt_error the_error;
struct pt_arena *const arena = &the_arena;
struct pt_error *const err = &the_error;

void broken(const char *file, int line, const char *claim)
{
    fprintf(stderr, "%s:%d: not so: %s\nthe latest error: %s:%d:%d: %s\n", file, line, claim,
            err->file, err->line, err->column, err->message);
    abort();
}

void check_place(struct pt_place place, const struct pt_file *text)
{
    require(place.line >= 0 && place.column >= 0 && (place.line || !place.column));
    require(place.file || !place.line);
    if (!text || !place.line || strcmp(place.file, text->path) != 0)
        return;
    const char *line = text->data;
    for (int number = 1; number < place.line; number++) {
        line = strchr(line, '\n');
        require(line++);
    }
    require((size_t)place.column <= strcspn(line, "\n") + 1);
}

void check_refusal(const struct pt_file *text)
{
    require((err->status == PT_BAD_INPUT || strstr(err->message, "the run has")) &&
            strlen(err->message) > 10);
    check_place(pt_at(err->file[0] ? err->file : NULL, err->line, err->column), text);
}

static void say(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    (void)context, (void)level;
    require(message[0]);
    check_place(place, NULL);
}

const struct pt_monitor monitor = {.say = say};

/* As Notepad saves "Unicode". It fails the run unless iconv agrees that the text is UTF-8. */
static struct pt_file as_utf16(const struct pt_file *text)
{
    static iconv_t converter;
    if (!converter)
        converter = iconv_open("UTF-16LE", "UTF-8");
    size_t in_left = text->size, out_left = 2 * text->size;
    char *in = pt_copy(arena, text->data, text->size, 1, err);
    char *data = pt_alloc(arena, out_left + 3, 1, err);
    require(in && data);
    char *out = stpcpy(data, "\xff\xfe");
    iconv(converter, &in, &in_left, &out, &out_left);
    require(!in_left);
    return (struct pt_file){text->path, data, (size_t)(out - data)};
}

bool decode(struct pt_file *file)
{
    if (!pt_text_decode(arena, file, err)) {
        check_refusal(NULL);
        return false;
    }
    require(strlen(file->data) == file->size && !strchr(file->data, '\r'));
    require(strncmp(file->data, "\xef\xbb\xbf", 3) != 0);
    struct pt_file again = *file, wide = as_utf16(file);
    require(pt_text_decode(arena, &again, err) && again.data == file->data);
    require(pt_text_decode(arena, &wide, err) && !strcmp(wide.data, file->data));
    return true;
}

char *take_text(struct pt_file *input)
{
    size_t length = strlen(input->data), taken = length + (length < input->size);
    char *text = pt_copy(arena, input->data, length + 1, 1, err);
    require(text);
    input->data += taken;
    input->size -= taken;
    return text;
}

void put_file(const char *path, const char *data, size_t size)
{
    require(!strchr(path, '/') || pt_make_parents(path, err));
    remove(path); /* some file systems flush a file that is overwritten */
    FILE *stream = fopen(path, "wb");
    require(stream && fwrite(data, 1, size, stream) == size && !fclose(stream));
}

void capture_begin(struct capture *capture)
{
    capture->stream = open_memstream(&capture->data, &capture->size);
    require(capture->stream);
}

struct pt_file capture_end(struct capture *capture, const char *path)
{
    require(!fclose(capture->stream));
    const char *data = pt_copy(arena, capture->data, capture->size + 1, 1, err);
    free(capture->data);
    require(data);
    return (struct pt_file){path, data, capture->size};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A few bytes may describe far more, such as an accessor of zeros. */
    pt_budget_set((struct pt_budget){PT_BUDGET_OVERHEAD + ((size_t)256 << 20), "the run has"});
    *err = (struct pt_error){0};
    char *text = pt_alloc(arena, size + 1, 1, err);
    require(text);
    memcpy(text, data, size);
    confine_begin();
    fuzz((struct pt_file){"input", text, size});
    confine_end();
    pt_arena_clear(arena);
    return 0;
}
