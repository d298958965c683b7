#include "formats/gltf/load.h"

#include "base/text.h"
#include "formats/gltf/accessor.h"
#include "formats/gltf/draco.h"
#include "formats/gltf/extensions.h"
#include "formats/gltf/glb.h"
#include "formats/gltf/meshopt.h"
#include "formats/gltf/uri.h"

#include <string.h>

enum { MAX_STRIDE = 256, LEAST_TEXT = 32 };

struct gltf_loader {
    struct pt_gltf *gltf;
    const struct pt_read_options *options;
    struct pt_file chunk;    /* of a GLB */
    struct pt_file *buffers; /* each is read when a view first needs it */
};

static bool is_text(const struct pt_file *file)
{
    const char *at = file->data, *end = at + file->size;
    while (at < end && pt_utf8_length(at) &&
           ((unsigned char)*at >= ' ' || (*at && strchr("\t\n\r", *at))))
        at += pt_utf8_length(at);
    return at >= end && file->size >= LEAST_TEXT;
}

/* A buffer's bytes go into the output, so an asset must not get just any file taken for one. */
static bool check_file(struct pt_gltf *gltf, const struct pt_json *uri, const struct pt_file *file,
                       size_t length)
{
    bool named = pt_path_has_extension(file->path, ".bin") ||
                 pt_path_has_extension(file->path, ".glbin") ||
                 pt_path_has_extension(file->path, ".glbuf");
    if (is_text(file))
        return pt_gltf_refuse(gltf, uri, "\"%s\" is a text file, and no buffer", file->path);
    return named || file->size <= length + 3 ||
           pt_gltf_refuse(gltf, uri,
                          "\"%s\" has %zu bytes and not %zu, so it is not that buffer; if it is, "
                          "give it a name that ends in .bin",
                          file->path, file->size, length);
}

static bool read_uri(struct gltf_loader *loader, const struct pt_json *uri, size_t length,
                     struct pt_file *buffer)
{
    struct pt_gltf *gltf = loader->gltf;
    struct pt_arena *arena = gltf->edit.arena;
    struct pt_error *err = gltf->edit.err;
    const enum pt_uri_kind kind = pt_uri_kind(uri->text);
    if (kind == PT_URI_REMOTE)
        return pt_gltf_refuse(gltf, uri,
                              "\"%s\" is not a file, and proctex fetches nothing; download it, and "
                              "name it by its path",
                              uri->text);
    if (kind == PT_URI_DATA)
        return pt_uri_data(arena, uri->text, buffer, err) || pt_gltf_blame(gltf, uri);
    const char *path = pt_uri_path(arena, gltf->path, uri->text, err);
    return path && pt_read_referenced(arena, loader->options, path, buffer, err)
               ? check_file(gltf, uri, buffer, length)
               : pt_gltf_blame(gltf, uri);
}

static const struct pt_file *need_buffer(struct gltf_loader *loader, int32_t index)
{
    struct pt_gltf *gltf = loader->gltf;
    struct pt_file *buffer = &loader->buffers[index];
    if (buffer->data)
        return buffer;
    const struct pt_json *item = gltf->items[PT_GLTF_BUFFERS][index];
    const struct pt_json *uri = pt_gltf_member(gltf, item, "uri", PT_JSON_STRING);
    const size_t length = pt_gltf_whole(gltf, item, "byteLength", PT_GLTF_REQUIRED, UINT32_MAX);
    if (gltf->edit.failed || (uri && !read_uri(loader, uri, length, buffer)))
        return NULL;
    if (!uri && index == 0)
        *buffer = loader->chunk;
    if (!buffer->data)
        pt_gltf_refuse(gltf, item, "it has no \"uri\", and is not a GLB's own data");
    else if (buffer->size < length)
        pt_gltf_refuse(gltf, item,
                       "its data is cut short, at %zu of %zu bytes; copy or export it again",
                       buffer->size, length);
    buffer->size = length;
    return gltf->edit.failed ? NULL : buffer;
}

/* Buffers that no view needs, and whatever files extensions name, belong to the asset too. */
static bool note_files(const struct gltf_loader *loader, const struct pt_json *value)
{
    struct pt_json_editor *edit = &loader->gltf->edit;
    const char *uri = pt_json_text(value, "uri");
    if (uri && pt_uri_kind(uri) == PT_URI_FILE) {
        const char *path = pt_uri_path(edit->arena, loader->gltf->path, uri, edit->err);
        if (!pt_gltf_check(loader->gltf,
                           path && pt_note_referenced(loader->options, path, edit->err)))
            return false;
    }
    for (const struct pt_json *child = value->first; child; child = child->next)
        if (child->first && !note_files(loader, child))
            return false;
    return true;
}

/* Of an object with "buffer", "byteOffset" and "byteLength". */
static bool read_range(struct gltf_loader *loader, const struct pt_json *object,
                       struct pt_gltf_view *view)
{
    struct pt_gltf *gltf = loader->gltf;
    const int32_t index = pt_gltf_reference(gltf, pt_json_get(object, "buffer"), PT_GLTF_BUFFERS);
    const size_t offset = pt_gltf_whole(gltf, object, "byteOffset", 0, UINT32_MAX);
    view->size = pt_gltf_whole(gltf, object, "byteLength", PT_GLTF_REQUIRED, UINT32_MAX);
    if (index < 0)
        return pt_gltf_refuse(gltf, object, "\"buffer\" is missing");
    const struct pt_file *buffer = need_buffer(loader, index);
    if (!buffer || gltf->edit.failed)
        return false;
    if (offset + view->size > buffer->size)
        return pt_gltf_refuse(gltf, object, "it ends at byte %zu, but buffers[%d] has %zu",
                              offset + view->size, index, buffer->size);
    view->bytes = (const uint8_t *)buffer->data + offset;
    return true;
}

