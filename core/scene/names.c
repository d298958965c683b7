#include "scene/names.h"

#include "base/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* No more nodes above an instance are looked at, so that a very deep tree takes linear time. */
enum { MOST_ANCESTORS = 64, MOST_LISTED = 4, LONGEST_LISTED = 60, COARSEST_LEVEL = 31 };

/* Not fnmatch, because brackets and backslashes are common in objects' names. */
bool pt_name_matches(const char *pattern, const char *name)
{
    const char *after_star = NULL, *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*pattern == *name) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    while (*pattern == '*')
        pattern++;
    return !*pattern;
}

/* Goes through an instance's names, the nearest first. */
struct lineage {
    const struct pt_scene *scene;
    const struct pt_instance *instance;
    int step;
    int32_t node;
    const char *name;
};

static bool next_name(struct lineage *at)
{
    at->node = at->step < 2 ? (int32_t)at->instance->node : at->scene->nodes[at->node].parent;
    if (at->node < 0 || at->step > MOST_ANCESTORS)
        return false;
    at->name = at->step++ == 1 ? at->scene->meshes[at->instance->mesh].name
                               : at->scene->nodes[at->node].name;
    at->name = at->name ? at->name : "";
    return true;
}

bool pt_instance_matches(const struct pt_scene *scene, const struct pt_instance *instance,
                         const char *pattern)
{
    for (struct lineage at = {.scene = scene, .instance = instance}; next_name(&at);)
        if (pt_name_matches(pattern, at.name))
            return true;
    return false;
}

/* Whether a word may start here: after a separator, or as in "crateLod". */
static bool starts_word(const char *name, const char *at)
{
    return at == name || !isalpha((unsigned char)at[-1]) ||
           (isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
}

static bool names_collider(const char *name, bool own)
{
    static const char *const prefixes[] = {"UCX_", "UBX_", "USP_", "UCP_"};
    static const char *const words[] = {"collision", "collisions", "collider",
                                        "colliders", "colonly",    "convcolonly"};
    for (size_t i = 0; own && i < PT_COUNT(prefixes); i++)
        if (!strncmp(name, prefixes[i], strlen(prefixes[i])))
            return true;
    size_t end = strlen(name);
    while (end && strchr("0123456789._- ", name[end - 1]))
        end--;
    for (size_t i = 0; i < PT_COUNT(words); i++) {
        const size_t length = strlen(words[i]);
        /* A node above is often named after the whole file, so it must be the bare word. */
        if (length > end || (!own && length < end))
            continue;
        if ((!strncasecmp(name, words[i], length) && !islower((unsigned char)name[length])) ||
            (!strncasecmp(name + end - length, words[i], length) &&
             starts_word(name, name + end - length)))
            return true;
    }
    return false;
}

bool pt_instance_is_collider(const struct pt_scene *scene, const struct pt_instance *instance)
{
    for (struct lineage at = {.scene = scene, .instance = instance}; next_name(&at);)
        if (names_collider(at.name, at.step <= 2))
            return true;
    return false;
}

/* The name without its level and the separator before that; NULL in `*rest` if it has none. */
static bool cut_level(struct pt_arena *arena, const char *name, const char **rest, uint32_t *level,
                      struct pt_error *err)
{
    *rest = NULL;
    for (const char *at = name; *at; at++) {
        if (strncasecmp(at, "lod", 3) != 0 || !starts_word(name, at))
            continue;
        const char *digits = at + 3 + (at[3] == '_' || at[3] == ' ' || at[3] == '-');
        char *end;
        const unsigned long number =
            isdigit((unsigned char)*digits) ? strtoul(digits, &end, 10) : -1UL;
        if (number > COARSEST_LEVEL)
            continue;
        *level = (uint32_t)number;
        const int before = (int)(at - name) - (at > name && !isalnum((unsigned char)at[-1]));
        end += at == name && *end && !isalnum((unsigned char)*end);
        return (*rest = pt_format(arena, err, "%.*s%s", before, name, end)) != NULL;
    }
    return true;
}

/* Leaves `*key` NULL for an instance that is no level. Keys of nodes start with a line end. */
static bool find_level(struct pt_arena *arena, struct lineage at, bool by_names, const char **key,
                       uint32_t *level, struct pt_error *err)
{
    *key = NULL;
    for (struct lineage up = at; next_name(&up);) {
        const struct pt_scene_node *node = &up.scene->nodes[up.node];
        *level = PT_MIN(node->lod, COARSEST_LEVEL);
        if (node->lod_of)
            return (*key = pt_format(arena, err, "\n%u", node->lod_of)) != NULL;
    }
    while (by_names && !*key && next_name(&at))
        if (!cut_level(arena, at.name, key, level, err))
            return false;
    /* Nodes called "LOD0" and "LOD1" are those of their parent. */
    if (*key && !(*key)[strspn(*key, "0123456789._- ")])
        return (*key = pt_format(arena, err, "\nunder %d", at.scene->nodes[at.node].parent)) !=
               NULL;
    return true;
}

static bool find_families(struct pt_arena *scratch, const struct pt_scene *scene, bool by_names,
                          struct pt_lod *lods, struct pt_error *err)
{
    struct pt_table families = {.arena = scratch};
    int32_t count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const char *key;
        int32_t *family = NULL;
        const struct lineage at = {.scene = scene, .instance = &scene->instances[i]};
        if (!find_level(scratch, at, by_names, &key, &lods[i].level, err) ||
            (key && !(family = pt_table_at(&families, key, strlen(key), err))))
            return false;
        if (family && *family < 0)
            *family = count++;
        lods[i] = family ? (struct pt_lod){*family, lods[i].level} : (struct pt_lod){-1, 0};
    }
    for (uint32_t i = 0; count && i < scene->instance_count; i++) {
        const char *name = pt_instance_name(scene, &scene->instances[i]);
        if (lods[i].family >= 0 || !name)
            continue;
        const int32_t *family = pt_table_at(&families, name, strlen(name), err);
        if (!family)
            return false;
        lods[i].family = *family;
    }
    return true;
}

