#include "batch/record.h"

#include "base/file.h"
#include "base/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Its number goes up when the format changes. Format 1 lacks `preset`, `copy`, `earlier` and
 * `object`. */
static const char FIRST_LINE[] = "proctex-record 2\n", OLD_FIRST_LINE[] = "proctex-record 1\n";

enum { DIGITS = sizeof(struct pt_digest) - 1, LAST_LINE_LENGTH = sizeof "end \n" - 1 + DIGITS };

bool pt_contents_add(struct pt_arena *arena, struct pt_contents *list, struct pt_content content,
                     struct pt_error *err)
{
    if (!(content.path = pt_copy(arena, content.path, strlen(content.path) + 1, 1, err)) ||
        !PT_RESERVE(arena, list->items, list->count + 1, err))
        return false;
    list->items[list->count++] = content;
    return true;
}

bool pt_record_add_object(struct pt_arena *arena, struct pt_record *record,
                          const struct pt_object_usage *usage, struct pt_error *err)
{
    struct pt_object_usage copy = *usage;
    if (!(copy.node = pt_format(arena, err, "%s", usage->node)) ||
        !(copy.object = pt_format(arena, err, "%s", usage->object)) ||
        !PT_RESERVE(arena, record->objects, record->object_count + 1, err))
        return false;
    record->objects[record->object_count++] = copy;
    return true;
}

static int by_path(const void *a, const void *b)
{
    return strcmp(((const struct pt_content *)a)->path, ((const struct pt_content *)b)->path);
}

void pt_contents_sort(struct pt_contents *list)
{
    if (list->count)
        qsort(list->items, list->count, sizeof *list->items, by_path);
}

const struct pt_content *pt_contents_find(const struct pt_contents *list, const char *path)
{
    const struct pt_content wanted = {.path = path};
    return list->count ? bsearch(&wanted, list->items, list->count, sizeof wanted, by_path) : NULL;
}

static void unescape(char *text)
{
    for (const char *from = text; (*text = *from); text++, from++)
        if (*from == '\\' && from[1])
            *text = *++from == 'n' ? '\n' : *from;
}

static struct pt_digest read_digest(const char *word)
{
    struct pt_digest digest = {""};
    if (strspn(word, "0123456789abcdef") == DIGITS && !word[DIGITS])
        memcpy(digest.hex, word, DIGITS);
    return digest;
}

static bool read_object(struct pt_arena *arena, char *line, struct pt_record *record,
                        struct pt_error *err)
{
    double numbers[4];
    for (size_t i = 0; i < PT_COUNT(numbers); i++)
        if (!isfinite(numbers[i] = strtod(line, &line)) || numbers[i] < 0 || *line++ != ' ')
            return false;
    if (numbers[3] >= (double)strlen(line))
        return false;
    const size_t length = (size_t)numbers[3];
    line[length] = '\0';
    const struct pt_object_usage usage = {line, line + length + 1, numbers[0], numbers[1],
                                          numbers[2]};
    return pt_record_add_object(arena, record, &usage, err);
}

static bool read_line(struct pt_arena *arena, char *line, struct pt_record *record,
                      struct pt_error *err)
{
    unescape(line);
    const char *kind = strsep(&line, " ");
    if (!line)
        return false;
    if (!strcmp(kind, "warning"))
        return pt_texts_add(arena, &record->warnings, line, err);
    if (!strcmp(kind, "object"))
        return read_object(arena, line, record, err);
    if (!strcmp(kind, "preset"))
        return (record->preset = line);
    const char *word = strsep(&line, " ");
    if (!strcmp(kind, "recipe")) {
        record->recipe = read_digest(word);
        return true;
    }
    if (line && !strcmp(kind, "device")) {
        record->software = !strcmp(word, "software");
        record->device = line;
        return true;
    }
    const bool copy = !strcmp(kind, "copy");
    /* Outputs that are left over get deleted, so a record may not name any elsewhere. */
    struct pt_contents *list = !strcmp(kind, "input")            ? &record->inputs
                               : copy || !strcmp(kind, "output") ? &record->outputs
                               : !strcmp(kind, "earlier")        ? &record->earlier
                                                                 : NULL;
    return line && list && (list == &record->inputs || pt_path_stays_inside(line)) &&
           pt_contents_add(
               arena, list,
               (struct pt_content){.path = line, .digest = read_digest(word), .copy = copy}, err);
}

static bool is_intact(const struct pt_file *file)
{
    if (file->size < sizeof FIRST_LINE - 1 + LAST_LINE_LENGTH ||
        (strncmp(file->data, FIRST_LINE, sizeof FIRST_LINE - 1) != 0 &&
         strncmp(file->data, OLD_FIRST_LINE, sizeof FIRST_LINE - 1) != 0))
        return false;
    char last_line[LAST_LINE_LENGTH + 1];
    size_t body = file->size - LAST_LINE_LENGTH;
    snprintf(last_line, sizeof last_line, "end %s\n", pt_digest_bytes(file->data, body).hex);
    return !strcmp(file->data + body, last_line);
}

