#include "batch/survey.h"

#include "base/embedded.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Only their ratios matter. All but the first two are for one texel. */
static const double JOB_COST = 5e6, INPUT_BYTE_COST = 200;
static const double PASS_COST = 10, FILE_COST = 40, MESH_BAKE_COST = 1500;

static bool find_in_table(struct pt_arena *arena, const struct pt_param *table, const char *fields,
                          struct pt_texts *files, struct pt_error *err);

static bool find_files(struct pt_arena *arena, const struct pt_param *param, const void *field,
                       struct pt_texts *files, struct pt_error *err)
{
    if (param->type == PT_PARAM_GROUP)
        return find_in_table(arena, param->fields, field, files, err);
    if (param->type == PT_PARAM_FILE) {
        const char *path = *(const char *const *)field;
        return !path || pt_builtin_name(path) || pt_texts_add(arena, files, path, err);
    }
    const struct pt_list *list = field;
    bool ok = true;
    for (int i = 0; ok && param->type == PT_PARAM_LIST && i < list->count; i++)
        ok = find_files(arena, param->item, (const char *)list->items + i * param->item->size,
                        files, err);
    return ok;
}

static bool find_in_table(struct pt_arena *arena, const struct pt_param *table, const char *fields,
                          struct pt_texts *files, struct pt_error *err)
{
    for (const struct pt_param *param = table; param && param->name; param++)
        if (!find_files(arena, param, fields + param->offset, files, err))
            return false;
    return true;
}

static double node_cost(const struct pt_node *node, const struct pt_settings *settings)
{
    if (node->type->step)
        return PASS_COST * pt_node_texels(node) *
               (settings->steps + (double)settings->frames * settings->steps_per_frame);
    for (const struct pt_input *input = node->inputs; input; input = input->next)
        if (input->param->takes == PT_VALUE_MESH)
            return MESH_BAKE_COST * pt_node_texels(node);
    return PASS_COST * pt_node_texels(node) * settings->frames;
}

/* It may depend on nothing that differs between machines, or between one shard's start and the
 * next's, such as what has been baked already. */
static double job_cost(const struct pt_job *job, const struct pt_texts *files)
{
    const struct pt_preset *preset = job->preset;
    double cost = JOB_COST;
    for (int i = 0; i < preset->graph.node_count; i++)
        if (preset->graph.nodes[i].used)
            cost += node_cost(&preset->graph.nodes[i], &preset->settings);
    for (int i = 0; i < job->output_count; i++)
        cost += FILE_COST * pt_node_texels(job->outputs[i].from.node) *
                (job->outputs[i].every_frame ? preset->settings.frames : 1);
    struct stat status;
    for (size_t i = 0; i < files->count; i++)
        if (!stat(files->items[i], &status) && S_ISREG(status.st_mode))
            cost += INPUT_BYTE_COST * (double)status.st_size;
    return cost;
}

static struct pt_digest settings_of(const struct pt_job *job, const struct pt_job_request *request,
                                    const struct pt_texts *files)
{
    struct pt_sha256 hash = pt_sha256_begin();
    for (int i = 0; i < job->preset->files.count; i++) {
        const struct pt_file *text = &job->preset->files.items[i].text;
        pt_sha256_add_text(&hash, pt_digest_bytes(text->data, text->size).hex);
    }
    pt_sha256_add_text(&hash, request->name);
    for (int i = 0; i < request->override_count; i++) {
        pt_sha256_add_text(&hash, request->overrides[i].key);
        pt_sha256_add_text(&hash, request->overrides[i].value);
    }
    /* The same text in another folder names other files. */
    pt_sha256_add_text(&hash, "");
    for (size_t i = 0; i < files->count; i++)
        pt_sha256_add_text(&hash, files->items[i]);
    return pt_sha256_end(&hash);
}

bool pt_survey_job(const struct pt_job *job, const struct pt_job_request *request,
                   struct pt_survey *survey, struct pt_error *err)
{
    const struct pt_graph *graph = &job->preset->graph;
    const char *first =
        pt_job_path(job->arena, job, job->outputs->path, job->outputs->frame, 0, err);
    if (!first)
        return false;
    *survey = (struct pt_survey){first, .marks.identity = pt_digest_bytes(first, strlen(first))};
    for (const struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        if (!find_in_table(job->arena, node->type->params, node->state, &survey->files, err))
            return false;
    const struct pt_preset_files *presets = &job->preset->files;
    for (int i = 1; i < presets->count; i++)
        if (!presets->items[i].builtin &&
            !pt_texts_add(job->arena, &survey->files, presets->items[i].text.path, err))
            return false;
    pt_texts_sort(&survey->files);
    survey->marks.settings = settings_of(job, request, &survey->files);
    survey->cost = job_cost(job, &survey->files);
    return true;
}

static bool skip(const char **text, const char *start)
{
    bool found = !strncmp(*text, start, strlen(start));
    *text += found ? strlen(start) : 0;
    return found;
}

static bool is_beyond(const struct pt_job *job, const char *pattern, const char *path)
{
    const char *extension = pt_path_extension(pattern);
    bool late = false, tile = false;
    if (!skip(&path, job->subfolder))
        return false;
    while (pattern < extension) {
        bool frame = skip(&pattern, "{frame}");
        if (frame || skip(&pattern, "{udim}")) {
            size_t digits = strspn(path, "0123456789");
            if (digits < 4)
                return false;
            late |= frame && strtol(path, NULL, 10) >= job->preset->settings.frames;
            tile |= !frame;
            path += digits;
        } else if (skip(&pattern, "{name}") ? !skip(&path, job->name) : *pattern++ != *path++) {
            return false;
        }
    }
    return late ? !strchr(path, '/') : tile && !strcmp(path, extension);
}

bool pt_is_beyond_sequence(const struct pt_job *job, const char *path)
{
    for (int i = 0; i < job->output_count; i++)
        if (is_beyond(job, job->outputs[i].path, path))
            return true;
    return false;
}
