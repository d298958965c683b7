/* A set of casters is a group at one level of detail. There each object with levels shows the one
 * of that number, or else its next finer. */
#include "atlas/occlusion/roles.h"

#include "base/suggest.h"
#include "base/table.h"
#include "scene/names.h"

#include <string.h>

enum { EVERY_GROUP = -1 };

struct casting {
    struct pt_arena *arena;
    const struct pt_node *node;
    const struct pt_scene *scene;
    const struct pt_role_rules *rules;
    const struct pt_monitor *monitor;
    struct pt_roles *roles;
    bool *marks, *casts;
    int32_t *groups; /* of each instance; EVERY_GROUP for one that only casts, and is in none */
    uint32_t group_count;
    struct pt_lod *lods;
    uint32_t *levels; /* for each family, a bit for each that it has */
    uint32_t finest;  /* of the whole scene */
};

/* Sets `marks` for the instances that one of the names matches. */
static void mark(const struct casting *casting, const struct pt_list *names, const void *field)
{
    const struct pt_scene *scene = casting->scene;
    memset(casting->marks, 0, scene->instance_count * sizeof *casting->marks);
    for (int k = 0; k < names->count; k++) {
        const char *pattern = ((const char *const *)names->items)[k];
        bool any = false;
        for (uint32_t i = 0; i < scene->instance_count; i++)
            if (pt_instance_matches(scene, &scene->instances[i], pattern))
                any = casting->marks[i] = true;
        struct pt_suggestion suggestion = {.wrong = pattern};
        for (uint32_t i = 0; !any && i < scene->instance_count; i++)
            if (pt_instance_name(scene, &scene->instances[i]))
                pt_suggestion_offer(&suggestion, pt_instance_name(scene, &scene->instances[i]));
        if (!any)
            pt_say(casting->monitor, PT_WARNING, pt_node_place(casting->node, field),
                   "the mesh has no object \"%s\"%s", pattern, pt_suggestion_advice(&suggestion));
    }
}

/* Says the text with the names of the marked instances in it, if there are any. */
static bool note(const struct casting *casting, const char *before, const char *after,
                 struct pt_error *err)
{
    const char *names =
        casting->monitor ? pt_scene_list_names(casting->arena, casting->scene, casting->marks, err)
                         : "";
    if (names && *names)
        pt_say(casting->monitor, PT_NOTE, casting->node->place, "%s%s%s", before, names, after);
    return names != NULL;
}

static bool find_colliders(const struct casting *casting, struct pt_error *err)
{
    const struct pt_scene *scene = casting->scene;
    uint32_t count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        count += casting->marks[i] = casting->rules->name_conventions &&
                                     pt_instance_is_collider(scene, &scene->instances[i]);
    if (count == scene->instance_count)
        return true;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        casting->roles->uses[i].absent = casting->marks[i];
    return note(casting, "by their names, ",
                " are for collisions, so they cast no shade and get no map; \"name_conventions\" "
                "turns this off",
                err);
}

static bool find_levels(struct casting *casting, struct pt_error *err)
{
    const struct pt_scene *scene = casting->scene;
    if (!(casting->lods =
              pt_scene_find_lods(casting->arena, scene, casting->rules->name_conventions, err)) ||
        !(casting->levels = PT_NEW(casting->arena, uint32_t, scene->instance_count, err)))
        return false;
    uint32_t all = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_lod lod = casting->lods[i];
        if ((casting->marks[i] = lod.family >= 0 && !casting->roles->uses[i].absent))
            all |= casting->levels[lod.family] |= 1U << lod.level;
    }
    casting->finest = all ? __builtin_ctz(all) : 0;
    return !(all & (all - 1)) ||
           note(casting, "",
                " are levels of detail, and those of one object do not shade each other", err);
}

static bool is_shown_at(const struct casting *casting, uint32_t instance, uint32_t level)
{
    const struct pt_lod lod = casting->lods[instance];
    return lod.family < 0 || (casting->levels[lod.family] & ((2U << level) - 1)) >> lod.level == 1;
}

static void apply_rules(struct casting *casting)
{
    const struct pt_role_rules *rules = casting->rules;
    const uint32_t count = casting->scene->instance_count;
    struct pt_instance_use *uses = casting->roles->uses;
    mark(casting, rules->receive_only, rules->receive_only);
    for (uint32_t i = 0; i < count; i++)
        casting->casts[i] = !uses[i].absent && !casting->marks[i];
    mark(casting, rules->cast_only, rules->cast_only);
    casting->group_count = rules->groups->count + 1;
    for (uint32_t i = 0; i < count; i++) {
        const bool receives = casting->roles->receivers[i] = !uses[i].absent && !casting->marks[i];
        uses[i].stand_in = receives ? (int32_t)i : -1;
        uses[i].weight = 1;
        casting->groups[i] = !receives           ? EVERY_GROUP
                             : rules->each_alone ? (int32_t)casting->group_count++
                                                 : 0;
    }
    for (int k = rules->groups->count; k-- > 0;) {
        mark(casting, (const struct pt_list *)rules->groups->items + k, rules->groups);
        for (uint32_t i = 0; i < count; i++)
            casting->groups[i] = casting->marks[i] ? k + 1 : casting->groups[i];
    }
    for (int k = 0; k < rules->weights->count; k++) {
        const struct pt_weight_rule *rule =
            (const struct pt_weight_rule *)rules->weights->items + k;
        mark(casting, &rule->objects, &rule->objects);
        for (uint32_t i = 0; i < count; i++)
            uses[i].weight = casting->marks[i] ? rule->weight : uses[i].weight;
    }
}

