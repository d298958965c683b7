#include "formats/gltf/write.h"

#include "base/replace.h"
#include "formats/gltf/extensions.h"
#include "formats/gltf/glb.h"
#include "formats/gltf/uri.h"
#include "formats/gltf/writer.h"
#include "formats/json/emit.h"
#include "formats/line_writer.h"

#include <string.h>

/* Engines such as Godot read no more UV sets than this. */
enum { COMMON_UV_SETS = 2 };

static bool is_not_metadata(const struct pt_json *extension, const void *context)
{
    (void)context;
    return !extension->key || strncmp(extension->key, "KHR_xmp", 7) != 0;
}

/* Leaves only the asset's credits and its materials, with what those need. */
static bool strip_geometry(struct pt_gltf *gltf)
{
    static const char *const keys[] = {"scene", "scenes",     "nodes",  "meshes",
                                       "skins", "animations", "cameras"};
    for (size_t i = 0; i < PT_COUNT(keys); i++)
        pt_json_remove(gltf->root, keys[i]);
    pt_json_remove_if(pt_json_get(gltf->root, "extensions"), is_not_metadata, NULL);
    pt_json_remove_empty(gltf->root, "extensions");
    pt_json_set_text(&gltf->edit, pt_json_get(gltf->root, "asset"), "generator", "proctex");
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_ACCESSORS]; i++)
        gltf->accessors[i].used_once = true;
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_VIEWS]; i++)
        gltf->views[i].used_once = true;
    PT_EACH_ITEM (name, pt_json_get(gltf->root, "extensionsUsed"))
        if (name->text)
            pt_gltf_unlist(gltf, name->text);
    gltf->foreign = false;
    return pt_gltf_index_tables(gltf);
}

/* A new atlas is the second UV set wherever the asset has a first, since engines look for a
 * lightmap there. Only a material whose primitives have more goes further. */
static void choose_atlas_sets(struct pt_gltf_writer *writer)
{
    const struct pt_scene *scene = writer->scene;
    int most = 0;
    for (const struct pt_scene_mesh *mesh = scene->meshes; mesh < scene->meshes + scene->mesh_count;
         mesh++) {
        for (uint32_t p = 0; p < mesh->primitive_count; p++) {
            int count = pt_mesh_uv_set_count(&mesh->primitives[p].mesh);
            int *set = &writer->atlas_sets[mesh->primitives[p].material];
            *set = PT_MAX(*set, count);
            most = PT_MAX(most, count);
        }
    }
    for (uint32_t i = 0; i < scene->material_count; i++)
        writer->atlas_sets[i] = PT_MAX(writer->atlas_sets[i], PT_MIN(most, 1));
}

static bool begin(struct pt_gltf_writer *writer)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_scene *scene = writer->scene;
    writer->accessors.arena = writer->materials.arena = writer->textures.arena = gltf->edit.arena;
    writer->animates_pointers = writer->edits && pt_gltf_has_extension(gltf->root, PT_GLTF_POINTER);
    pt_gltf_mark_used(gltf);
    if (!writer->source) {
        struct pt_json *asset = pt_json_set(&gltf->edit, gltf->root, "asset", PT_JSON_OBJECT);
        pt_json_set_text(&gltf->edit, asset, "version", "2.0");
        pt_json_set_text(&gltf->edit, asset, "generator", "proctex");
    } else if (!writer->edits && !strip_geometry(gltf)) {
        return false;
    }
    writer->mesh_taken = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_MESHES], sizeof(bool));
    writer->material_taken = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_MATERIALS], sizeof(bool));
    writer->atlas_sets = pt_gltf_alloc(gltf, scene->material_count, sizeof(int));
    writer->first_users = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_ACCESSORS], sizeof(void *));
    writer->image_of = pt_gltf_alloc(gltf, scene->image_count, sizeof(int32_t));
    if (!gltf->edit.failed)
        choose_atlas_sets(writer);
    return !gltf->edit.failed;
}

