/* A glTF 2.0 file in memory: its JSON, with the bytes of each buffer view and the layout of each
 * accessor beside it. Private to this folder.
 *
 * The first fault is noted in `edit`, and every function then gives a harmless value. So a run of
 * calls is checked once, before its results are relied on. */
#ifndef PT_FORMATS_GLTF_DOCUMENT_H
#define PT_FORMATS_GLTF_DOCUMENT_H

#include "base/table.h"
#include "formats/json/tree.h"

#include <stdint.h>

enum pt_gltf_table {
    PT_GLTF_ACCESSORS,
    PT_GLTF_VIEWS,
    PT_GLTF_BUFFERS,
    PT_GLTF_IMAGES,
    PT_GLTF_SAMPLERS,
    PT_GLTF_TEXTURES,
    PT_GLTF_MATERIALS,
    PT_GLTF_MESHES,
    PT_GLTF_NODES,
    PT_GLTF_SCENES,
    PT_GLTF_SKINS,
    PT_GLTF_TABLES,
};

enum pt_gltf_component {
    PT_GLTF_BYTE = 5120,
    PT_GLTF_UNSIGNED_BYTE = 5121,
    PT_GLTF_SHORT = 5122,
    PT_GLTF_UNSIGNED_SHORT = 5123,
    PT_GLTF_UNSIGNED_INT = 5125,
    PT_GLTF_FLOAT = 5126,
};

enum pt_gltf_target { PT_GLTF_OTHER_DATA = 0, PT_GLTF_VERTICES = 34962, PT_GLTF_INDICES = 34963 };
enum pt_gltf_mode { PT_GLTF_TRIANGLES = 4, PT_GLTF_STRIP = 5, PT_GLTF_FAN = 6 };
enum { PT_GLTF_NEAREST = 9728, PT_GLTF_CLAMP = 33071, PT_GLTF_MIRROR = 33648 };

struct pt_gltf_view {
    const uint8_t *bytes; /* uncompressed */
    size_t size, stride;
    bool used_once; /* something has referred to it, so it goes if nothing does any more */
};

/* Where some of an accessor's data starts. */
struct pt_gltf_span {
    int32_t view; /* -1 if there is none */
    size_t offset;
};

struct pt_gltf_accessor {
    const char *type;
    enum pt_gltf_component component;
    bool normalized;
    int width;   /* the components of an element */
    size_t size; /* its bytes, with a matrix's padding */
    uint32_t count;
    struct pt_gltf_span data;
    uint32_t sparse_count;
    enum pt_gltf_component sparse_component;
    struct pt_gltf_span sparse_indices, sparse_values;
    bool used_once;  /* as a view's */
    int32_t follows; /* the accessor whose number it takes if that goes, or -1 */
};

struct pt_gltf {
    struct pt_json_editor edit;
    const char *path;
    bool binary;
    struct pt_json *root;
    struct pt_json **items[PT_GLTF_TABLES];
    int32_t counts[PT_GLTF_TABLES];
    struct pt_gltf_view *views;
    struct pt_gltf_accessor *accessors;
    int32_t own_views, own_accessors; /* how many the file had */
    const char *compression;          /* the extension that was undone, or NULL */
    bool foreign; /* it has an extension that we do not know, which may refer to anything by number
                   */
};

/* Fills in `items` and `counts` from `root`. */
bool pt_gltf_index_tables(struct pt_gltf *gltf);

const char *pt_gltf_table_key(enum pt_gltf_table table);

/* Adds an empty object to a table, as its last item. Views and accessors get a zeroed struct too.
 */
struct pt_json *pt_gltf_append(struct pt_gltf *gltf, enum pt_gltf_table table);

/* NULL if there is no item of that number. */
struct pt_json *pt_gltf_item(const struct pt_gltf *gltf, enum pt_gltf_table table, int32_t index);

/* Always false: the file is at fault, at this value. */
bool pt_gltf_refuse(struct pt_gltf *gltf, const struct pt_json *at, const char *format, ...)
    PT_PRINTF(3, 4);

/* Always false: moves the error that the editor holds, which has no place, to this value. */
bool pt_gltf_blame(struct pt_gltf *gltf, const struct pt_json *at);

/* Notes a failure that is in the editor's error already, if `ok` is false; and returns `ok`. */
bool pt_gltf_check(struct pt_gltf *gltf, bool ok);

void *pt_gltf_alloc(struct pt_gltf *gltf, size_t count, size_t size);

/* As pt_table_at; NULL after any failure. */
int32_t *pt_gltf_remembered(struct pt_gltf *gltf, struct pt_table *table, const void *key,
                            size_t size);

/* The item of a table that a value names; -1 if it is NULL or names none. The first refuses the
 * latter, and the second is for what the bake does not depend on. */
int32_t pt_gltf_reference(struct pt_gltf *gltf, const struct pt_json *value,
                          enum pt_gltf_table table);
int32_t pt_gltf_peek(const struct pt_gltf *gltf, const struct pt_json *value,
                     enum pt_gltf_table table);

enum { PT_GLTF_REQUIRED = -1 };

/* A member that is a whole number from 0 to `most`. `otherwise` may be PT_GLTF_REQUIRED. */
size_t pt_gltf_whole(struct pt_gltf *gltf, const struct pt_json *object, const char *key,
                     double otherwise, double most);

/* Reads a member that is a list of `count` numbers. False if it is absent. */
bool pt_gltf_numbers(struct pt_gltf *gltf, const struct pt_json *object, const char *key,
                     double *numbers, int count);

/* A member, which is refused unless it has this type. */
struct pt_json *pt_gltf_member(struct pt_gltf *gltf, const struct pt_json *object, const char *key,
                               enum pt_json_type type);

static inline struct pt_json *pt_gltf_extension(const struct pt_json *object, const char *name)
{
    return pt_json_get(pt_json_get(object, "extensions"), name);
}

/* A copy that can be changed without changing `from`; an empty document if that is NULL. */
bool pt_gltf_copy(struct pt_arena *arena, const struct pt_gltf *from, struct pt_gltf *to,
                  struct pt_error *err);

#endif