struct pt_lod *pt_scene_find_lods(struct pt_arena *arena, const struct pt_scene *scene,
                                  bool by_names, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_lod *lods = PT_NEW(arena, struct pt_lod, scene->instance_count, err);
    bool ok = lods && find_families(&scratch, scene, by_names, lods, err);
    pt_arena_clear(&scratch);
    return ok ? lods : NULL;
}

/* The last, or NULL. */
static const char *find_bake_suffix(const char *name)
{
    static const char *const words[] = {"lowpoly", "highpoly", "low", "high",
                                        "lo",      "hi",       "lp",  "hp"};
    for (const char *at = name + strlen(name); at-- > name;) {
        for (size_t i = 0; starts_word(name, at) && i < PT_COUNT(words); i++) {
            const size_t length = strlen(words[i]);
            if (!strncasecmp(at, words[i], length) && !isalpha((unsigned char)at[length]))
                return at;
        }
    }
    return NULL;
}

const char *pt_instance_bake_name(struct pt_arena *arena, const struct pt_scene *scene,
                                  const struct pt_instance *instance, bool *suffixed,
                                  struct pt_error *err)
{
    const char *name = NULL, *end = NULL;
    for (struct lineage at = {.scene = scene, .instance = instance}; !end && next_name(&at);)
        end = find_bake_suffix(name = at.name);
    if (!(*suffixed = end != NULL)) {
        name = pt_instance_name(scene, instance) ? pt_instance_name(scene, instance) : "";
        end = name + strlen(name);
    }
    while (*suffixed && end > name && strchr("_-. ", end[-1]))
        end--;
    char *key = pt_format(arena, err, "%.*s", (int)(end - name), name);
    for (char *at = key; at && *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return key;
}

const char *pt_scene_list_names(struct pt_arena *arena, const struct pt_scene *scene,
                                const bool *marked, struct pt_error *err)
{
    struct pt_texts names = {0};
    struct pt_table seen = {.arena = arena};
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        if (!marked[i])
            continue;
        const char *name = pt_instance_name(scene, &scene->instances[i]);
        const char *text = name && *name ? pt_format(arena, err, "\"%.*s\"", LONGEST_LISTED, name)
                           : scene->instance_count == 1
                               ? "the mesh"
                               : pt_format(arena, err, "node %u", scene->instances[i].node);
        int32_t *times = text ? pt_table_at(&seen, text, strlen(text), err) : NULL;
        if (!times || (++*times == 0 && !pt_texts_add(arena, &names, text, err)))
            return NULL;
    }
    return pt_texts_join(arena, &names, MOST_LISTED, err);
}
