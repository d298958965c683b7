/* The caller sends the file and the options. The worker answers with the path of each further file
 * that it wants and whether that is there, then NULL, then an error, and if that is none, the
 * scene. */
#include "formats/assimp/apart.h"

#include "base/isolate.h"
#include "formats/assimp/library.h"

#include <string.h>

/* Far beyond what any sound file takes. */
enum { BASE_SECONDS = 120, BYTES_A_SECOND = 500000 };

struct reading {
    struct pt_arena *arena;
    const struct pt_file *file;
    const struct pt_read_options *options;
    struct pt_scene *scene;
};

/* One walk over a scene both sends and receives it. Each struct travels as it is, and then what it
 * points to. */
struct channel {
    FILE *stream;
    struct pt_arena *arena; /* NULL when sending */
    struct pt_error *err;
};

/* `pointer` is the address of the block's. */
static bool carry(const struct channel *channel, void *pointer, size_t size)
{
    if (channel->arena)
        return pt_receive(channel->arena, channel->stream, pointer, channel->err);
    const void *data;
    memcpy(&data, pointer, sizeof data);
    pt_send(channel->stream, data, size);
    return true;
}

#define CARRY(channel, array, count) \
    carry(channel, &(array), (count) * sizeof(__typeof__(*(array))))

static bool carry_text(const struct channel *channel, const char **text)
{
    return carry(channel, text, channel->arena || !*text ? 0 : strlen(*text));
}

static bool carry_mesh(const struct channel *channel, struct pt_mesh *mesh)
{
    const int kept = pt_mesh_kept_uv_set(mesh);
    bool ok = CARRY(channel, mesh->indices, 3 * (size_t)mesh->triangle_count);
    mesh->uvs = NULL;
    for (int i = 0; ok && i < PT_MESH_ATTRIBUTES; i++) {
        void *items = pt_mesh_attribute(mesh, i);
        ok = carry(channel, &items, mesh->vertex_count * pt_mesh_attribute_size(i));
        pt_mesh_set_attribute(mesh, i, items);
    }
    mesh->uvs = kept < 0 ? NULL : mesh->uv_sets[kept];
    return ok;
}

static bool carry_materials(const struct channel *channel, struct pt_scene *scene)
{
    bool ok = CARRY(channel, scene->materials, scene->material_count) &&
              CARRY(channel, scene->images, scene->image_count);
    for (uint32_t i = 0; ok && i < scene->material_count; i++) {
        struct pt_material *material = &scene->materials[i];
        ok = carry_text(channel, &material->name) &&
             CARRY(channel, material->maps, material->map_count);
        for (uint32_t k = 0; ok && k < material->map_count; k++)
            ok = carry_text(channel, &material->maps[k].name);
    }
    for (uint32_t i = 0; ok && i < scene->image_count; i++) {
        struct pt_scene_image *image = &scene->images[i];
        ok = carry_text(channel, &image->name) && carry_text(channel, &image->path) &&
             carry_text(channel, &image->problem) && carry(channel, &image->bytes, image->size);
    }
    return ok;
}

static bool carry_scene(const struct channel *channel, struct pt_scene *scene)
{
    bool ok = CARRY(channel, scene->nodes, scene->node_count) &&
              CARRY(channel, scene->instances, scene->instance_count) &&
              CARRY(channel, scene->meshes, scene->mesh_count) &&
              CARRY(channel, scene->unread.items, scene->unread.count) &&
              carry_materials(channel, scene);
    for (size_t i = 0; ok && i < scene->unread.count; i++)
        ok = carry_text(channel, &scene->unread.items[i]);
    for (uint32_t i = 0; ok && i < scene->node_count; i++)
        ok = carry_text(channel, &scene->nodes[i].name);
    for (uint32_t i = 0; ok && i < scene->mesh_count; i++) {
        struct pt_scene_mesh *mesh = &scene->meshes[i];
        ok = carry_text(channel, &mesh->name) &&
             CARRY(channel, mesh->primitives, mesh->primitive_count);
        for (uint32_t p = 0; ok && p < mesh->primitive_count; p++)
            ok = carry_mesh(channel, &mesh->primitives[p].mesh);
    }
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

static bool tell_of_file(void *out, const char *path, bool found, struct pt_error *err)
{
    (void)err;
    pt_send_text(out, path);
    fwrite(&found, sizeof found, 1, out);
    return true;
}

static bool take_question(struct pt_arena *arena, FILE *in, struct pt_file *file,
                          struct pt_read_options *options, struct pt_error *err)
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
    struct pt_read_options options = {0};
    struct pt_scene scene;
    bool ok = take_question(&arena, in, &file, &options, &err);
    options.monitor = NULL;
    options.file_read = tell_of_file;
    options.context = out;
    ok = ok && pt_assimp_read(&arena, &file, &options, &scene, &err);
    pt_send_text(out, NULL);
    err.status = ok ? PT_OK : err.status;
    fwrite(&err, sizeof err, 1, out);
    if (ok && fwrite(&scene, sizeof scene, 1, out))
        carry_scene(&(struct channel){.stream = out}, &scene);
}

static bool listen_to(void *context, FILE *in, struct pt_error *err)
{
    const struct reading *reading = context;
    const struct pt_read_options *options = reading->options;
    for (const char *path;;) {
        bool found;
        if (!pt_receive(reading->arena, in, &path, err))
            return false;
        if (!path)
            break;
        if (!pt_receive_into(in, &found, sizeof found, err) ||
            (options->file_read && !options->file_read(options->context, path, found, err)))
            return false;
    }
    const struct channel channel = {.stream = in, .arena = reading->arena, .err = err};
    return pt_receive_into(in, err, sizeof *err, err) && err->status == PT_OK &&
           pt_receive_into(in, reading->scene, sizeof *reading->scene, err) &&
           carry_scene(&channel, reading->scene);
}

bool pt_assimp_read_apart(struct pt_arena *arena, const struct pt_file *file,
                          const struct pt_read_options *options, struct pt_scene *scene,
                          struct pt_error *err)
{
    if (!pt_isolation_is_running())
        return pt_assimp_read(arena, file, options, scene, err);
    return pt_isolate(
        &(struct pt_isolated){
            .name = "Assimp",
            .cpu_seconds = BASE_SECONDS + (int)(file->size / BYTES_A_SECOND),
            .warm_up = pt_assimp_warm_up,
            .work = work,
            .ask = ask,
            .listen = listen_to,
            .context = &(struct reading){arena, file, options, scene},
        },
        err);
}
