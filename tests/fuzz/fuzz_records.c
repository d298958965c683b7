/* The files under .proctex/: the input as a record, as a record's lines, and as a journal. */
#include "bake/journal.h"
#include "batch/record.h"
#include "fuzz/fuzz.h"

#include <unistd.h>

static struct pt_file written(const struct pt_record *record)
{
    struct capture capture;
    capture_begin(&capture);
    pt_record_write(capture.stream, record);
    return capture_end(&capture, "record");
}

static void check_same(const struct pt_contents *a, const struct pt_contents *b)
{
    require(a->count == b->count);
    for (size_t i = 0; i < a->count; i++)
        require(!strcmp(a->items[i].path, b->items[i].path));
}

static void check_record(const struct pt_file *file)
{
    put_file("record", file->data, file->size);
    struct pt_record record = pt_record_read(arena, "record"), copy;
    if (!record.device) {
        require(!record.recipe.hex[0] && !record.inputs.count && !record.outputs.count);
        return;
    }
    /* Outputs that a later bake no longer makes are deleted, so none may lie outside. */
    for (size_t i = 0; i < record.outputs.count; i++) {
        const char *path = record.outputs.items[i].path;
        require(pt_contents_find(&record.outputs, path));
        require(path[0] != '/' && strncmp(path, "../", 3) != 0 && !strstr(path, "/../"));
    }
    require(pt_record_copy(arena, &record, &copy, err));
    struct pt_file first = written(&copy);
    put_file("record", first.data, first.size);
    struct pt_record again = pt_record_read(arena, "record");
    require(again.device && !strcmp(again.device, record.device));
    check_same(&record.inputs, &again.inputs);
    check_same(&record.outputs, &again.outputs);
    check_same(&record.earlier, &again.earlier);
    require(again.object_count == record.object_count);
    require(!strcmp(written(&again).data, first.data));
}

/* With the first line and the checksum, which no fuzzer would find. */
static struct pt_file sealed(const struct pt_file *lines)
{
    struct capture capture;
    capture_begin(&capture);
    fputs("proctex-record 2\n", capture.stream);
    fwrite(lines->data, 1, lines->size, capture.stream);
    fflush(capture.stream);
    struct pt_digest digest = pt_digest_bytes(capture.data, capture.size);
    fprintf(capture.stream, "end %s\n", digest.hex);
    return capture_end(&capture, "record");
}

static void check_journal(const struct pt_file *file)
{
    static const char journal[] = PT_PRIVATE_FOLDER "/0.journal";
    if (access("a.png", F_OK)) {
        put_file("a.png", "", 0);
        put_file(".proctex-a.png", "", 0);
    }
    put_file(journal, file->data, file->size);
    pt_journal_sweep(".");
    require(access(journal, F_OK) && !access("a.png", F_OK) && !access(".proctex-a.png", F_OK));
}

void fuzz(struct pt_file input)
{
    struct pt_file whole = sealed(&input);
    check_record(strncmp(input.data, "proctex", 7) ? &whole : &input);
    check_journal(&input);
}