/* Instances of a mesh that each are shaded by themselves alone show the same texels. */
static bool share_texels(const struct casting *casting, struct pt_error *err)
{
    const struct pt_scene *scene = casting->scene;
    struct pt_instance_use *uses = casting->roles->uses;
    uint32_t *firsts = PT_NEW(casting->arena, uint32_t, scene->mesh_count, err); /* plus one */
    for (uint32_t i = 0; firsts && i < scene->instance_count; i++)
        if (casting->casts[i] && casting->groups[i] == EVERY_GROUP)
            return true;
    for (uint32_t i = 0; firsts && i < scene->instance_count; i++) {
        const struct pt_instance *own = &scene->instances[i];
        if (casting->groups[i] <= casting->rules->groups->count || !casting->casts[i] ||
            own->joints || own->weights || fabs(pt_transform_determinant(&own->world)) == 0)
            continue;
        uint32_t *first = &firsts[own->mesh];
        *first = *first ? *first : i + 1;
        uses[i].stand_in = (int32_t)*first - 1;
        uses[*first - 1].weight = fmaxf(uses[*first - 1].weight, uses[i].weight);
    }
    return firsts != NULL;
}

/* The casters of each group, as lists from `firsts` through `next`, by their numbers plus one.
 * Those of EVERY_GROUP come first. */
struct members {
    uint32_t *firsts, *next;
};

static bool add_set(const struct casting *casting, struct members members, int32_t group,
                    uint32_t level, struct pt_error *err)
{
    struct pt_caster_sets *sets = casting->roles->sets;
    uint32_t count = sets->starts[sets->count];
    for (int list = 0; list < 2; list++) {
        for (uint32_t at = members.firsts[list ? group + 1 : 0]; at; at = members.next[at - 1]) {
            if (!is_shown_at(casting, at - 1, level))
                continue;
            if (!PT_RESERVE(casting->arena, sets->instances, count + 1, err))
                return false;
            sets->instances[count++] = at - 1;
        }
    }
    sets->starts[++sets->count] = count;
    return true;
}

static bool make_sets(const struct casting *casting, struct pt_error *err)
{
    const uint32_t count = casting->scene->instance_count;
    struct pt_roles *roles = casting->roles;
    struct pt_caster_sets *sets = roles->sets =
        PT_NEW(casting->arena, struct pt_caster_sets, 1, err);
    struct pt_table numbers = {.arena = casting->arena};
    struct members members;
    if (!sets || !(sets->starts = PT_NEW(casting->arena, uint32_t, count + 1, err)) ||
        !(sets->set_of = PT_NEW(casting->arena, uint32_t, count, err)) ||
        !(members.firsts = PT_NEW(casting->arena, uint32_t, casting->group_count + 1, err)) ||
        !(members.next = PT_NEW(casting->arena, uint32_t, count, err)))
        return false;
    uint32_t present = 0;
    for (uint32_t i = count; i-- > 0;) {
        present += !roles->uses[i].absent;
        members.next[i] = members.firsts[casting->groups[i] + 1];
        members.firsts[casting->groups[i] + 1] = casting->casts[i] ? i + 1 : members.next[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        if (roles->uses[i].stand_in != (int32_t)i)
            continue;
        const uint32_t key[] = {casting->groups[i], casting->lods[i].family < 0
                                                        ? casting->finest
                                                        : casting->lods[i].level};
        int32_t *number = pt_table_at(&numbers, key, sizeof key, err);
        if (!number || (*number < 0 && !add_set(casting, members, casting->groups[i], key[1], err)))
            return false;
        *number = *number < 0 ? (int32_t)sets->count - 1 : *number;
        sets->set_of[i] = roles->uses[i].surround = *number;
    }
    if (!sets->count)
        return pt_refuse(err, pt_node_place(casting->node, casting->rules->cast_only),
                         "every object is in \"cast_only\", so there is nothing to bake");
    roles->sets = sets->count == 1 && sets->starts[1] == present ? NULL : sets;
    return true;
}

/* What an instance moves with: the nearest animated node at or above it; or for a skin, itself. */
static int64_t mover_of(const struct pt_scene *scene, uint32_t instance)
{
    enum { MOST_ANCESTORS = 256 };
    int32_t node = (int32_t)scene->instances[instance].node;
    if (scene->instances[instance].joints)
        return -2 - (int64_t)instance;
    for (int i = 0; i < MOST_ANCESTORS && node >= 0 && !scene->nodes[node].animated; i++)
        node = scene->nodes[node].parent;
    return node;
}

static bool note_movers(const struct casting *casting, struct pt_error *err)
{
    const struct pt_scene *scene = casting->scene;
    const struct pt_roles *roles = casting->roles;
    bool animated = false;
    for (uint32_t i = 0; i < scene->node_count; i++)
        animated |= scene->nodes[i].animated;
    /* One who has made groups has thought of it. */
    if (!animated || casting->rules->each_alone || casting->rules->groups->count)
        return true;
    int64_t first = 0;
    bool any = false, several = false;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const bool counts = !roles->uses[i].absent && is_shown_at(casting, i, casting->finest);
        const int64_t mover = mover_of(scene, i);
        casting->marks[i] = counts && mover != -1;
        several |= counts && any && mover != first;
        first = counts && !any ? mover : first;
        any |= counts;
    }
    return !several ||
           note(casting, "the shade that ",
                " cast and get at rest stays on them when they are animated; \"scope\": "
                "\"object\", or \"groups\", keeps parts from shading each other",
                err);
}

