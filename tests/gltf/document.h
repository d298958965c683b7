/* Looking into a glTF or GLB by the specification, with none of the program's code. */
#ifndef TESTS_GLTF_DOCUMENT_H
#define TESTS_GLTF_DOCUMENT_H

#include "support/test.h"

#include <cJSON.h>

struct document {
    const cJSON *json;
    const char *path;
    struct pt_file binary; /* its only buffer */
};

const cJSON *parse_json(const char *text, size_t size);
struct document read_document(const char *path);

/* These follow a path such as "meshes.0.name". Only the first allows it to lead nowhere. */
const cJSON *look_up(const cJSON *json, const char *path);
const cJSON *find(const cJSON *json, const char *path);
double number_or(const cJSON *json, const char *path, double otherwise);

/* The item of a table, such as "nodes", that a number names. */
const cJSON *item_of(struct document document, const char *table, const cJSON *number);

/* Compact, and with ' for ". */
const char *json_text(const cJSON *json);

struct numbers {
    int count, width;
    double *values;
};

struct numbers accessor_of(struct document document, const cJSON *number);

/* The vertices of a primitive's triangles, three to each; none if it draws points or lines. */
struct numbers corners_of(struct document document, const cJSON *primitive);

struct pt_file image_of(struct document document, const cJSON *image);

/* The image behind an object such as a material's "occlusionTexture". */
struct pt_file texture_of(struct document document, const cJSON *info);

#endif
