/* The statements of a Wavefront OBJ file, as lists. */
#ifndef PT_FORMATS_OBJ_PARSE_H
#define PT_FORMATS_OBJ_PARSE_H

#include "base/file.h"
#include "formats/read_options.h"

/* A longer name is cut, since each part that has it gets a copy. */
enum { PT_OBJ_MAX_NAME_BYTES = 512 };
enum { PT_OBJ_MAX_LIBRARIES = 1024 }; /* further ones are not read */

struct pt_obj_point {
    double xyz[3];
};

/* Numbers count from 1, and 0 means none. They may be past the ends of their lists. */
struct pt_obj_corner {
    uint32_t position, uv, normal;
};

struct pt_obj_face {
    uint32_t first_corner, corner_count; /* at least three */
    uint32_t smoothing_group;
    int line;
};

/* Faces between one `o`, `g` or `usemtl` and the next. Any name may be NULL. */
struct pt_obj_run {
    const char *object, *group, *material;
    uint32_t first_face, face_count;
};

struct pt_obj_content {
    uint32_t position_count, color_count, uv_count, normal_count;
    uint32_t corner_count, face_count, run_count;
    struct pt_obj_point *positions;
    struct pt_vec4 *colors; /* as written, for the first positions; x is NaN where there is none */
    struct pt_vec2 *uvs;
    struct pt_vec3 *normals; /* unit length, or zero */
    struct pt_obj_corner *corners;
    struct pt_obj_face *faces;
    struct pt_obj_run *runs;
    struct pt_texts libraries; /* what follows each "mtllib" */
    bool has_lines;            /* or points */
};

/* Takes text as pt_text_decode leaves it. */
bool pt_obj_parse(struct pt_arena *arena, const struct pt_file *text,
                  const struct pt_monitor *monitor, struct pt_obj_content *content,
                  struct pt_error *err);

#endif
