#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

int pt_utf8_length(const char *at)
{
    const unsigned char *bytes = (const unsigned char *)at;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    int length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7f >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool overlong = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return overlong || surrogate || code > 0x10ffff ? 0 : length;
}

static bool is_utf8(const struct pt_file *file)
{
    for (size_t at = 0; at < file->size;) {
        uint64_t word = UINT64_MAX;
        if (at + sizeof word <= file->size)
            memcpy(&word, file->data + at, sizeof word);
        bool ascii = !(word & 0x8080808080808080U);
        size_t length = ascii ? sizeof word : (size_t)pt_utf8_length(file->data + at);
        if (!length)
            return false;
        at += length;
    }
    return true;
}

/* NULL for UTF-8. Without a mark, UTF-16 shows by the zero halves of its first characters, which
 * are ASCII in every format that we read. */
static const char *encoding_of(const struct pt_file *file)
{
    const unsigned char *b = (const unsigned char *)file->data;
    if (file->size >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || (b[0] == 0xfe && b[1] == 0xff)))
        return b[0] == 0xff ? "UTF-16LE" : "UTF-16BE";
    if (file->size >= 4 && !b[0] != !b[1] && !b[0] == !b[2] && !b[1] == !b[3])
        return b[0] ? "UTF-16LE" : "UTF-16BE";
    return is_utf8(file) ? NULL : "WINDOWS-1252";
}

static bool convert(struct pt_arena *arena, struct pt_file *file, const char *encoding,
                    struct pt_error *err)
{
    size_t in_left = file->size, out_left = 3 * file->size;
    char *text = pt_alloc(arena, out_left + 1, 1, err), *out = text, *in;
    if (!text)
        return false;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return pt_fail(err, PT_FAILED, "cannot decode \"%s\" from %s: %s; save it as UTF-8",
                       file->path, encoding, strerror(errno));
    memcpy(&in, &file->data, sizeof in); /* iconv only reads, but its prototype lacks the const */
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    file->data = text;
    file->size = (size_t)(out - text);
    if (in_left)
        return pt_refuse(err, pt_text_place(file, out),
                         "the text is cut off here, or is neither UTF-8 nor %s; save it as UTF-8",
                         encoding);
    return true;
}

static bool unify_line_ends(struct pt_arena *arena, struct pt_file *file, struct pt_error *err)
{
    char *text = pt_alloc(arena, file->size + 1, 1, err);
    if (!text)
        return false;
    size_t size = 0;
    for (size_t i = 0; i < file->size; i++) {
        if (file->data[i] != '\r')
            text[size++] = file->data[i];
        else if (file->data[i + 1] != '\n')
            text[size++] = '\n';
    }
    file->data = text;
    file->size = size;
    return true;
}

bool pt_text_decode(struct pt_arena *arena, struct pt_file *file, struct pt_error *err)
{
    const char *encoding = encoding_of(file);
    if (encoding && !convert(arena, file, encoding, err))
        return false;
    while (!strncmp(file->data, "\xef\xbb\xbf", 3)) {
        file->data += 3;
        file->size -= 3;
    }
    if (memchr(file->data, '\r', file->size) && !unify_line_ends(arena, file, err))
        return false;
    const char *nul = memchr(file->data, '\0', file->size);
    if (nul)
        return pt_refuse(err, pt_text_place(file, nul), "a zero byte: this is not a text file");
    return true;
}

struct pt_place pt_text_place(const struct pt_file *file, const char *at)
{
    struct pt_place place = {file->path, 1, 1};
    for (const char *c = file->data; c < at; c++) {
        if (*c == '\n') {
            place.line++;
            place.column = 1;
        } else if ((*c & 0xc0) != 0x80) {
            place.column++;
        }
    }
    return place;
}
