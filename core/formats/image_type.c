/* Telling that a file is the image which an asset takes it for. */
#include "formats/image_file.h"

#include <byteswap.h>
#include <stdint.h>
#include <string.h>

static size_t little_at(const struct pt_file *file, size_t offset)
{
    return pt_file_number(file, offset, 4);
}

/* Its index of levels follows a header of 80 bytes, and the levels fill the rest. */
static bool is_whole_ktx2(const struct pt_file *file)
{
    const size_t levels = little_at(file, 40) ? little_at(file, 40) : 1;
    size_t end = 0;
    for (size_t i = 0; i < levels && levels <= 32; i++) {
        size_t reach = little_at(file, 80 + 24 * i) + little_at(file, 88 + 24 * i);
        end = reach > end ? reach : end;
    }
    return little_at(file, 20) && end > 80 && end <= file->size && file->size - end < 16;
}

static bool is_whole_dds(const struct pt_file *file)
{
    return file->size > 128 && little_at(file, 4) == 124 && little_at(file, 76) == 32;
}

/* Boxes, each led by its size, from end to end. */
static bool is_whole_avif(const struct pt_file *file)
{
    size_t at = 0;
    for (size_t size; (size = bswap_32(little_at(file, at))) >= 8;)
        at += size;
    return at == file->size;
}

#ifndef PT_HAVE_JPEG
/* Segments, each led by its size, up to the first scan; and then the marker of the end. */
static bool is_whole_jpeg(const struct pt_file *file)
{
    size_t at = 2;
    for (uint32_t head; (head = bswap_32(little_at(file, at))) >> 24 == 0xff;
         at += 2 + (head & 0xffff))
        if (head >> 16 == 0xffda)
            return memmem(file->data + at, file->size - at, "\xff\xd9", 2) != NULL;
    return false;
}
#else
#define is_whole_jpeg NULL
#endif

#ifndef PT_HAVE_WEBP
static bool is_whole_webp(const struct pt_file *file)
{
    return little_at(file, 4) + 8 == file->size && file->size > 20 &&
           !memcmp(file->data + 12, "VP8", 3);
}
#else
#define is_whole_webp NULL
#endif

static const struct known_type {
    struct pt_image_type type;
    size_t offset;
    const char *signature;
    bool (*is_whole)(const struct pt_file *file); /* NULL if it can be decoded */
} types[] = {
    {{"image/png", ".png", true}, 0, "\x89PNG", NULL},
    {{"image/jpeg", ".jpg", true}, 0, "\xff\xd8", is_whole_jpeg},
    {{"image/webp", ".webp", false}, 8, "WEBP", is_whole_webp},
    {{"image/ktx2", ".ktx2", false}, 1, "KTX 20\xbb\r\n\x1a\n", is_whole_ktx2},
    {{"image/vnd-ms.dds", ".dds", false}, 0, "DDS ", is_whole_dds},
    {{"image/avif", ".avif", false}, 4, "ftypavif", is_whole_avif},
};

static const struct known_type *find_type(const char *bytes, size_t size)
{
    for (const struct known_type *known = types; known < types + PT_COUNT(types); known++)
        if (pt_file_has(&(struct pt_file){.data = bytes, .size = size}, known->offset,
                        known->signature))
            return known;
    return NULL;
}

const struct pt_image_type *pt_image_type_of(const void *bytes, size_t size)
{
    const struct known_type *known = find_type(bytes, size);
    return known ? &known->type : NULL;
}

bool pt_image_file_verify(const struct pt_file *file, struct pt_error *err)
{
    const struct known_type *known = find_type(file->data, file->size);
    if (!known)
        return pt_refuse(err, pt_at(file->path, 0, 0), "this is %s; convert it to PNG or JPEG",
                         pt_image_file_kind(file));
    if (known->is_whole)
        return known->is_whole(file) ||
               pt_refuse(err, pt_at(file->path, 0, 0),
                         "the file is cut off or damaged; copy or export it again");
    struct pt_arena scratch = {0};
    struct pt_pixels pixels;
    bool ok = pt_image_file_read(&scratch, file, &pixels, err);
    pt_arena_clear(&scratch);
    return ok;
}