static const char *const meshopt_names[] = {PT_GLTF_MESHOPT, PT_GLTF_MESHOPT_2};

static bool has_fallback(const struct gltf_loader *loader, const struct pt_json *view)
{
    int32_t buffer = pt_gltf_peek(loader->gltf, pt_json_get(view, "buffer"), PT_GLTF_BUFFERS);
    return pt_json_text(pt_gltf_item(loader->gltf, PT_GLTF_BUFFERS, buffer), "uri") ||
           (buffer == 0 && loader->chunk.data);
}

/* Returns whether it was decompressed. */
static bool read_view(struct gltf_loader *loader, struct pt_json *item, struct pt_gltf_view *view)
{
    struct pt_gltf *gltf = loader->gltf;
    const struct pt_json *packed = NULL;
    for (size_t i = 0; i < PT_COUNT(meshopt_names); i++) {
        if (pt_gltf_extension(item, meshopt_names[i])) {
            packed = pt_gltf_extension(item, meshopt_names[i]);
            gltf->compression = meshopt_names[i];
        }
    }
    view->stride = pt_gltf_whole(gltf, item, "byteStride", 0, MAX_STRIDE);
    if (packed && !pt_meshopt_available() && has_fallback(loader, item))
        packed = NULL;
    if (read_range(loader, packed ? packed : item, view) && packed)
        pt_meshopt_decode(gltf, packed, view);
    for (size_t i = 0; i < PT_COUNT(meshopt_names); i++)
        pt_gltf_remove_extension(item, meshopt_names[i]);
    return packed != NULL;
}

static bool read_data(struct gltf_loader *loader)
{
    struct pt_gltf *gltf = loader->gltf;
    const int32_t count = gltf->own_views = gltf->counts[PT_GLTF_VIEWS];
    gltf->own_accessors = gltf->counts[PT_GLTF_ACCESSORS];
    bool *decoded = pt_gltf_alloc(gltf, count, sizeof *decoded);
    gltf->views = pt_gltf_alloc(gltf, count, sizeof *gltf->views);
    loader->buffers = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_BUFFERS], sizeof *loader->buffers);
    for (int32_t i = 0; !gltf->edit.failed && i < count; i++)
        decoded[i] = read_view(loader, gltf->items[PT_GLTF_VIEWS][i], &gltf->views[i]);
    if (gltf->edit.failed || !pt_gltf_read_accessors(gltf))
        return false;
    /* Bounds may be those of the data before it was compressed, which can lose a little. */
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_ACCESSORS]; i++)
        if (gltf->accessors[i].data.view >= 0 && decoded[gltf->accessors[i].data.view] &&
            pt_json_get(gltf->items[PT_GLTF_ACCESSORS][i], "min"))
            pt_gltf_set_bounds(gltf, i);
    for (size_t i = 0; gltf->compression && i < PT_COUNT(meshopt_names); i++) {
        for (int32_t buffer = 0; buffer < gltf->counts[PT_GLTF_BUFFERS]; buffer++)
            pt_gltf_remove_extension(gltf->items[PT_GLTF_BUFFERS][buffer], meshopt_names[i]);
        pt_gltf_unlist(gltf, meshopt_names[i]);
    }
    return !gltf->edit.failed;
}

static bool check_version(struct pt_gltf *gltf)
{
    const struct pt_json *asset = pt_json_get(gltf->root, "asset");
    const char *version = pt_json_text(asset, "version"),
               *least = pt_json_text(asset, "minVersion");
    if (!version)
        return pt_gltf_refuse(gltf, asset,
                              "there is no \"asset\" with a \"version\", so this is "
                              "not glTF 2.0");
    if (least && strcmp(least, "2.0") > 0)
        return pt_gltf_refuse(gltf, asset, "the file needs glTF %s; export it as glTF 2.0", least);
    return (version[0] == '2' && (!version[1] || version[1] == '.')) ||
           pt_gltf_refuse(gltf, asset, "this is glTF %s; export it as glTF 2.0", version);
}

struct pt_gltf *pt_gltf_load(struct pt_arena *arena, const struct pt_file *file,
                             const struct pt_read_options *options, struct pt_error *err)
{
    struct pt_gltf *gltf = PT_NEW(arena, struct pt_gltf, 1, err);
    if (!gltf)
        return NULL;
    *gltf = (struct pt_gltf){
        .edit = {.arena = arena, .err = err}, .path = file->path, .binary = pt_glb_is(file)};
    struct gltf_loader loader = {.gltf = gltf, .options = options};
    struct pt_file json = *file;
    if (gltf->binary && !pt_glb_split(arena, file, &json, &loader.chunk, err))
        return NULL;
    if (!pt_text_decode(arena, &json, err) ||
        !(gltf->root = pt_json_parse_document(arena, &json, err))) {
        const struct pt_error cause = *err;
        if (gltf->binary && cause.line)
            pt_gltf_refuse(gltf, NULL, "its JSON, at line %d and column %d: %s", cause.line,
                           cause.column, cause.message);
        return NULL;
    }
    bool ok = check_version(gltf) && pt_gltf_check_extensions(gltf) && pt_gltf_index_tables(gltf) &&
              note_files(&loader, gltf->root) && read_data(&loader) && pt_draco_decode_all(gltf);
    return ok ? gltf : NULL;
}
