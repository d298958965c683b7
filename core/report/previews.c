#include "report/previews.h"

#include "formats/containers/container.h"
#include "report/preview.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TO_A_JOB = 12, LARGEST_SIDE = 160, SMALLEST_SIDE = 48, FRAME_DIGITS = 4 };

/* Stills of the largest size that a page can hold and still open at once. */
static const double PAGE_STILLS = 2400;

static const char *const IMAGES[] = {".png",  ".apng", ".exr", ".tga",  ".jpg",
                                     ".jpeg", ".webp", ".dds", ".ktx2", NULL};
static const char *const MESHES[] = {".glb", ".gltf", ".obj", ".ply",
                                     ".fbx", ".stl",  NULL}; /* the best first */

struct gallery {
    struct pt_arena *arena;
    const struct pt_preview_request *request;
    struct pt_preview *previews;
    size_t count;
};

/* An output, and its path without the number of its frame. */
struct listed {
    const struct pt_json *entry;
    const char *path;
    char *series;
};

/* From 1; 0 if it has none of them. */
static int rank_of(const char *path, const char *const *extensions)
{
    for (int i = 0; path && extensions[i]; i++)
        if (pt_path_has_extension(path, extensions[i]))
            return i + 1;
    return 0;
}

static void drop_frame_number(char *path)
{
    char *found = NULL;
    for (char *at = path; *at; at += PT_MAX(strspn(at, "0123456789"), 1))
        found = strspn(at, "0123456789") >= FRAME_DIGITS ? at : found;
    if (found) {
        const char *rest = found + strspn(found, "0123456789");
        memmove(found, rest, strlen(rest) + 1);
    }
}

static int by_series(const void *first, const void *second)
{
    const struct listed *a = first, *b = second;
    const int order = strcmp(a->series, b->series);
    return order ? order : strverscmp(a->path, b->path);
}

static bool same_stem(const char *a, const char *b)
{
    const size_t length = pt_path_extension(a) - a;
    return length == (size_t)(pt_path_extension(b) - b) && !strncmp(a, b, length);
}

/* The job's output of this stem with the first of the extensions that any has. */
static const struct pt_json *best_of_stem(const struct pt_json *job, const char *path,
                                          const char *const *extensions)
{
    const struct pt_json *best = NULL;
    PT_EACH_ITEM (output, pt_json_get(job, "outputs")) {
        const char *other = pt_json_text(output, "path");
        const int rank = rank_of(other, extensions);
        if (rank && same_stem(path, other) &&
            (!best || rank < rank_of(pt_json_text(best, "path"), extensions)))
            best = output;
    }
    return best;
}

static bool add(struct gallery *gallery, struct pt_preview preview, const struct listed *files,
                struct pt_error *err)
{
    const struct pt_json **entries =
        PT_NEW(gallery->arena, const struct pt_json *, preview.file_count, err);
    if (!entries || !(preview.arena = pt_arena_child(gallery->arena, err)) ||
        !PT_RESERVE(gallery->arena, gallery->previews, gallery->count + 1, err))
        return false;
    for (int i = 0; i < preview.file_count; i++)
        entries[i] = files[i].entry;
    preview.files = entries;
    gallery->previews[gallery->count++] = preview;
    return true;
}

static struct listed *list_outputs(struct pt_arena *arena, const struct pt_json *job, int *count,
                                   struct pt_error *err)
{
    const struct pt_json *outputs = pt_json_get(job, "outputs");
    struct listed *files = PT_NEW(arena, struct listed, outputs ? outputs->count : 0, err);
    *count = 0;
    PT_EACH_ITEM (output, outputs) {
        const char *path = pt_json_text(output, "path");
        if (!files || pt_json_is_true(output, "copy") ||
            !(rank_of(path, IMAGES) || rank_of(path, MESHES)))
            continue;
        files[*count] = (struct listed){
            .entry = output, .path = path, .series = pt_format(arena, err, "%s", path)};
        if (!files[*count].series)
            return NULL;
        drop_frame_number(files[(*count)++].series);
    }
    if (files)
        qsort(files, *count, sizeof *files, by_series);
    return files;
}

/* Of one kind, and no more than `room`. Files whose number is that of the job's frames are one. */
static bool choose(struct gallery *gallery, struct pt_preview preview, const struct listed *files,
                   int count, size_t room, struct pt_error *err)
{
    static const char *const descriptions[] = {".json", NULL};
    const size_t end = gallery->count + room;
    const bool meshes = preview.kind == PT_PREVIEW_MESH;
    for (int i = 0; i < count && gallery->count < end; i += preview.file_count) {
        int run = 1;
        while (i + run < count && !strcmp(files[i].series, files[i + run].series))
            run++;
        preview.file_count = run == pt_json_number(preview.job, "frames") ? run : 1;
        const char *path = files[i].path;
        if (!rank_of(path, meshes ? MESHES : IMAGES) ||
            (meshes && best_of_stem(preview.job, path, MESHES) != files[i].entry))
            continue;
        preview.companion = meshes ? NULL : best_of_stem(preview.job, path, descriptions);
        if (!add(gallery, preview, files + i, err))
            return false;
    }
    return true;
}

static const struct pt_json *first_mesh_input(const struct pt_json *job)
{
    PT_EACH_ITEM (input, pt_json_get(job, "inputs"))
        if (rank_of(pt_json_text(input, "path"), MESHES))
            return input;
    return NULL;
}