bool pt_roles_find(struct pt_arena *arena, const struct pt_node *node, const struct pt_scene *scene,
                   const struct pt_role_rules *rules, const struct pt_monitor *monitor,
                   struct pt_roles *roles, struct pt_error *err)
{
    const uint32_t count = scene->instance_count;
    struct casting casting = {.arena = arena,
                              .node = node,
                              .scene = scene,
                              .rules = rules,
                              .monitor = monitor,
                              .roles = roles};
    if (!(roles->uses = PT_NEW(arena, struct pt_instance_use, count, err)) ||
        !(roles->receivers = PT_NEW(arena, bool, count, err)) ||
        !(casting.marks = PT_NEW(arena, bool, count, err)) ||
        !(casting.casts = PT_NEW(arena, bool, count, err)) ||
        !(casting.groups = PT_NEW(arena, int32_t, count, err)) || !find_colliders(&casting, err) ||
        !find_levels(&casting, err))
        return false;
    apply_rules(&casting);
    return (!rules->may_share || share_texels(&casting, err)) && make_sets(&casting, err) &&
           note_movers(&casting, err);
}

struct pt_instance_use *pt_roles_of_occluder(struct pt_arena *arena, const struct pt_scene *scene,
                                             bool name_conventions, struct pt_error *err)
{
    struct pt_roles roles = {
        .uses = pt_roles_without_colliders(arena, NULL, scene, name_conventions, NULL, err)};
    struct casting casting = {.arena = arena,
                              .scene = scene,
                              .roles = &roles,
                              .rules =
                                  &(struct pt_role_rules){.name_conventions = name_conventions}};
    if (!roles.uses || !(casting.marks = PT_NEW(arena, bool, scene->instance_count, err)) ||
        !find_levels(&casting, err))
        return NULL;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        roles.uses[i].absent |= !is_shown_at(&casting, i, casting.finest);
    return roles.uses;
}

struct pt_instance_use *
pt_roles_without_colliders(struct pt_arena *arena, const struct pt_node *node,
                           const struct pt_scene *scene, bool name_conventions,
                           const struct pt_monitor *monitor, struct pt_error *err)
{
    struct pt_roles roles = {.uses =
                                 PT_NEW(arena, struct pt_instance_use, scene->instance_count, err)};
    struct casting casting = {.arena = arena,
                              .node = node,
                              .scene = scene,
                              .monitor = monitor,
                              .roles = &roles,
                              .rules =
                                  &(struct pt_role_rules){.name_conventions = name_conventions}};
    if (!roles.uses || !(casting.marks = PT_NEW(arena, bool, scene->instance_count, err)) ||
        !find_colliders(&casting, err))
        return NULL;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        roles.uses[i].stand_in = roles.uses[i].absent ? -1 : (int32_t)i;
        roles.uses[i].weight = 1;
    }
    return roles.uses;
}

bool pt_roles_survey_detail(struct pt_arena *arena, const struct pt_input *input,
                            const struct pt_scene *scene, bool whole, bool name_conventions,
                            struct pt_atlas *surface, struct pt_error *err)
{
    struct pt_atlas_options options = {.unshared = true};
    return (whole ||
            (options.layout.uses = pt_roles_of_occluder(arena, scene, name_conventions, err))) &&
           pt_atlas_survey(arena, scene, &options, surface, err) &&
           (surface->view.drawn_count ||
            pt_refuse(err, input->place, "\"%s\" is empty", input->reference));
}