struct pt_record pt_record_read(struct pt_arena *arena, const char *path)
{
    struct pt_record record = {0};
    struct pt_error unusable;
    struct pt_file file;
    /* Asked first, or each job that is new would search the folder for a lookalike. */
    if (access(path, F_OK) || !pt_file_read(arena, path, PT_MAX_FILE_BYTES, &file, &unusable) ||
        !is_intact(&file))
        return record;
    size_t start = sizeof FIRST_LINE - 1;
    char *rest = pt_format(arena, &unusable, "%.*s", (int)(file.size - start - LAST_LINE_LENGTH),
                           file.data + start);
    bool ok = rest;
    while (ok && rest && *rest)
        ok = read_line(arena, strsep(&rest, "\n"), &record, &unusable);
    pt_contents_sort(&record.outputs);
    pt_contents_sort(&record.earlier);
    return ok && record.device && record.outputs.count ? record : (struct pt_record){0};
}

struct record_writer {
    FILE *stream;
    struct pt_sha256 hash;
};

static void put(struct record_writer *writer, const char *text, size_t length)
{
    fwrite(text, 1, length, writer->stream);
    pt_sha256_add(&writer->hash, text, length);
}

static void put_text(struct record_writer *writer, const char *text)
{
    for (; *text; text++) {
        if (*text == '\n' || *text == '\\')
            put(writer, "\\", 1);
        put(writer, *text == '\n' ? "n" : text, 1);
    }
}

static void put_object(struct record_writer *writer, const struct pt_object_usage *usage)
{
    char start[96];
    put(writer, start,
        snprintf(start, sizeof start, "object %.4g %.6g %.4g %zu ", usage->texel_size,
                 usage->texels, usage->share, strlen(usage->node)));
    put_text(writer, usage->node);
    put(writer, " ", 1);
    put_text(writer, usage->object);
    put(writer, "\n", 1);
}

/* `word` may be NULL. */
static void put_line(struct record_writer *writer, const char *kind, const char *word,
                     const char *text)
{
    char start[16 + DIGITS];
    put(writer, start, snprintf(start, sizeof start, word ? "%s %s " : "%s ", kind, word));
    put_text(writer, text);
    put(writer, "\n", 1);
}

static void put_contents(struct record_writer *writer, const char *kind,
                         const struct pt_contents *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const char *hex = list->items[i].digest.hex;
        put_line(writer, list->items[i].copy ? "copy" : kind, hex[0] ? hex : "unknown",
                 list->items[i].path);
    }
}

void pt_record_write(FILE *stream, const struct pt_record *record)
{
    struct record_writer writer = {stream, pt_sha256_begin()};
    put(&writer, FIRST_LINE, sizeof FIRST_LINE - 1);
    put_line(&writer, "recipe", NULL, record->recipe.hex);
    if (record->preset)
        put_line(&writer, "preset", NULL, record->preset);
    put_line(&writer, "device", record->software ? "software" : "hardware", record->device);
    put_contents(&writer, "input", &record->inputs);
    put_contents(&writer, "output", &record->outputs);
    put_contents(&writer, "earlier", &record->earlier);
    for (size_t i = 0; i < record->warnings.count; i++)
        put_line(&writer, "warning", NULL, record->warnings.items[i]);
    for (size_t i = 0; i < record->object_count; i++)
        put_object(&writer, &record->objects[i]);
    fprintf(stream, "end %s\n", pt_sha256_end(&writer.hash).hex);
}

static bool copy_contents(struct pt_arena *arena, const struct pt_contents *list,
                          struct pt_contents *copy, struct pt_error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++)
        ok = pt_contents_add(arena, copy, list->items[i], err);
    return ok;
}

bool pt_record_copy(struct pt_arena *arena, const struct pt_record *record, struct pt_record *copy,
                    struct pt_error *err)
{
    *copy = (struct pt_record){record->recipe, .software = record->software};
    bool ok = (!record->device || (copy->device = pt_format(arena, err, "%s", record->device))) &&
              (!record->preset || (copy->preset = pt_format(arena, err, "%s", record->preset)));
    for (size_t i = 0; ok && i < record->warnings.count; i++)
        ok = pt_texts_add(arena, &copy->warnings, record->warnings.items[i], err);
    for (size_t i = 0; ok && i < record->object_count; i++)
        ok = pt_record_add_object(arena, copy, &record->objects[i], err);
    return ok && copy_contents(arena, &record->inputs, &copy->inputs, err) &&
           copy_contents(arena, &record->outputs, &copy->outputs, err) &&
           copy_contents(arena, &record->earlier, &copy->earlier, err);
}
