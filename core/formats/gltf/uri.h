/* A glTF's URIs, which for us are files or data: nothing is ever fetched. Private to this folder.
 */
#ifndef PT_FORMATS_GLTF_URI_H
#define PT_FORMATS_GLTF_URI_H

#include "base/file.h"

enum pt_uri_kind { PT_URI_FILE, PT_URI_DATA, PT_URI_REMOTE };

enum pt_uri_kind pt_uri_kind(const char *uri);

/* The path that a PT_URI_FILE in the file `neighbour` names. */
char *pt_uri_path(struct pt_arena *arena, const char *neighbour, const char *uri,
                  struct pt_error *err);

/* The bytes of a PT_URI_DATA. Errors have no place. */
bool pt_uri_data(struct pt_arena *arena, const char *uri, struct pt_file *data,
                 struct pt_error *err);

/* The URI of a relative path. */
char *pt_uri_of_path(struct pt_arena *arena, const char *path, struct pt_error *err);

#endif
