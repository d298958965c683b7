#include "preset/values.h"

#include "base/srgb.h"
#include "base/suggest.h"

#include <float.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_SIDES = 3 };

bool pt_refuse_type(const struct pt_json *value, const char *name, const char *wanted,
                    struct pt_error *err)
{
    if (value->type == PT_JSON_STRING)
        return pt_refuse(err, value->place, "\"%s\" must be %s, not the string \"%.60s\"", name,
                         wanted, value->text);
    if (value->type == PT_JSON_ARRAY)
        return pt_refuse(err, value->place, "\"%s\" must be %s, not a list of %d", name, wanted,
                         value->count);
    return pt_refuse(err, value->place, "\"%s\" must be %s, not %s", name, wanted,
                     pt_json_type_name(value));
}

bool pt_read_bool(const struct pt_json *value, const char *name, bool *flag, struct pt_error *err)
{
    const char *word = value->type == PT_JSON_STRING ? value->text : "";
    *flag = value->number != 0 || !strcasecmp(word, "true");
    return value->type == PT_JSON_BOOL || !strcasecmp(word, *flag ? "true" : "false") ||
           pt_refuse_type(value, name, "true or false", err);
}

bool pt_read_number(const struct pt_json *value, const char *name, double *number,
                    struct pt_error *err)
{
    *number = value->number;
    if (value->type == PT_JSON_NUMBER)
        return true;
    if (value->type == PT_JSON_STRING && !value->text[strspn(value->text, "0123456789+-.eE, ")]) {
        char *end;
        *number = strtod(value->text, &end);
        if (*end == ',')
            return pt_refuse(err, value->place,
                             "\"%s\" has a comma in \"%s\"; write a decimal comma as a point, and "
                             "several numbers as [1, 2]",
                             name, value->text);
        if (end > value->text && !end[strspn(end, " ")] && isfinite(*number))
            return true;
    }
    return pt_refuse_type(value, name, "a number", err);
}

static bool read_in_range(const struct pt_json *value, const char *name, double min, double max,
                          double *number, struct pt_error *err)
{
    if (!pt_read_number(value, name, number, err))
        return false;
    return (*number >= min && *number <= max) ||
           pt_refuse(err, value->place, "\"%s\" is %.10g, but must be from %.10g to %.10g", name,
                     *number, min, max);
}

/* Sizes are often written "1024x512". If this is one, `list` becomes the list of its numbers. */
static bool read_sides(const struct pt_json *value, struct pt_json *list,
                       struct pt_json sides[MOST_SIDES])
{
    *list = (struct pt_json){.type = PT_JSON_ARRAY, .place = value->place, .first = sides};
    for (const char *at = value->type == PT_JSON_STRING ? value->text : "";
         list->count < MOST_SIDES; at++) {
        const size_t digits = strspn(at, "0123456789");
        sides[list->count] = (struct pt_json){.type = PT_JSON_NUMBER,
                                              .place = value->place,
                                              .number = (double)strtoull(at, NULL, 10),
                                              .next = &sides[list->count + 1]};
        list->count++;
        at += digits;
        if (!digits || (*at != 'x' && *at != 'X'))
            return digits && !*at && list->count > 1;
    }
    return false;
}

bool pt_read_numbers(const struct pt_json *value, const char *name, const struct pt_param *param,
                     void *field, struct pt_error *err)
{
    bool whole = param->type == PT_PARAM_INT || param->type == PT_PARAM_INTS;
    int count = pt_param_components(param);
    struct pt_json list, sides[MOST_SIDES];
    if (whole && count > 1 && read_sides(value, &list, sides))
        value = &list;
    bool listed = count > 1 && value->type == PT_JSON_ARRAY;
    if (listed && value->count != count)
        return pt_refuse(err, value->place, "\"%s\" must be one number or a list of %d, not of %d",
                         name, count, value->count);
    bool any = param->min == 0 && param->max == 0;
    double max = !any    ? param->max
                 : whole ? INT_MAX
                         : (double)FLT_MAX,
           min = any ? -max : param->min;
    const struct pt_json *item = listed ? value->first : value;
    for (int i = 0; i < count; i++, item = listed ? item->next : item) {
        double number;
        if (!read_in_range(item, name, min, max, &number, err))
            return false;
        if (whole && number != floor(number))
            return pt_refuse(err, item->place, "\"%s\" must be a whole number, not %.10g", name,
                             number);
        if (whole)
            ((int *)field)[i] = (int)number;
        else
            ((float *)field)[i] = (float)number;
    }
    return true;
}

