#include "bake/maps.h"

#include "bake/job.h"
#include "bake/path.h"
#include "graph/graph.h"

#include <stdlib.h>
#include <string.h>

static bool write_png(const struct pt_output *output, const struct pt_image *map, FILE *stream,
                      struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    struct pt_arena scratch = {0};
    struct pt_encoding encoding = {.bits = 8};
    struct pt_packing packing;
    bool ok = pt_encode_now(graph, &scratch, &encoding, map, &packing, err) &&
              pt_packing_write(stream, &encoding, &packing, graph->pool, err);
    pt_free(encoding.packed);
    pt_arena_clear(&scratch);
    return ok;
}

static bool embed(const struct pt_output *output, struct pt_arena *arena,
                  const struct pt_image *map, struct pt_glb_map *embedded, struct pt_error *err)
{
    if (!map->texture)
        return true;
    if (map->next_tile || map->udim > PT_FIRST_UDIM) {
        pt_say(output->job->preset->graph.monitor, PT_WARNING, output->place,
               "a GLB cannot hold UDIM tiles, so \"%s\" is written without that map", output->path);
        return true;
    }
    char *bytes = NULL;
    FILE *stream = open_memstream(&bytes, &embedded->size);
    bool written = stream && write_png(output, map, stream, err);
    bool whole = stream && !fclose(stream) && bytes;
    if (!whole)
        written =
            pt_fail(err, PT_FAILED, "out of memory while encoding a map for \"%s\"", output->path);
    embedded->png = written ? pt_copy(arena, bytes, embedded->size, 1, err) : NULL;
    free(bytes);
    return embedded->png != NULL;
}

bool pt_maps_embed(struct pt_output *output, struct pt_arena *arena, const struct pt_model *model,
                   struct pt_glb_options *options, struct pt_error *err)
{
    return embed(output, arena, &model->occlusion, &options->occlusion, err) &&
           embed(output, arena, &model->normal, &options->normal, err) &&
           embed(output, arena, &model->color, &options->color, err);
}

/* The pattern of an output that writes this very map as a plain PNG, or NULL. */
static bool find_written(struct pt_job *job, const struct pt_image *map, int frame,
                         const char **pattern, struct pt_error *err)
{
    for (struct pt_output *other = job->outputs; other < job->outputs + job->output_count;
         other++) {
        if (other->writer->takes != PT_VALUE_IMAGE || other->writer->key ||
            !pt_path_has_extension(other->path, ".png") ||
            !(other->every_frame || other->frame == frame))
            continue;
        if (!pt_graph_pull(&other->from, err))
            return false;
        if (other->from.value.image.texture == map->texture)
            *pattern = other->path;
    }
    return true;
}

static bool write_tiles(const struct pt_output *output, const struct pt_image *map,
                        const char *pattern, int frame, struct pt_error *err)
{
    for (; map; map = map->next_tile) {
        struct pt_staged *file = pt_output_open(output, pattern, frame, map->udim, err);
        if (!file || !pt_stage_close(file, write_png(output, map, file->stream, err), err))
            return false;
    }
    return true;
}

/* Both paths are inside the output folder. */
static const char *relative_to(struct pt_arena *arena, const char *neighbour, const char *path,
                               struct pt_error *err)
{
    for (const char *slash; (slash = strchr(neighbour, '/')); neighbour = slash + 1) {
        size_t length = slash + 1 - neighbour;
        if (strncmp(neighbour, path, length) != 0)
            break;
        path += length;
    }
    for (; path && (neighbour = strchr(neighbour, '/')); neighbour++)
        path = pt_format(arena, err, "../%s", path);
    return path;
}

bool pt_map_link(struct pt_output *output, struct pt_arena *arena, const struct pt_image *map,
                 const char *suffix, int frame, const char **link, struct pt_error *err)
{
    const char *pattern = *link = NULL;
    if (!map->texture)
        return true;
    if (!find_written(output->job, map, frame, &pattern, err))
        return false;
    if (!pattern) {
        const char *ending =
            pt_format(arena, err, "%s%s.png", suffix, map->next_tile ? ".{udim}" : "");
        pattern = ending ? pt_path_with_suffix(arena, output->path, ending, err) : NULL;
        if (!pattern || !write_tiles(output, map, pattern, frame, err))
            return false;
    }
    struct pt_tokens own = {output->job->name, frame, 0};
    struct pt_tokens tile = {output->job->name, frame, map->next_tile ? PT_ANY_UDIM : map->udim};
    const char *neighbour = pt_pattern_expand(arena, output->path, own, err);
    const char *path = neighbour ? pt_pattern_expand(arena, pattern, tile, err) : NULL;
    return path && (*link = relative_to(arena, neighbour, path, err));
}
