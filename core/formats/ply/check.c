#include "formats/ply/check.h"

#include "base/text.h"
#include "base/vector.h"
#include "formats/decimal.h"
#include "formats/read_options.h"
#include "formats/recenter.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>

struct walk {
    const struct pt_file *file;
    const char *at, *end;
    bool is_text, is_big_endian;
    struct pt_spread spread;
    struct pt_splice *splice; /* if any, it gets the coordinates less the origin */
    double *origin;
};

/* Sizes in bytes; only a list has a length. */
struct property {
    int length_size, size;
    int axis; /* of a coordinate that may be finer than a float; else -1 */
};

enum { MAX_PROPERTIES = 256 };

struct element {
    char name[32];
    double count;
    int property_count;
    struct property properties[MAX_PROPERTIES];
};

static int type_size(const char *type)
{
    static const struct {
        const char *name, *alias;
        int size;
    } types[] = {{"char", "int8", 1},
                 {"short", "int16", 2},
                 {"int", "int32", 4},
                 {"float", "float32", 4},
                 {"double", "float64", 8}};
    type += *type == 'u';
    for (size_t i = 0; i < PT_COUNT(types); i++)
        if (strcmp(type, types[i].name) == 0 || strcmp(type, types[i].alias) == 0)
            return types[i].size;
    return 0;
}

static bool refuse_end(const struct element *element, struct pt_error *err)
{
    return pt_fail(err, PT_BAD_INPUT,
                   "the file is cut short: it ends before the %.0f \"%s\" elements that its header "
                   "promises; copy or export it again",
                   element->count, element->name);
}

/* The value of a binary number is right only for the lengths of lists. */
static bool take(struct walk *walk, const struct element *element, int size, double *value,
                 struct pt_error *err)
{
    if (walk->is_text)
        walk->at += strspn(walk->at, " \t\n");
    if (walk->end - walk->at < (walk->is_text ? 1 : size))
        return refuse_end(element, err);
    if (!walk->is_text) {
        uint64_t bits = 0;
        for (int i = 0; i < size; i++)
            bits = bits << 8 | (unsigned char)walk->at[walk->is_big_endian ? i : size - 1 - i];
        *value = (double)bits;
        walk->at += size;
        return true;
    }
    const char *end = pt_decimal_read(walk->at, value);
    if (!end || (unsigned char)*end > ' ')
        return pt_refuse(err, pt_text_place(walk->file, walk->at), "expected a number%s",
                         end && *end == ',' ? " with a decimal point, not a decimal comma" : "");
    walk->at = end;
    return true;
}

/* `value` has just been taken from `start`. */
static bool see_coordinate(struct walk *walk, int axis, const char *start, double value,
                           struct pt_error *err)
{
    uint64_t bits;
    if (!walk->is_text) {
        memcpy(&bits, start, sizeof bits);
        bits = walk->is_big_endian ? be64toh(bits) : le64toh(bits);
        memcpy(&value, &bits, sizeof value);
    }
    pt_spread_add(&walk->spread, axis, value);
    if (!walk->splice)
        return true;
    value -= walk->origin[axis];
    if (walk->is_text)
        return pt_splice_number(walk->splice, start + strspn(start, " \t\n"), walk->at, value, err);
    memcpy(&bits, &value, sizeof bits);
    bits = walk->is_big_endian ? htobe64(bits) : htole64(bits);
    return pt_splice_put(walk->splice, start, walk->at, &bits, sizeof bits, err);
}

static bool walk_element(struct walk *walk, const struct element *element, struct pt_error *err)
{
    if (!(element->count >= 0 && element->count <= (double)(walk->end - walk->at)))
        return refuse_end(element, err);
    if (!strcmp(element->name, "face") && !pt_mesh_check_size((size_t)element->count, err))
        return false;
    for (size_t i = 0; element->property_count && i < (size_t)element->count; i++) {
        for (int k = 0; k < element->property_count; k++) {
            struct property property = element->properties[k];
            const char *start = walk->at;
            double length = 1, value = 0;
            if (property.length_size && !take(walk, element, property.length_size, &length, err))
                return false;
            if (!(length >= 0 && length <= (double)(walk->end - walk->at)))
                return refuse_end(element, err);
            for (size_t left = (size_t)length; left; left--)
                if (!take(walk, element, property.size, &value, err))
                    return false;
            if (property.axis >= 0 && !see_coordinate(walk, property.axis, start, value, err))
                return false;
        }
    }
    return true;
}

