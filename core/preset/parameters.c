#include "preset/parameters.h"

#include "base/limits.h"
#include "base/suggest.h"
#include "formats/json/tree.h"
#include "preset/read.h"
#include "preset/values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MOST_COPIES = 500000 };

/* A uniform may be called "parameter" too, and have a number in quotes. */
const struct pt_json *pt_parameter_named_by(const struct pt_json *value)
{
    const struct pt_json *name = pt_json_member(value, "parameter");
    return name && name->type == PT_JSON_STRING && !strspn(name->text, "0123456789+-. ") ? name
                                                                                         : NULL;
}

static bool has_only(const struct pt_json *object, const char *owner, const char *const *keys,
                     struct pt_error *err)
{
    return pt_read_object(&(struct pt_reader){.err = err}, object, owner, &(struct pt_fields){0},
                          keys);
}

bool pt_parameters_unfold(struct pt_arena *arena, struct pt_json *preset, struct pt_error *err)
{
    const struct pt_json *all = pt_json_member(preset, "parameters");
    if (all && all->type != PT_JSON_OBJECT && all->type != PT_JSON_NULL)
        return pt_refuse_type(all, "parameters", "an object of names and values", err);
    PT_EACH_MEMBER (parameter, all) {
        if (!isalpha((unsigned char)*parameter->key) || strchr(parameter->key, '.'))
            return pt_refuse(err, parameter->key_place,
                             "a parameter's name must begin with a letter, and have no dot in it");
        if (!pt_json_check_spelled_once(all, parameter, err))
            return false;
        if (pt_json_member(parameter, "value") || pt_json_member(parameter, "help")) {
            if (!has_only(parameter, parameter->key, PT_CHOICES("value", "help"), err))
                return false;
            continue;
        }
        struct pt_json *value = pt_copy(arena, parameter, 1, sizeof *parameter, err);
        if (!value)
            return false;
        *parameter = (struct pt_json){.type = PT_JSON_OBJECT,
                                      .key = value->key,
                                      .place = value->place,
                                      .key_place = value->key_place,
                                      .first = value,
                                      .count = 1,
                                      .next = value->next};
        value->key = "value";
        value->next = NULL;
    }
    return true;
}

struct pt_json *pt_parameter_find(const struct pt_json *preset, const char *name,
                                  struct pt_place place, struct pt_error *err)
{
    const struct pt_json *all = pt_json_member(preset, "parameters");
    struct pt_json *found = pt_json_member(all, name);
    if (found)
        return found;
    struct pt_suggestion suggestion = {.wrong = name};
    PT_EACH_MEMBER (parameter, all)
        pt_suggestion_offer(&suggestion, parameter->key);
    pt_refuse(err, place, "there is no \"%.60s\" under \"parameters\"%s", name,
              pt_suggestion_advice(&suggestion));
    return NULL;
}

/* An object has no number, so that counts its uses. */
bool pt_parameter_is_used(const struct pt_json *parameter)
{
    return parameter->number > 0;
}

struct filling {
    struct pt_arena *arena;
    const struct pt_json *preset;
    int copies;
    struct pt_error *err;
};

/* Gives the value children of its own. */
static bool copy_children(struct filling *filling, struct pt_json *value)
{
    if ((filling->copies += value->count + 1) > MOST_COPIES)
        return pt_refuse(filling->err, value->place,
                         "the parameters stand for more than the limit of %d values", MOST_COPIES);
    for (struct pt_json **link = &value->first; *link; link = &(*link)->next)
        if (!(*link = pt_copy(filling->arena, *link, 1, sizeof **link, filling->err)) ||
            !copy_children(filling, *link))
            return false;
    return true;
}

static bool fill_in(struct filling *filling, struct pt_json *value, int depth);

static bool read_factor(struct filling *filling, const struct pt_json *reference, const char *key,
                        int depth, double *number)
{
    struct pt_json *value = pt_json_member(reference, key);
    *number = 1;
    return !value ||
           (fill_in(filling, value, depth + 1) && pt_read_number(value, key, number, filling->err));
}

/* Of keys, the values are scaled and the times stay. */
static bool scale(struct pt_json *value, const char *name, double times, double power,
                  struct pt_error *err)
{
    const struct pt_json *keys = pt_json_member(value, "keys");
    PT_EACH_ITEM (key, keys)
        if (key->count > 1 && !scale(key->first->next, name, times, power, err))
            return false;
    PT_EACH_ITEM (item, value)
        if (!scale(item, name, times, power, err))
            return false;
    if (keys || value->type == PT_JSON_ARRAY)
        return true;
    double given;
    if (!pt_read_number(value, name, &given, err))
        return false;
    value->type = PT_JSON_NUMBER;
    value->number = times * pow(given, power);
    return isfinite(value->number) ||
           pt_refuse(err, value->place, "\"%s\" cannot be %g", name, given);
}

static bool fill_in(struct filling *filling, struct pt_json *value, int depth)
{
    struct pt_error *err = filling->err;
    const struct pt_json *name = pt_parameter_named_by(value), reference = *value;
    if (depth > 2 * PT_MAX_JSON_DEPTH)
        return pt_refuse(err, value->place,
                         "parameters stand for each other in a cycle; give one a value");
    bool ok = true;
    for (struct pt_json *child = name ? NULL : value->first; ok && child; child = child->next)
        ok = fill_in(filling, child, depth + 1);
    if (!name)
        return ok;
    struct pt_json *parameter = pt_parameter_find(filling->preset, name->text, name->place, err);
    double times, power;
    if (!parameter ||
        !has_only(&reference, "a reference", PT_CHOICES("parameter", "times", "power"), err) ||
        !read_factor(filling, &reference, "times", depth, &times) ||
        !read_factor(filling, &reference, "power", depth, &power))
        return false;
    const struct pt_json *found = pt_json_member(parameter, "value");
    if (!found)
        return pt_refuse(err, parameter->key_place,
                         "\"%s\" has no value; give it one, or --set parameters.%s", parameter->key,
                         parameter->key);
    parameter->number++;
    *value = *found;
    value->key = reference.key;
    value->key_place = reference.key_place;
    value->next = reference.next;
    return copy_children(filling, value) && fill_in(filling, value, depth + 1) &&
           (reference.count == 1 || scale(value, parameter->key, times, power, err));
}

bool pt_parameters_fill_in(struct pt_arena *arena, struct pt_json *preset, struct pt_error *err)
{
    struct filling filling = {.arena = arena, .preset = preset, .err = err};
    const struct pt_json *all = pt_json_member(preset, "parameters");
    for (struct pt_json *member = preset->first; member; member = member->next)
        if (member != all && !fill_in(&filling, member, 0))
            return false;
    return true;
}
