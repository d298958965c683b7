#include "formats/gltf/extensions.h"

#include <fnmatch.h>
#include <string.h>

/* Those that we honour, and those that we know to move no triangle and to name no accessor, view or
 * mesh. */
static const char *const known[] = {
    PT_GLTF_DRACO,      PT_GLTF_MESHOPT,    PT_GLTF_MESHOPT_2,        PT_GLTF_QUANTIZATION,
    PT_GLTF_INSTANCING, PT_GLTF_VISIBILITY, PT_GLTF_POINTER,          "KHR_materials_*",
    "KHR_texture_*",    "EXT_texture_*",    "MSFT_texture_dds",       "MSFT_packing_*",
    PT_GLTF_LIGHTS,     "KHR_xmp*",         "KHR_node_selectability", "KHR_node_hoverability",
};

/* These move no triangle either, though they may name anything. */
static const char *const harmless[] = {
    PT_GLTF_MANIFOLD,
    PT_GLTF_LOD,
    "EXT_lights_*",
    "EXT_mesh_features",
    "EXT_instance_features",
    "EXT_structural_metadata",
    "KHR_interactivity",
    "KHR_physics_*",
    "KHR_implicit_shapes",
    "KHR_audio*",
    "KHR_gaussian_splatting*",
};

/* Where an extension may change what is drawn where. */
static const char *const geometry_keys[] = {"accessors", "bufferViews", "buffers", "meshes",
                                            "nodes",     "scenes",      "skins"};

static bool is_among(const char *name, const char *const *patterns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!fnmatch(patterns[i], name, 0))
            return true;
    return false;
}

bool pt_gltf_has_extension(const struct pt_json *value, const char *name)
{
    if (pt_gltf_extension(value, name))
        return true;
    for (const struct pt_json *child = value ? value->first : NULL; child; child = child->next)
        if (child->first && !(child->key && !strcmp(child->key, "extras")) &&
            pt_gltf_has_extension(child, name))
            return true;
    return false;
}

/* One that stands on no object, or only on the root, may change the rules for all of them. */
static bool bears_on_geometry(const struct pt_gltf *gltf, const char *name)
{
    bool elsewhere = false;
    PT_EACH_MEMBER (member, gltf->root) {
        if (!pt_gltf_has_extension(member, name))
            continue;
        if (is_among(member->key, geometry_keys, PT_COUNT(geometry_keys)))
            return true;
        elsewhere = true;
    }
    return !elsewhere;
}

bool pt_gltf_check_extensions(struct pt_gltf *gltf)
{
    PT_EACH_ITEM (item, pt_json_get(gltf->root, "extensionsUsed"))
        gltf->foreign |= item->text && !is_among(item->text, known, PT_COUNT(known));
    PT_EACH_ITEM (item, pt_gltf_member(gltf, gltf->root, "extensionsRequired", PT_JSON_ARRAY)) {
        const char *name = item->text;
        if (!name || is_among(name, known, PT_COUNT(known)))
            continue;
        gltf->foreign = true;
        if (!is_among(name, harmless, PT_COUNT(harmless)) && bears_on_geometry(gltf, name))
            return pt_gltf_refuse(
                gltf, item,
                "the file requires the extension %s, which may change its "
                "geometry and which proctex does not know; export it without that",
                name);
    }
    return !gltf->edit.failed;
}

void pt_gltf_remove_extension(struct pt_json *object, const char *name)
{
    if (!pt_gltf_extension(object, name))
        return;
    pt_json_remove(pt_json_get(object, "extensions"), name);
    pt_json_remove_empty(object, "extensions");
}

static const char *const lists[] = {"extensionsUsed", "extensionsRequired"};

static bool is_text(const struct pt_json *item, const void *text)
{
    return item->text && !strcmp(item->text, text);
}

void pt_gltf_require(struct pt_gltf *gltf, const char *name)
{
    for (size_t i = 0; i < PT_COUNT(lists); i++) {
        struct pt_json *list = pt_json_need(&gltf->edit, gltf->root, lists[i], PT_JSON_ARRAY);
        bool listed = false;
        PT_EACH_ITEM (item, list)
            listed |= is_text(item, name);
        if (!listed)
            pt_json_set_text(&gltf->edit, list, NULL, name);
    }
}

void pt_gltf_unlist(struct pt_gltf *gltf, const char *name)
{
    for (size_t i = 0; i < PT_COUNT(lists) && !pt_gltf_has_extension(gltf->root, name); i++) {
        pt_json_remove_if(pt_json_get(gltf->root, lists[i]), is_text, name);
        pt_json_remove_empty(gltf->root, lists[i]);
    }
}