/* Lays the views end to end in one buffer, and returns its size. */
static size_t lay_out(struct pt_gltf *gltf, const char *link)
{
    struct pt_json_editor *edit = &gltf->edit;
    size_t size = 0;
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_VIEWS]; i++) {
        struct pt_json *view = gltf->items[PT_GLTF_VIEWS][i];
        pt_json_set_number(edit, view, "buffer", 0);
        pt_json_set_number(edit, view, "byteOffset", (double)size);
        pt_json_set_number(edit, view, "byteLength", (double)gltf->views[i].size);
        size += (gltf->views[i].size + 3) / 4 * 4;
    }
    struct pt_json *buffer = pt_gltf_item(gltf, PT_GLTF_BUFFERS, 0);
    if (buffer)
        pt_json_set_items(buffer->parent, &buffer, 1);
    else
        buffer = pt_gltf_append(gltf, PT_GLTF_BUFFERS);
    pt_json_remove(buffer, "uri");
    pt_json_set_number(edit, buffer, "byteLength", (double)size);
    const char *uri = link ? pt_uri_of_path(edit->arena, link, edit->err) : NULL;
    pt_gltf_check(gltf, uri || !link);
    pt_json_set_text(edit, buffer, "uri", uri);
    return size;
}

static bool write_views(FILE *file, const struct pt_gltf *gltf, struct pt_error *err)
{
    for (const struct pt_gltf_view *view = gltf->views;
         view < gltf->views + gltf->counts[PT_GLTF_VIEWS]; view++)
        if (!pt_write_block(file, view->bytes, view->size, err) ||
            !pt_write_block(file, "\0\0", -view->size % 4, err))
            return false;
    return true;
}

static bool write_binary(FILE *file, const struct pt_gltf *gltf, size_t data_size,
                         struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file json;
    const bool ok = pt_print_to_memory(&scratch, pt_json_print_compact, gltf->root, &json, err) &&
                    pt_glb_write_head(file, json.data, json.size, data_size, err) &&
                    write_views(file, gltf, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool write_files(FILE *file, struct pt_gltf_writer *writer, struct pt_error *err)
{
    struct pt_gltf *gltf = &writer->gltf;
    const size_t data_size = lay_out(gltf, writer->options->data_link);
    if (gltf->edit.failed)
        return false;
    if (!writer->options->data)
        return write_binary(file, gltf, data_size, err);
    pt_emit_tree(&(struct pt_json_writer){.stream = file}, gltf->root);
    return pt_write_check(file, err) && write_views(writer->options->data, gltf, err);
}

#define SAY(level, ...) pt_say(writer->options->monitor, level, writer->options->place, __VA_ARGS__)

static void tell_of_changes(const struct pt_gltf_writer *writer)
{
    if (writer->gltf.compression)
        SAY(PT_NOTE, "the asset had %s, and is written uncompressed", writer->gltf.compression);
    if (writer->replaced_occlusion)
        SAY(PT_NOTE,
            "the asset had occlusion already; the new map takes its place in the materials, "
            "and the old image stays in the file");
    if (writer->placed)
        SAY(PT_NOTE,
            "%u instances share their meshes' UVs, and find their own parts of the maps "
            "by " PT_GLTF_UV_TRANSFORM ", which the file now requires",
            writer->placed);
    if (writer->expanded_nodes)
        SAY(writer->lost_copy_attributes ? PT_WARNING : PT_NOTE,
            "the copies that " PT_GLTF_INSTANCING
            " drew are shaded differently, so each is now a node%s",
            writer->lost_copy_attributes ? ", without its custom attributes" : "");
    if (writer->highest_atlas_set >= COMMON_UV_SETS)
        SAY(PT_NOTE,
            "the asset's own UV sets are kept, so the maps use TEXCOORD_%d, which some engines "
            "do not read",
            writer->highest_atlas_set);
    if (writer->lost_manifold)
        SAY(PT_WARNING,
            "vertices were split or given new values, so " PT_GLTF_MANIFOLD " no longer "
            "holds and is left out");
    if (writer->unlit)
        SAY(PT_WARNING,
            "some materials are unlit, and viewers show no occlusion on those; set the ao "
            "node's \"vertex_colors\" to shade them");
}

bool pt_gltf_write(FILE *file, const struct pt_scene *scene, const struct pt_gltf_options *options,
                   struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_gltf_writer writer = {.source = scene->document,
                                    .edits = scene->document && !scene->collapsed,
                                    .scene = scene,
                                    .options = options};
    bool ok = pt_gltf_copy(&scratch, scene->document, &writer.gltf, err) && begin(&writer);
    if (ok) {
        pt_gltf_write_images(&writer);
        pt_gltf_write_nodes(&writer);
        if (options->clip)
            pt_gltf_write_clip(&writer);
        pt_gltf_collect_garbage(&writer.gltf);
    }
    ok = ok && !writer.gltf.edit.failed && write_files(file, &writer, err);
    if (ok)
        tell_of_changes(&writer);
    pt_arena_clear(&scratch);
    return ok;
}
