#include "preset/extends.h"

#include "base/limits.h"
#include "base/text.h"
#include "formats/json/tree.h"
#include "preset/builtin.h"
#include "preset/parameters.h"
#include "preset/values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* A folder does not hide the built-in preset whose frames it may well hold. */
static bool fetch(struct pt_arena *arena, const char *name, const char *path,
                  struct pt_preset_file *file, struct pt_error *err)
{
    struct stat status;
    file->builtin = !strpbrk(name, "/.") && (stat(path, &status) || S_ISDIR(status.st_mode));
    if (!file->builtin)
        return pt_file_read(arena, path, PT_MAX_PRESET_BYTES, &file->text, err);
    const struct pt_file *builtin = pt_builtin_find(name, err);
    if (builtin)
        file->text = (struct pt_file){.path = name, .data = builtin->data, .size = builtin->size};
    return builtin != NULL;
}

static struct pt_json *parse(struct pt_arena *arena, struct pt_file text, struct pt_error *err)
{
    struct pt_json *root = pt_text_check_code_page(&text, err) && pt_text_decode(arena, &text, err)
                               ? pt_json_parse(arena, &text, err)
                               : NULL;
    const struct pt_json *version = pt_json_member(root, "version");
    if (root && root->type != PT_JSON_OBJECT)
        pt_refuse(err, root->place, "a preset is an object in { }, not %s",
                  pt_json_type_name(root));
    /* Before all else, since a newer format has keys that we would only call unknown. */
    else if (version && version->number > PT_PRESET_VERSION)
        pt_refuse(err, version->place,
                  "this preset has format version %g, but this proctex knows only up to %d; "
                  "install a newer proctex",
                  version->number, PT_PRESET_VERSION);
    else if (root && pt_parameters_unfold(arena, root, err))
        return root;
    return NULL;
}

/* These objects stand for one value. */
static bool is_whole(const struct pt_json *value)
{
    const struct pt_json *keys = pt_json_member(value, "keys");
    return pt_parameter_named_by(value) ||
           (keys && keys->first && keys->first->type == PT_JSON_ARRAY);
}

static bool is_other_type(const struct pt_json *base, const struct pt_json *own)
{
    const struct pt_json *was = pt_json_member(base, "type"), *is = pt_json_member(own, "type");
    return was && is && was->text && is->text && strcasecmp(was->text, is->text) != 0;
}

static bool is_numbered(const struct pt_json *object)
{
    for (const struct pt_json *member = object->first; member; member = member->next)
        if (!*member->key || member->key[strspn(member->key, "0123456789")])
            return false;
    return object->count > 0;
}

/* Where the value of that key or number is linked in, or would be. Uniforms may differ in case
 * alone. */
static struct pt_json **link_of(struct pt_json *parent, const char *key)
{
    struct pt_json **link = &parent->first;
    const bool exact = parent->key && !strcasecmp(parent->key, "uniforms");
    for (long skipped = 0; *link && (parent->type == PT_JSON_ARRAY
                                         ? skipped < strtol(key, NULL, 10)
                                         : (exact ? strcmp : strcasecmp)((*link)->key, key) != 0);
         skipped++)
        link = &(*link)->next;
    return link;
}

