/* The caller sends the file and the options. The worker answers with the paths of any further files
 * that it reads, then NULL, then an error, and if that is none, the mesh. */
#include "formats/assimp/apart.h"

#include "base/isolate.h"
#include "formats/assimp/library.h"

#include <string.h>

/* Far beyond what any sound file takes. */
enum { BASE_SECONDS = 120, BYTES_A_SECOND = 500000 };

struct reading {
    struct pt_arena *arena;
    const struct pt_file *file;
    const struct pt_mesh_options *options;
    struct pt_mesh *mesh;
};

/* A mesh's arrays, in the order in which they travel. */
enum { ARRAYS = 8 };
struct arrays {
    struct {
        void *pointer; /* the address of the mesh's */
        size_t size;
    } each[ARRAYS];
};

static struct arrays arrays_of(struct pt_mesh *mesh)
{
    size_t vertices = mesh->vertex_count;
    return (struct arrays){{
        {&mesh->indices, (size_t)mesh->triangle_count * 3 * sizeof *mesh->indices},
        {&mesh->positions, vertices * sizeof *mesh->positions},
        {&mesh->normals, vertices * sizeof *mesh->normals},
        {&mesh->tangents, vertices * sizeof *mesh->tangents},
        {&mesh->uvs, vertices * sizeof *mesh->uvs},
        {&mesh->material_uvs, vertices * sizeof *mesh->material_uvs},
        {&mesh->colors, vertices * sizeof *mesh->colors},
        {&mesh->parts, mesh->part_count * sizeof *mesh->parts},
    }};
}

static void send_mesh(FILE *out, struct pt_mesh *mesh)
{
    fwrite(mesh, sizeof *mesh, 1, out);
    struct arrays arrays = arrays_of(mesh);
    for (int i = 0; i < ARRAYS; i++) {
        const void *data;
        memcpy(&data, arrays.each[i].pointer, sizeof data);
        pt_send(out, data, arrays.each[i].size);
    }
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        pt_send_text(out, mesh->parts[i].name);
        pt_send_text(out, mesh->parts[i].material);
    }
}

static bool receive_mesh(struct pt_arena *arena, FILE *in, struct pt_mesh *mesh,
                         struct pt_error *err)
{
    bool ok = pt_receive_into(in, mesh, sizeof *mesh, err);
    struct arrays arrays = arrays_of(mesh);
    for (int i = 0; ok && i < ARRAYS; i++)
        ok = pt_receive(arena, in, arrays.each[i].pointer, err);
    for (uint32_t i = 0; ok && i < mesh->part_count; i++)
        ok = pt_receive(arena, in, &mesh->parts[i].name, err) &&
             pt_receive(arena, in, &mesh->parts[i].material, err);
    return ok;
}

static void ask(void *context, FILE *out)
{
    const struct reading *reading = context;
    fwrite(reading->file, sizeof *reading->file, 1, out);
    fwrite(reading->options, sizeof *reading->options, 1, out);
    pt_send_text(out, reading->file->path);
    pt_send(out, reading->file->data, reading->file->size);
    for (size_t i = 0; i < reading->options->object_count; i++)
        pt_send_text(out, reading->options->objects[i]);
}

static bool tell_of_file(void *out, const char *path, struct pt_error *err)
{
    (void)err;
    pt_send_text(out, path);
    return true;
}

static bool take_question(struct pt_arena *arena, FILE *in, struct pt_file *file,
                          struct pt_mesh_options *options, struct pt_error *err)
{
    const char **objects = NULL;
    bool ok = pt_receive_into(in, file, sizeof *file, err) &&
              pt_receive_into(in, options, sizeof *options, err) &&
              pt_receive(arena, in, &file->path, err) && pt_receive(arena, in, &file->data, err) &&
              (objects = PT_NEW(arena, const char *, options->object_count, err));
    for (size_t i = 0; ok && i < options->object_count; i++)
        ok = pt_receive(arena, in, &objects[i], err);
    options->objects = objects;
    return ok;
}

static void work(FILE *in, FILE *out)
{
    struct pt_arena arena = {0}; /* goes with the process */
    struct pt_error err = {0};
    struct pt_file file;
    struct pt_mesh_options options = {0};
    struct pt_raw_mesh raw;
    bool ok = take_question(&arena, in, &file, &options, &err);
    options.monitor = NULL;
    options.file_read = tell_of_file;
    options.context = out;
    ok = ok && pt_assimp_read(&arena, &file, &options, &raw, &err);
    pt_send_text(out, NULL);
    err.status = ok ? PT_OK : err.status;
    fwrite(&err, sizeof err, 1, out);
    if (ok)
        send_mesh(out, &raw.mesh);
}

static bool listen_to(void *context, FILE *in, struct pt_error *err)
{
    const struct reading *reading = context;
    const struct pt_mesh_options *options = reading->options;
    for (const char *path = ""; path;)
        if (!pt_receive(reading->arena, in, &path, err) ||
            (path && options->file_read && !options->file_read(options->context, path, err)))
            return false;
    return pt_receive_into(in, err, sizeof *err, err) && err->status == PT_OK &&
           receive_mesh(reading->arena, in, reading->mesh, err);
}

bool pt_assimp_read_apart(struct pt_arena *arena, const struct pt_file *file,
                          const struct pt_mesh_options *options, struct pt_raw_mesh *raw,
                          struct pt_error *err)
{
    if (!pt_isolation_is_running())
        return pt_assimp_read(arena, file, options, raw, err);
    *raw = (struct pt_raw_mesh){0};
    return pt_isolate(
        &(struct pt_isolated){
            .name = "Assimp",
            .cpu_seconds = BASE_SECONDS + (int)(file->size / BYTES_A_SECOND),
            .warm_up = pt_assimp_warm_up,
            .work = work,
            .ask = ask,
            .listen = listen_to,
            .context = &(struct reading){arena, file, options, &raw->mesh},
        },
        err);
}
