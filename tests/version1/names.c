#include "version1/names.h"

#include "bake/job.h"
#include "bake/writers/list.h"
#include "nodes/list.h"
#include "support/test.h"

#include <fnmatch.h>

static void list_table(FILE *stream, const char *owner, const struct pt_param *table);

static void list_param(FILE *stream, const char *name, const struct pt_param *param)
{
    static const char *const kinds[] = {
        [PT_PARAM_BOOL] = "bool",         [PT_PARAM_INT] = "int",
        [PT_PARAM_FLOAT] = "float",       [PT_PARAM_INTS] = "ints",
        [PT_PARAM_FLOATS] = "floats",     [PT_PARAM_CHOICE] = "choice",
        [PT_PARAM_COLOR] = "color",       [PT_PARAM_RAMP] = "ramp",
        [PT_PARAM_TEXT] = "text",         [PT_PARAM_FILE] = "file",
        [PT_PARAM_CODE] = "code",         [PT_PARAM_INPUT] = "port",
        [PT_PARAM_UNIFORMS] = "uniforms", [PT_PARAM_GROUP] = "group",
        [PT_PARAM_LIST] = "list"};
    fprintf(stream, "%s %s", name, kinds[param->type]);
    if (param->type == PT_PARAM_INTS || param->type == PT_PARAM_FLOATS)
        fprintf(stream, " %d", pt_param_components(param));
    if (param->type == PT_PARAM_INPUT)
        fprintf(stream, " %s", pt_value_type_name(param->takes));
    fputs(param->required ? " required" : "", stream);
    if (param->min != param->max)
        fprintf(stream, "\t%.10g %.10g", param->min, param->max);
    fputc('\n', stream);
    for (const char *const *choice = param->choices; choice && *choice; choice++)
        fprintf(stream, "%s = %s\n", name, *choice);
    if (param->item && param->item->choices) /* a lone item stands for a list of one */
        list_param(stream, name, param->item);
    if (param->item)
        list_param(stream, format("%s[]", name), param->item);
    list_table(stream, name, param->fields);
}

static void list_table(FILE *stream, const char *owner, const struct pt_param *table)
{
    for (const struct pt_param *param = table; param && param->name; param++)
        list_param(stream, format("%s.%s", owner, param->name), param);
}

void list_names(FILE *stream)
{
    list_table(stream, "(preset)", pt_settings_params);
    list_table(stream, "(output)", pt_output_params);
    list_table(stream, "(output)", pt_encoding_params);
    for (const struct pt_writer *const *writer = pt_writers; *writer; writer++) {
        const char *name = format("(%s output)", (*writer)->name);
        for (const char *const *extension = (*writer)->extensions; *extension; extension++)
            fprintf(stream, "%s writes %s as %s\n", name, pt_value_type_name((*writer)->takes),
                    *extension);
        list_table(stream, name, (*writer)->params);
    }
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++) {
        list_table(stream, (*type)->name, (*type)->params);
        list_table(stream, (*type)->name,
                   (*type)->sizing == PT_SIZE_OWN ? pt_node_size_params : NULL);
        for (const struct pt_port *port = (*type)->ports; port->name; port++)
            fprintf(stream, "%s offers %s %s%s\n", (*type)->name, pt_value_type_name(port->type),
                    port->name, port == (*type)->ports ? " first" : "");
    }
}

void list_files(FILE *stream, const char *preset, const char *label)
{
    struct pt_job *job = pt_job_plan(arena, &(struct pt_job_request){.preset = preset}, err);
    assert_ok(job && pt_job_prepare(job, NULL, err));
    const char *last = format("%04d", job->preset->settings.frames - 1);
    for (size_t i = 0; i < job->claim_count; i++) {
        const char *path = job->claims[i].path;
        const struct pt_output *output = job->claims[i].output;
        /* Six images stand in place of a cube's own path. */
        if (!strcmp(output->writer->name, "cube") && !pt_path_has_extension(path, ".dds") &&
            fnmatch("*_[pn][xyz][._]*", path, 0))
            continue;
        if (!strstr(output->path, "{frame}") || strstr(path, "0000") || strstr(path, last))
            fprintf(stream, "%s writes %s\n", label, path);
    }
    const struct pt_graph *graph = &job->preset->graph;
    for (const struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        fprintf(stream, "%s has %s of type %s\n", label, node->name, node->type->name);
}
