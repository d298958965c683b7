#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stddef.h>
#include <string.h>

/* Western words have accents here and there; in other scripts, whole words lie beyond ASCII. */
enum { FOREIGN_WORD_BYTES = 4 };

static const char UTF8_MARK[] = "\xef\xbb\xbf";

/* Returns the length, or 0. */
static int read_character(const char *at, uint32_t *code)
{
    const unsigned char *bytes = (const unsigned char *)at;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    int length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    *code &= 0x7f >> length;
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3f);
    }
    bool overlong = *code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return overlong || surrogate || *code > 0x10ffff ? 0 : length;
}

int pt_utf8_length(const char *at)
{
    uint32_t code;
    return read_character(at, &code);
}

uint32_t pt_utf8_code(const char *at)
{
    uint32_t code;
    return read_character(at, &code) ? code : 0xfffd;
}

/* The first byte from `from` on that is not ASCII, or the end. */
static const char *skip_ascii(const char *from, const char *end)
{
    for (uint64_t word; end - from >= (ptrdiff_t)sizeof word; from += sizeof word) {
        memcpy(&word, from, sizeof word);
        if (word & 0x8080808080808080U)
            break;
    }
    while (from < end && (unsigned char)*from < 0x80)
        from++;
    return from;
}

/* Of what is not ASCII. */
struct byte_census {
    size_t characters; /* that are valid UTF-8 */
    size_t strays;     /* bytes that are not */
};

static struct byte_census take_census(const struct pt_file *file)
{
    struct byte_census census = {0};
    const char *end = file->data + file->size;
    for (const char *at = file->data; (at = skip_ascii(at, end)) < end;) {
        int length = pt_utf8_length(at);
        census.characters += length > 0;
        census.strays += !length;
        at += length ? length : 1;
    }
    return census;
}

static bool starts_with(const struct pt_file *file, const char *mark, size_t size)
{
    return file->size >= size && !memcmp(file->data, mark, size);
}

/* Without a mark, UTF-16 shows by the zero halves of its first characters, which are ASCII in every
 * format that we read. */
static const char *wide_encoding(const struct pt_file *file)
{
    static const struct {
        const char *mark, *encoding;
        size_t size;
    } marks[] = {{"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2}};
    for (size_t i = 0; i < PT_COUNT(marks); i++)
        if (starts_with(file, marks[i].mark, marks[i].size))
            return marks[i].encoding;
    const char *b = file->data;
    if (file->size >= 4 && !b[0] != !b[1] && !b[0] == !b[2] && !b[1] == !b[3])
        return b[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

/* The bytes before the next valid character or NUL. */
static size_t stray_length(const char *at)
{
    size_t length = 0;
    while (!pt_utf8_length(at + length))
        length++;
    return length;
}

/* With `only_strays`, what is valid UTF-8 is kept as it is. */
static bool convert(struct pt_arena *arena, struct pt_file *file, const char *encoding,
                    bool only_strays, struct pt_error *err)
{
    size_t out_left = 3 * file->size, in_left = 0;
    char *text = pt_alloc(arena, out_left + 1, 1, err), *out = text, *in;
    if (!text)
        return false;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return pt_fail(err, PT_FAILED, "cannot decode \"%s\" from %s: %s; save it as UTF-8",
                       file->path, encoding, strerror(errno));
    memcpy(&in, &file->data, sizeof in); /* iconv only reads, but its prototype lacks the const */
    for (const char *end = in + file->size; in < end && !in_left;) {
        size_t kept = only_strays ? pt_utf8_length(in) : 0;
        out = mempcpy(out, in, kept);
        in += kept;
        in_left = only_strays ? stray_length(in) : file->size;
        if (in_left)
            iconv(converter, &in, &in_left, &out, &out_left);
    }
    iconv_close(converter);
    file->data = text;
    file->size = (size_t)(out - text);
    return !in_left ||
           pt_refuse(err, pt_text_place(file, out),
                     "the text is cut off here, or is neither UTF-8 nor %s; save it as UTF-8",
                     encoding);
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
    const char *wide = wide_encoding(file);
    if (wide && !convert(arena, file, wide, false, err))
        return false;
    const char *nul = memchr(file->data, '\0', file->size);
    if (nul)
        return pt_refuse(err, pt_text_place(file, nul), "a zero byte: this is not a text file");
    bool marked = false;
    for (size_t mark = sizeof UTF8_MARK - 1; starts_with(file, UTF8_MARK, mark); marked = true) {
        file->data += mark;
        file->size -= mark;
    }
    struct byte_census census = take_census(file);
    bool mostly_utf8 = marked || census.characters >= census.strays;
    if (census.strays && !convert(arena, file, "WINDOWS-1252", mostly_utf8, err))
        return false;
    return !memchr(file->data, '\r', file->size) || unify_line_ends(arena, file, err);
}

bool pt_text_check_code_page(const struct pt_file *file, struct pt_error *err)
{
    struct byte_census census = take_census(file);
    if (wide_encoding(file) || !census.strays)
        return true;
    const char *word = NULL, *end = file->data + file->size;
    for (const char *at = file->data; (at = skip_ascii(at, end)) < end;) {
        const char *start = at;
        while ((unsigned char)*at >= 0x80)
            at++;
        if (at - start == 1)
            return true;
        if (at - start >= FOREIGN_WORD_BYTES && !word)
            word = start;
    }
    return !word || pt_refuse(err, pt_text_place(file, word),
                              "this is neither UTF-8 nor, by its look, Windows-1252, but another "
                              "code page; save the file as UTF-8");
}

struct pt_place pt_text_place(const struct pt_file *file, const char *at)
{
    struct pt_place place = {file->path, 1, 1};
    for (const char *c = file->data; c < at; c++) {
        if (*c == '\n' || (*c == '\r' && c[1] != '\n')) {
            place.line++;
            place.column = 1;
        } else if ((*c & 0xc0) != 0x80) {
            place.column++;
        }
    }
    return place;
}