bool pt_read_text(const struct pt_json *value, const char *name, const char **text,
                  struct pt_error *err)
{
    *text = value->type == PT_JSON_STRING ? value->text : value->argument;
    if (!*text)
        pt_refuse_type(value, name, "a string", err);
    return *text != NULL;
}

bool pt_read_choice(const struct pt_json *value, const char *name, const char *const *choices,
                    int *index, struct pt_error *err)
{
    struct pt_suggestion suggestion = {0};
    if (!pt_read_text(value, name, &suggestion.wrong, err))
        return false;
    for (*index = 0; choices[*index]; ++*index) {
        if (!strcasecmp(choices[*index], suggestion.wrong))
            return true;
        pt_suggestion_offer(&suggestion, choices[*index]);
    }
    return pt_refuse(err, value->place, "\"%s\" cannot be \"%.60s\"%s", name, suggestion.wrong,
                     pt_suggestion_advice(&suggestion));
}

static bool read_hex_color(const char *text, float color[4])
{
    if (text[0] != '#')
        return false;
    size_t length = strspn(++text, "0123456789abcdefABCDEF"), digits = length > 4 ? 2 : 1;
    if (text[length] || (length != 3 * digits && length != 4 * digits))
        return false;
    for (size_t i = 0; i < length / digits; i++) {
        char pair[] = {text[i * digits], text[i * digits + digits - 1], '\0'};
        float stored = (float)strtol(pair, NULL, 16) / 255;
        color[i] = i < 3 ? pt_srgb_decode(stored) : stored;
    }
    return true;
}

bool pt_read_color(const struct pt_json *value, const char *name, float color[4],
                   struct pt_error *err)
{
    const double brightest = 65504; /* the largest half float */
    color[3] = 1;
    if (value->type == PT_JSON_STRING && read_hex_color(value->text, color))
        return true;
    if (value->type != PT_JSON_ARRAY || value->count < 3 || value->count > 4)
        return pt_refuse_type(value, name, "a colour such as \"#ff8800\" or [1, 0.25, 0]", err);
    int i = 0;
    for (const struct pt_json *item = value->first; item; item = item->next, i++) {
        double number;
        if (!read_in_range(item, name, 0, i < 3 ? brightest : 1, &number, err))
            return false;
        color[i] = (float)number;
    }
    return true;
}

bool pt_read_ramp(const struct pt_json *value, const char *name, struct pt_ramp *ramp,
                  struct pt_error *err)
{
    struct pt_json twice[] = {*value, *value},
                   list = {.type = PT_JSON_ARRAY, .first = twice, .count = 2};
    twice[0].next = &twice[1];
    twice[1].next = NULL;
    if (value->type == PT_JSON_STRING || (value->count > 2 && value->first->type == PT_JSON_NUMBER))
        value = &list;
    if (value->type != PT_JSON_ARRAY || value->count < 2 || value->count > PT_MAX_RAMP_STOPS)
        return pt_refuse_type(
            value, name, "a colour, or a list of 2 to 16 colours or [position, colour] pairs", err);
    int count = 0;
    double before = 0;
    for (const struct pt_json *item = value->first; item; item = item->next, count++) {
        struct pt_ramp_stop *stop = &ramp->stops[count];
        bool placed = item->type == PT_JSON_ARRAY && item->count == 2;
        double position = count / (value->count - 1.0);
        if ((placed && !read_in_range(item->first, name, -1e6, 1e6, &position, err)) ||
            !pt_read_color(placed ? item->first->next : item, name, stop->color, err))
            return false;
        if (count && position < before)
            return pt_refuse(err, item->place,
                             "the stops of \"%s\" must be in order, but %g comes after %g", name,
                             position, before);
        for (int i = 0; i < 3; i++)
            stop->color[i] *= stop->color[3];
        stop->from = (float)before;
        stop->slope = (float)(1 / fmax(position - before, 1e-12));
        before = position;
    }
    for (; count < PT_MAX_RAMP_STOPS; count++) {
        ramp->stops[count] = ramp->stops[count - 1];
        ramp->stops[count].slope = 0;
    }
    return true;
}