static bool merge(struct pt_json *base, struct pt_json *own, struct pt_error *err)
{
    const bool listed = base->type == PT_JSON_ARRAY;
    if (own->type != PT_JSON_OBJECT || is_whole(own) ||
        (listed ? !is_numbered(own)
                : base->type != PT_JSON_OBJECT || is_whole(base) || is_other_type(base, own))) {
        *base = (struct pt_json){.key = base->key,
                                 .next = base->next,
                                 .type = own->type,
                                 .place = own->place,
                                 .key_place = own->key_place,
                                 .text = own->text,
                                 .number = own->number,
                                 .first = own->first,
                                 .count = own->count};
        return true;
    }
    for (const struct pt_json *member = own->first; member; member = member->next)
        if (!(own->key && !strcasecmp(own->key, "uniforms")) &&
            !pt_json_check_spelled_once(own, member, err))
            return false;
    for (struct pt_json *member = own->first, *next; member; member = next) {
        struct pt_json **link = link_of(base, member->key);
        next = member->next;
        if (*link) {
            if (!merge(*link, member, err))
                return false;
            continue;
        }
        if (listed && strtol(member->key, NULL, 10) != base->count)
            return pt_refuse(err, member->key_place,
                             "the list has %d items, which count from 0; the number %d adds one",
                             base->count, base->count);
        if (member->type == PT_JSON_NULL && base->key && !strcasecmp(base->key, "nodes"))
            return pt_refuse(err, member->key_place, "there is no node \"%s\" to drop",
                             member->key);
        *link = member;
        member->next = NULL;
        member->key = listed ? NULL : member->key;
        base->count++;
    }
    base->place = own->key ? base->place : own->place;
    return true;
}

static bool is_same_file(const struct pt_preset_file *a, const struct pt_preset_file *b)
{
    struct stat first, second;
    if (a->builtin || b->builtin)
        return a->text.data == b->text.data;
    return !stat(a->text.path, &first) && !stat(b->text.path, &second) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool fetch_base(struct pt_arena *arena, const struct pt_json *extends,
                       struct pt_preset_files *files, struct pt_error *err)
{
    const char *name;
    if (!pt_read_text(extends, "extends", &name, err))
        return false;
    if (files->count == PT_MAX_PRESET_FILES)
        return pt_refuse(err, extends->place, "presets extend each other more than %d deep",
                         PT_MAX_PRESET_FILES);
    struct pt_preset_file *file = &files->items[files->count++];
    char *path = pt_path_beside(arena, extends->place.file, name, err);
    if (path)
        pt_path_mend_slashes(path);
    if (!path || !fetch(arena, name, file[-1].builtin ? "" : path, file, err))
        return pt_locate(err, extends->place);
    for (const struct pt_preset_file *earlier = files->items; earlier < file; earlier++)
        if (is_same_file(earlier, file))
            return pt_refuse(
                err, extends->place,
                "presets extend each other in a cycle, back to \"%s\"; remove one \"extends\"",
                earlier->text.path);
    return true;
}

static bool is_this(const struct pt_json *value, const void *other)
{
    return value == other;
}

static struct pt_json *gather_last(struct pt_arena *arena, struct pt_preset_files *files,
                                   struct pt_error *err)
{
    struct pt_json *own = parse(arena, files->items[files->count - 1].text, err);
    const struct pt_json *extends = pt_json_member(own, "extends");
    if (!extends)
        return own;
    pt_json_remove_if(own, is_this, extends);
    if (extends->type == PT_JSON_NULL)
        return own;
    struct pt_json *base =
        fetch_base(arena, extends, files, err) ? gather_last(arena, files, err) : NULL;
    return base && merge(base, own, err) ? base : NULL;
}

struct pt_json *pt_preset_gather(struct pt_arena *arena, const char *name,
                                 struct pt_preset_files *files, struct pt_error *err)
{
    files->count = 1;
    return fetch(arena, name, name, files->items, err) ? gather_last(arena, files, err) : NULL;
}

static bool is_dropped(const struct pt_json *value, const void *nodes)
{
    const struct pt_json *from = nodes ? pt_json_member(value, "from") : NULL;
    if (!from || !from->text)
        return value->type == PT_JSON_NULL;
    const size_t length = strcspn(from->text, ".");
    PT_EACH_MEMBER (node, nodes)
        if (node->type == PT_JSON_NULL && !strncasecmp(node->key, from->text, length) &&
            !node->key[length])
            return strcmp(node->place.file, from->place.file) != 0;
    return false;
}

void pt_preset_drop_nulls(struct pt_json *preset)
{
    struct pt_json *nodes = pt_json_member(preset, "nodes");
    pt_json_remove_if(pt_json_member(preset, "outputs"), is_dropped, nodes);
    pt_json_remove_if(nodes, is_dropped, NULL);
}