static bool add_property(const struct walk *walk, struct element *element, char words[4][32])
{
    bool is_list = strcmp(words[1], "list") == 0;
    struct property property = {is_list ? type_size(words[2]) : 0,
                                type_size(words[is_list ? 3 : 1]), -1};
    const bool fine = property.size == 8 || (walk->is_text && !strncmp(words[1], "float", 5));
    if (fine && !is_list && !strcmp(element->name, "vertex") && !words[2][1] &&
        words[2][0] >= 'x' && words[2][0] <= 'z')
        property.axis = words[2][0] - 'x';
    if (!property.size || (is_list && !property.length_size) ||
        element->property_count == MAX_PROPERTIES)
        return false;
    element->properties[element->property_count++] = property;
    return true;
}

/* Walks each element's data as soon as the header has described it. */
static bool walk_header(struct walk *walk, struct pt_error *err)
{
    const char *header_end = walk->at, *at = walk->file->data;
    struct element element = {0};
    for (int number = 1; at < header_end; number++) {
        const char *line_end = memchr(at, '\n', header_end - at);
        char line[160], words[4][32] = {0};
        snprintf(line, sizeof line, "%.*s", (int)(line_end - at), at);
        sscanf(line, "%31s %31s %31s %31s", words[0], words[1], words[2], words[3]);
        /* Exporters add lines of their own, but one that merely holds a keyword is damaged. */
        bool understood = !strstr(words[0], "element") && !strstr(words[0], "property");
        if (strcmp(words[0], "format") == 0) {
            walk->is_big_endian = strcmp(words[1], "binary_big_endian") == 0;
            /* Or Assimp would read as binary what we have checked as text. */
            understood = walk->is_text == (strncmp(words[1], "binary", 6) != 0);
        } else if (strcmp(words[0], "property") == 0) {
            understood = add_property(walk, &element, words);
        } else if (strcmp(words[0], "element") == 0) {
            if (!walk_element(walk, &element, err))
                return false;
            element.property_count = 0;
            memcpy(element.name, words[1], sizeof element.name);
            understood = pt_decimal_read(words[2], &element.count) != NULL;
        }
        if (!understood)
            return pt_refuse(err, pt_at(walk->file->path, number, 0),
                             "cannot read this line of the PLY header; it takes plain spaces, and "
                             "types such as float or uchar");
        at = line_end + 1;
    }
    return walk_element(walk, &element, err);
}

/* Versions of Assimp take a first byte of binary data that is a line end or a blank for part of the
 * header. So an element of one harmless byte is put in front, of a kind that it knows and skips. */
static bool shield_data(struct pt_arena *arena, struct pt_file *file, const char *line_end,
                        struct pt_error *err)
{
    static const char element[] = "element edge 1\nproperty uchar padding\n";
    const char *first = strstr(file->data, "\nelement"), *data = line_end + 1;
    if (!first || first > line_end || !*data || !strchr("\r\n\f\t ", *data))
        return true;
    struct pt_splice splice = {.arena = arena, .file = file};
    return pt_splice_put(&splice, first + 1, first + 1, element, sizeof element - 1, err) &&
           pt_splice_put(&splice, data, data, "x", 1, err) && pt_splice_end(&splice, file, err);
}

static bool is_binary(const struct pt_file *file)
{
    const char *format = strstr(file->data, "\nformat binary");
    const char *last_line = strstr(file->data, "\nend_header");
    return format && (!last_line || format < last_line);
}

bool pt_ply_check(struct pt_arena *arena, struct pt_file *file, double origin[3],
                  struct pt_error *err)
{
    struct walk walk = {
        .file = file, .is_text = !is_binary(file), .spread = pt_spread_empty(), .origin = origin};
    if (walk.is_text && !pt_text_decode(arena, file, err))
        return false;
    const char *last_line = strstr(file->data, "\nend_header");
    const char *line_end = last_line ? strchr(last_line + 1, '\n') : NULL;
    if (!line_end)
        return pt_fail(err, PT_BAD_INPUT,
                       "the file has no \"end_header\" line, so it is cut short or is not PLY");
    walk.at = line_end + 1;
    walk.end = file->data + file->size;
    memset(origin, 0, sizeof(double[3]));
    const size_t header_size = line_end - file->data;
    struct walk again = walk;
    if (!walk_header(&walk, err))
        return false;
    if (pt_spread_is_far(&walk.spread)) {
        pt_extent_origin(&walk.spread.extent, origin);
        again.splice = &(struct pt_splice){.arena = arena, .file = file};
        if (!walk_header(&again, err) || !pt_splice_end(again.splice, file, err))
            return false;
    }
    return walk.is_text || shield_data(arena, file, file->data + header_size, err);
}
