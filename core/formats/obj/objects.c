#include "formats/obj/objects.h"

#include "formats/obj/mtl_read.h"
#include "scene/flatten.h"

#include <string.h>

static bool same_name(const char *a, const char *b)
{
    return a && b ? !strcmp(a, b) : a == b;
}

static bool copy_name(struct pt_arena *arena, const char **name, struct pt_error *err)
{
    return !*name || (*name = pt_format(arena, err, "%s", *name)) != NULL;
}

/* There is room for it. Only roots are moved, to the mesh's origin. */
static bool add_node(struct pt_arena *arena, struct pt_scene *scene, const char *name,
                     int32_t parent, const struct pt_mesh *mesh, struct pt_error *err)
{
    struct pt_scene_node *node = &scene->nodes[scene->node_count++];
    *node = (struct pt_scene_node){.name = name,
                                   .parent = parent,
                                   .transform = parent < 0 ? pt_transform_translation(mesh->origin)
                                                           : pt_transform_scaling(1)};
    return copy_name(arena, &node->name, err);
}

/* Exporters often put an object's faces in a group of the same name. */
static const char *group_of(const struct pt_obj_run *run)
{
    return same_name(run->group, run->object) ? NULL : run->group;
}

/* Each run that has faces gets the latest node, or a new one. */
static bool add_nodes(struct pt_arena *arena, const struct pt_obj_content *content,
                      struct pt_mesh *mesh, struct pt_scene *scene, struct pt_error *err)
{
    const struct pt_obj_run *before = NULL;
    struct pt_mesh_part *part = mesh->parts;
    int32_t object = -1;
    for (const struct pt_obj_run *run = content->runs; run < content->runs + content->run_count;
         run++) {
        if (!run->face_count)
            continue;
        const char *group = group_of(run);
        const bool new_object = !before || !same_name(run->object, before->object);
        const bool new_group = new_object || !same_name(group, group_of(before));
        if (new_object)
            object = run->object ? (int32_t)scene->node_count : -1;
        if (new_object && run->object && !add_node(arena, scene, run->object, -1, mesh, err))
            return false;
        if (new_group && (group || !new_object || !run->object) &&
            !add_node(arena, scene, group ? group : run->object, object, mesh, err))
            return false;
        part++->instance = scene->node_count - 1;
        before = run;
    }
    return true;
}

static bool add_materials(struct pt_arena *arena, struct pt_table *names,
                          const struct pt_obj_content *content, struct pt_mesh *mesh,
                          struct pt_scene *scene, struct pt_error *err)
{
    struct pt_mesh_part *part = mesh->parts;
    for (const struct pt_obj_run *run = content->runs; run < content->runs + content->run_count;
         run++) {
        if (!run->face_count)
            continue;
        const char *name = run->material;
        int32_t *number = pt_table_at(names, name ? name : "", name ? strlen(name) : 0, err);
        if (!number)
            return false;
        if (*number < 0) {
            if (!copy_name(arena, &name, err) ||
                !PT_RESERVE(arena, scene->materials, scene->material_count + 1, err))
                return false;
            *number = (int32_t)scene->material_count++;
            scene->materials[*number] = pt_material_plain(name);
        }
        part++->material = *number;
    }
    return true;
}

bool pt_obj_make_scene(struct pt_arena *arena, const char *path,
                       const struct pt_read_options *options, const struct pt_obj_content *content,
                       struct pt_mesh *mesh, struct pt_scene *scene, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_table names = {.arena = &scratch};
    bool ok =
        (scene->nodes = PT_NEW(arena, struct pt_scene_node, 2 * (size_t)mesh->part_count, err)) &&
        add_nodes(arena, content, mesh, scene, err) &&
        add_materials(arena, &names, content, mesh, scene, err) &&
        pt_scene_set_parts(arena, scene, mesh, err) &&
        (!content->has_lines || pt_texts_add(arena, &scene->unread, "points and lines", err));
    /* Where no face has a material, the libraries are read only for the files that they name. */
    const size_t unread = scene->unread.count;
    const bool named = ok && (scene->material_count > 1 || scene->materials->name);
    for (size_t i = 0; ok && i < content->libraries.count; i++)
        ok = pt_mtl_read(arena, path, content->libraries.items[i], options, &names, scene, err);
    scene->unread.count = named ? scene->unread.count : unread;
    pt_arena_clear(&scratch);
    return ok;
}
