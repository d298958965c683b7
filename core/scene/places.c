#include "scene/places.h"

#include "base/file.h"
#include "base/table.h"
#include "scene/edit.h"

#include <ctype.h>
#include <string.h>

static uint32_t primitives_of(const struct pt_scene *scene, uint32_t instance)
{
    return scene->meshes[scene->instances[instance].mesh].primitive_count;
}

bool pt_placing_begin(struct pt_placing *placing, struct pt_error *err)
{
    const struct pt_scene *scene = placing->scene;
    size_t count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        count += primitives_of(scene, i);
    struct pt_atlas_place *all = PT_NEW(placing->arena, struct pt_atlas_place, count, err);
    if (!all || !(placing->places =
                      PT_NEW(placing->arena, struct pt_atlas_place *, scene->instance_count, err)))
        return false;
    for (size_t i = 0; i < count; i++)
        all[i].atlas = PT_NO_ATLAS;
    for (uint32_t i = 0; i < scene->instance_count; all += primitives_of(scene, i++))
        placing->places[i] = all;
    return true;
}

const char *pt_placing_name(const struct pt_placing *placing, uint32_t instance, uint32_t primitive)
{
    const struct pt_scene *scene = placing->scene;
    const struct pt_instance *own = &scene->instances[instance];
    if (placing->layout->split == PT_ATLAS_FOR_SCENE)
        return NULL;
    const bool by_object = placing->layout->split == PT_ATLAS_FOR_OBJECT;
    const char *name =
        by_object ? pt_instance_name(scene, own)
                  : scene->materials[scene->meshes[own->mesh].primitives[primitive].material].name;
    return name && *name ? name : by_object ? "object" : "material";
}

bool pt_placing_add_atlas(struct pt_placing *placing, struct pt_scene_atlas atlas,
                          struct pt_error *err)
{
    if (placing->atlas_count == PT_MAX_ATLASES)
        return pt_fail(err, PT_BAD_INPUT,
                       "that would take more than %d atlases; set \"atlas\" to \"scene\"",
                       PT_MAX_ATLASES);
    if (!PT_RESERVE(placing->arena, placing->atlases, placing->atlas_count + 1, err))
        return false;
    placing->atlases[placing->atlas_count++] = atlas;
    return true;
}

/* Some file systems ignore case. */
static int32_t *tally_of(struct pt_table *seen, const char *name, struct pt_error *err)
{
    char lower[PT_LONGEST_PLAIN_NAME];
    size_t length = 0;
    for (; name[length]; length++)
        lower[length] = (char)tolower((unsigned char)name[length]);
    return pt_table_at(seen, lower, length, err);
}

/* Those that have no name are numbered. A name that is taken gets a number after a dot, which no
 * plain name has. */
static bool name_atlases(struct pt_placing *placing, struct pt_error *err)
{
    struct pt_table seen = {.arena = placing->arena};
    for (uint32_t i = 0; i < placing->atlas_count; i++) {
        const char **name = &placing->atlases[i].name;
        if (!*name && placing->atlas_count == 1)
            break;
        *name = *name ? pt_plain_name(placing->arena, *name, strlen(*name), err)
                      : pt_format(placing->arena, err, "%u", i + 1);
        int32_t *times = *name ? tally_of(&seen, *name, err) : NULL;
        if (!times ||
            (++*times && !(*name = pt_format(placing->arena, err, "%s.%d", *name, *times + 1))))
            return false;
    }
    return true;
}

static bool same_places(const struct pt_atlas_place *a, const struct pt_atlas_place *b,
                        uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (a[i].atlas != b[i].atlas || !pt_uv_transform_equals(&a[i].transform, &b[i].transform))
            return false;
    return true;
}

bool pt_placing_end(struct pt_placing *placing, struct pt_error *err)
{
    struct pt_scene *scene = placing->scene;
    struct mesh_places {
        const struct pt_atlas_place *first;
        bool differ;
    } *meshes = PT_NEW(placing->arena, struct mesh_places, scene->mesh_count, err);
    if (!meshes || !name_atlases(placing, err) ||
        !pt_scene_own_meshes(placing->arena, scene, err) ||
        !pt_scene_own_instances(placing->arena, scene, err))
        return false;
    scene->atlases = placing->atlases;
    scene->atlas_count = placing->atlas_count;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const int32_t stand_in = pt_layout_use(placing->layout, i).stand_in;
        const struct pt_atlas_place *own = placing->places[stand_in < 0 ? i : (uint32_t)stand_in];
        struct mesh_places *mesh = &meshes[scene->instances[i].mesh];
        mesh->first = mesh->first ? mesh->first : own;
        mesh->differ |= !same_places(own, mesh->first, primitives_of(scene, i));
        scene->instances[i].places = own;
    }
    for (struct pt_instance *at = scene->instances; at < scene->instances + scene->instance_count;
         at++) {
        if (meshes[at->mesh].differ)
            continue;
        for (uint32_t p = 0; p < scene->meshes[at->mesh].primitive_count; p++)
            scene->meshes[at->mesh].primitives[p].place = at->places[p];
        at->places = NULL;
    }
    return true;
}

static bool same_atlases(const struct pt_scene *a, const struct pt_scene *b)
{
    bool same = pt_scene_atlas_count(a) == pt_scene_atlas_count(b);
    for (uint32_t i = 0; same && i < pt_scene_atlas_count(a); i++) {
        const char *one = a->atlas_count ? a->atlases[i].name : NULL,
                   *other = b->atlas_count ? b->atlases[i].name : NULL;
        same = one && other ? !strcmp(one, other) : one == other;
    }
    return same;
}

bool pt_scene_arrange(struct pt_arena *arena, struct pt_scene *scene,
                      const struct pt_scene_layout *layout, struct pt_error *err)
{
    struct pt_placing placing = {.arena = arena, .scene = scene, .layout = layout};
    const struct pt_scene before = *scene;
    const bool stays =
        layout->split == PT_ATLAS_FOR_SCENE && pt_material_has_baked_map(scene->materials);
    /* For each material or instance, its atlas plus one. */
    uint32_t *atlas_of =
        PT_NEW(arena, uint32_t, PT_MAX(scene->material_count, scene->instance_count), err);
    if (!atlas_of || !pt_placing_begin(&placing, err))
        return false;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_scene_mesh *mesh = &scene->meshes[scene->instances[i].mesh];
        for (uint32_t p = 0; p < mesh->primitive_count; p++) {
            placing.places[i][p] = *pt_place_in_atlas(scene, &scene->instances[i], p);
            if (!pt_layout_bakes(layout, i))
                placing.places[i][p].atlas = PT_NO_ATLAS;
            if (!pt_layout_bakes(layout, i) || stays)
                continue;
            const uint32_t keys[] = {
                [PT_ATLAS_FOR_MATERIAL] = mesh->primitives[p].material, [PT_ATLAS_FOR_OBJECT] = i};
            uint32_t *atlas = &atlas_of[keys[layout->split]];
            const struct pt_scene_atlas added = {.name = pt_placing_name(&placing, i, p)};
            if (!*atlas && !pt_placing_add_atlas(&placing, added, err))
                return false;
            *atlas = *atlas ? *atlas : placing.atlas_count;
            placing.places[i][p].atlas = (int32_t)*atlas - 1;
        }
    }
    if (!pt_placing_end(&placing, err))
        return false;
    if (stays) {
        scene->atlases = before.atlases;
        scene->atlas_count = before.atlas_count;
    }
    return same_atlases(&before, scene) || pt_scene_drop_baked_maps(arena, scene, err);
}