static bool choose_for_job(struct gallery *gallery, struct pt_json *job, const char *folder,
                           struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_preview preview = {
        .kind = PT_PREVIEW_MESH, .job = job, .folder = folder, .file_count = 1};
    const size_t first = gallery->count;
    int count;
    const struct listed *files = list_outputs(&scratch, job, &count, err);
    for (int i = 0; files && i < count; i++)
        preview.clay |= rank_of(files[i].path, IMAGES) && pt_json_get(job, "objects");
    bool ok = files && choose(gallery, preview, files, count, MOST_TO_A_JOB / 3, err);
    preview.kind = PT_PREVIEW_LIGHTMAPPED;
    preview.companion = first_mesh_input(job);
    if (ok && preview.clay && preview.companion && gallery->count == first)
        ok = add(gallery, preview, files, err);
    preview.kind = PT_PREVIEW_IMAGE;
    ok = ok && choose(gallery, preview, files, count, first + MOST_TO_A_JOB - gallery->count, err);
    pt_arena_clear(&scratch);
    return ok;
}

/* A shard's page may be joined with the others', so it takes only its share. */
static void fit_sides(const struct gallery *gallery, double shards)
{
    double stills = 1;
    for (const struct pt_preview *at = gallery->previews; at < gallery->previews + gallery->count;
         at++)
        stills += at->kind == PT_PREVIEW_IMAGE && pt_json_number(at->job, "frames") > 1
                      ? PT_STILLS_TO_A_FILM
                      : 1;
    const double side = LARGEST_SIDE * sqrt(PAGE_STILLS / (stills * fmax(shards, 1)));
    for (size_t i = 0; i < gallery->count; i++)
        gallery->previews[i].side = (int)PT_CLAMP(side, SMALLEST_SIDE, LARGEST_SIDE);
}

static bool needs_decoder(const struct pt_preview *preview)
{
    return pt_container_of(pt_json_text(*preview->files, "path")) != NULL;
}

static bool make(const struct gallery *gallery, struct pt_preview *preview,
                 struct pt_block_decoder *decoder, struct pt_error *err)
{
    struct pt_error problem;
    return (gallery->request->may_go_on(&problem) && pt_preview_make(preview, decoder, &problem)) ||
           preview->kind == PT_PREVIEW_LIGHTMAPPED ||
           (preview->problem = pt_format(preview->arena, err, "%s", problem.message));
}

static bool make_plain(void *context, size_t index, struct pt_error *err)
{
    const struct gallery *gallery = context;
    return needs_decoder(&gallery->previews[index]) ||
           make(gallery, &gallery->previews[index], NULL, err);
}

static void attach(struct pt_json_editor *editor, const struct pt_preview *preview)
{
    if (!preview->url && !preview->problem)
        return;
    struct pt_json *to =
        pt_json_set(editor, pt_json_need(editor, preview->job, "previews", PT_JSON_ARRAY), NULL,
                    PT_JSON_OBJECT);
    const struct pt_json *source =
        preview->kind == PT_PREVIEW_LIGHTMAPPED ? preview->companion : *preview->files;
    pt_json_set_text(editor, to, "path", pt_json_text(source, "path"));
    pt_json_set_number(editor, to, "files", preview->file_count);
    pt_json_set_text(editor, to, "problem", preview->problem);
    if (preview->problem)
        return;
    if (preview->kind == PT_PREVIEW_IMAGE)
        pt_json_set_numbers(editor, to, "size", (double[]){preview->size[0], preview->size[1]}, 2);
    else
        pt_json_set_number(editor, to, "triangles", preview->triangles);
    pt_json_set_numbers(editor, to, "cell", (double[]){preview->cell[0], preview->cell[1]}, 2);
    pt_json_set_number(editor, to, "columns", preview->columns);
    pt_json_set_number(editor, to, "frames", preview->frames);
    pt_json_set_number(editor, to, "fps", preview->fps);
    pt_json_set_text(editor, to, "url", preview->url);
}

static void warn_of_problems(const struct gallery *gallery)
{
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < gallery->count; i++) {
        first = first ? first : gallery->previews[i].problem;
        count += gallery->previews[i].problem != NULL;
    }
    if (count)
        pt_say(gallery->request->monitor, PT_WARNING, (struct pt_place){.file = "--html"},
               "%zu of %zu pictures could not be made; of the first: %s", count, gallery->count,
               first);
}

bool pt_report_add_previews(struct pt_arena *arena, struct pt_json *report,
                            const struct pt_preview_request *request, struct pt_error *err)
{
    struct gallery gallery = {.arena = arena, .request = request};
    PT_EACH_ITEM (job, pt_json_get(report, "jobs")) {
        const char *own = pt_json_text(job, "folder"),
                   *folder = request->folder ? request->folder
                             : own           ? own
                                             : pt_json_text(report, "folder");
        if (!pt_json_get(job, "previews") && !choose_for_job(&gallery, job, folder, err))
            return false;
    }
    fit_sides(&gallery, pt_json_number(report, "shards"));
    struct pt_arena context = {0};
    struct pt_block_decoder decoder = {.arena = &context, .request = request->device};
    bool ok = pt_pool_for(request->pool, gallery.count, make_plain, &gallery, err);
    for (size_t i = 0; ok && i < gallery.count; i++)
        ok = !needs_decoder(&gallery.previews[i]) ||
             make(&gallery, &gallery.previews[i], &decoder, err);
    pt_arena_clear(&context);
    warn_of_problems(&gallery);
    struct pt_json_editor editor = {.arena = arena, .err = err};
    for (size_t i = 0; ok && i < gallery.count; i++)
        attach(&editor, &gallery.previews[i]);
    return ok && !editor.failed;
}
