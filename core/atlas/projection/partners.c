#include "atlas/projection/partners.h"

#include "base/table.h"
#include "scene/names.h"

#include <string.h>

enum { MESH, DETAIL, SIDES };

struct pairing {
    struct pt_arena *arena;
    const struct pt_instanced_view *views[SIDES];
    bool derived; /* the mesh was made from the detail, and has its nodes */
    struct pt_table numbers;
    uint32_t count;
    uint32_t *set_of[SIDES];
    uint8_t *sides;    /* for each set, a bit for each side that has an object in it */
    bool all_suffixed; /* every object says by its name whether it is high or low */
};

static const char *key_of(struct pairing *pairing, const struct pt_scene *scene, uint32_t number,
                          struct pt_error *err)
{
    const struct pt_instance *instance = &scene->instances[number];
    if (pairing->derived)
        return pt_format(pairing->arena, err, "%u %d", instance->node, instance->copy);
    bool suffixed;
    const char *key = pt_instance_bake_name(pairing->arena, scene, instance, &suffixed, err);
    pairing->all_suffixed &= suffixed;
    return key;
}

static bool deal(struct pairing *pairing, int side, struct pt_error *err)
{
    const struct pt_instanced_view *view = pairing->views[side];
    if (!(pairing->set_of[side] =
              PT_NEW(pairing->arena, uint32_t, view->scene->instance_count, err)))
        return false;
    for (const struct pt_piece *piece = view->pieces; piece < view->pieces + view->piece_count;
         piece++) {
        const char *key = key_of(pairing, view->scene, piece->instance, err);
        int32_t *set = key ? pt_table_at(&pairing->numbers, key, strlen(key), err) : NULL;
        if (!set)
            return false;
        *set = *set < 0 ? (int32_t)pairing->count++ : *set;
        pairing->set_of[side][piece->instance] = *set;
        pairing->sides[*set] |= 1 << side;
    }
    return true;
}

static const char *list_unpaired(const struct pairing *pairing, int side, struct pt_error *err)
{
    const struct pt_instanced_view *view = pairing->views[side];
    bool *marks = PT_NEW(pairing->arena, bool, view->scene->instance_count, err);
    for (uint32_t i = 0; marks && i < view->piece_count; i++) {
        const uint32_t instance = view->pieces[i].instance;
        marks[instance] = pairing->sides[pairing->set_of[side][instance]] == 1 << side;
    }
    return marks ? pt_scene_list_names(pairing->arena, view->scene, marks, err) : NULL;
}

/* Empty if there are none. */
static const char *describe_unpaired(const struct pairing *pairing, struct pt_error *err)
{
    const char *low = list_unpaired(pairing, MESH, err),
               *high = low ? list_unpaired(pairing, DETAIL, err) : NULL;
    return high ? pt_format(pairing->arena, err, "%s%s%s%s%s",
                            *low ? "the detail has no partner for " : "", low,
                            *low && *high ? ", and " : "",
                            *high ? "the mesh has no partner for " : "", high)
                : NULL;
}

static bool make_sets(const struct pairing *pairing, struct pt_partners *partners,
                      struct pt_error *err)
{
    const struct pt_instanced_view *view = pairing->views[DETAIL];
    struct pt_caster_sets *sets = PT_NEW(pairing->arena, struct pt_caster_sets, 1, err);
    if (!sets || !(sets->starts = PT_NEW(pairing->arena, uint32_t, pairing->count + 2, err)) ||
        !(sets->instances = PT_NEW(pairing->arena, uint32_t, view->scene->instance_count, err)))
        return false;
    sets->count = pairing->count;
    sets->set_of = pairing->set_of[DETAIL];
    for (uint32_t i = 0; i < view->scene->instance_count; i++)
        sets->starts[sets->set_of[i] + 2]++;
    for (uint32_t set = 0; set < sets->count; set++)
        sets->starts[set + 2] += sets->starts[set + 1];
    for (uint32_t i = 0; i < view->scene->instance_count; i++)
        sets->instances[sets->starts[sets->set_of[i] + 1]++] = i;
    *partners = (struct pt_partners){sets, pairing->set_of[MESH]};
    return true;
}

bool pt_partners_find(struct pt_arena *arena, const struct pt_instanced_view *mesh,
                      const struct pt_instanced_view *detail, enum pt_match match,
                      const struct pt_monitor *monitor, struct pt_place place,
                      struct pt_partners *partners, struct pt_error *err)
{
    struct pairing pairing = {.arena = arena,
                              .views = {mesh, detail},
                              .derived = pt_scenes_share_nodes(mesh->scene, detail->scene),
                              .numbers.arena = arena,
                              .all_suffixed = true};
    *partners = (struct pt_partners){0};
    if (match == PT_MATCH_NONE)
        return true;
    const char *unpaired = "";
    if (!(pairing.sides = PT_NEW(arena, uint8_t, mesh->piece_count + detail->piece_count, err)) ||
        !deal(&pairing, MESH, err) || !deal(&pairing, DETAIL, err) ||
        (!pairing.derived && !(unpaired = describe_unpaired(&pairing, err))))
        return false;
    if (*unpaired && match == PT_MATCH_NAMES)
        return pt_refuse(err, place,
                         "%s; name them as in \"lid_low\" and \"lid_high\", or set \"match\" to "
                         "\"none\"",
                         unpaired);
    const bool several = mesh->scene->instance_count > 1;
    if (*unpaired && pairing.all_suffixed && several)
        pt_say(monitor, PT_WARNING, place,
               "%s, so objects are not matched by name, and each may show its neighbours; rename "
               "them, or set \"match\" to \"none\"",
               unpaired);
    if (*unpaired || pairing.count == 1 || (match == PT_MATCH_AUTO && !pairing.all_suffixed))
        return true;
    pt_say(monitor, PT_DETAIL, place, "matched %u objects with their detail", pairing.count);
    return make_sets(&pairing, partners, err);
}
