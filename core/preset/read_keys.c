#include "preset/read_keys.h"

#include "graph/keys.h"
#include "preset/values.h"

#include <string.h>

bool pt_json_is_keys(const struct pt_json *value)
{
    return value->type == PT_JSON_OBJECT && pt_json_member(value, "keys");
}

static const char *reason_against(const struct pt_reader *reader, const struct pt_param *param)
{
    if (!reader->tracks)
        return "only a node's parameters can";
    if (param->fixed)
        return param->fixed;
    if (param->type == PT_PARAM_INT || param->type == PT_PARAM_INTS)
        return "sizes and counts are settled before it begins";
    if (param->type != PT_PARAM_FLOAT && param->type != PT_PARAM_FLOATS &&
        param->type != PT_PARAM_COLOR)
        return "only numbers, vectors and colours can";
    return "the node builds on it once, when it starts";
}

static bool read_key(const struct pt_json *item, const char *name, const struct pt_param *param,
                     struct pt_key *key, struct pt_error *err)
{
    static const struct pt_param time = {
        .type = PT_PARAM_FLOAT, .size = sizeof(float), .min = 0, .max = 1e9};
    if (item->type != PT_JSON_ARRAY || item->count < 2 || item->count > 3)
        return pt_refuse(err, item->place,
                         "a key of \"%s\" is [seconds, value], or [seconds, value, easing]", name);
    const struct pt_json *value = item->first->next;
    float seconds = 0;
    const bool ok =
        pt_read_numbers(item->first, "seconds", &time, &seconds, err) &&
        (param->type == PT_PARAM_COLOR ? pt_read_color(value, name, key->value, err)
                                       : pt_read_numbers(value, name, param, key->value, err)) &&
        (!value->next ||
         pt_read_choice(value->next, "easing", PT_EASING_CHOICES, &key->easing, err));
    key->seconds = seconds;
    return ok;
}

bool pt_read_keys(struct pt_reader *reader, const struct pt_json *value, const char *name,
                  const struct pt_param *param, float *field)
{
    struct pt_error *err = reader->err;
    if (!param->keyed || !reader->tracks)
        return pt_refuse(err, value->place, "\"%s\" cannot change during a bake, since %s", name,
                         reason_against(reader, param));
    const struct pt_json *keys = pt_json_member(value, "keys"),
                         *easing = pt_json_member(value, "easing");
    int usual = PT_EASE_LINEAR;
    if (!pt_read_object(reader, value, name, &(struct pt_fields){0},
                        PT_CHOICES("keys", "easing")) ||
        (easing && !pt_read_choice(easing, "easing", PT_EASING_CHOICES, &usual, err)))
        return false;
    if (keys->type != PT_JSON_ARRAY || !keys->count)
        return pt_refuse_type(keys, "keys", "a list such as [[0, 1], [2.5, 0]]", err);
    struct pt_track track = {.name = name,
                             .place = value->place,
                             .field = field,
                             .components = pt_param_components(param),
                             .keys = PT_NEW(reader->arena, struct pt_key, keys->count, err),
                             .next = *reader->tracks};
    if (!track.keys)
        return false;
    for (const struct pt_json *item = keys->first; item; item = item->next, track.count++) {
        struct pt_key *key = &track.keys[track.count];
        key->easing = usual;
        if (!read_key(item, name, param, key, err))
            return false;
        if (track.count && key->seconds < key[-1].seconds)
            return pt_refuse(
                err, item->place,
                "the keys of \"%s\" must be in the order of time, but %g comes after %g", name,
                key->seconds, key[-1].seconds);
    }
    memcpy(field, track.keys->value, param->size);
    return (*reader->tracks = pt_copy(reader->arena, &track, 1, sizeof track, err)) != NULL;
}
