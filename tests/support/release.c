#include "support/release.h"

#include "bake/job.h"
#include "bake/writers/list.h"
#include "nodes/list.h"
#include "support/bake.h"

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

static void list_names(FILE *stream)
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

/* But for the inner frames of its sequences, with `label` before each. */
static void list_files(FILE *stream, const char *preset, const char *label)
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

struct listing {
    char *text;
    size_t size;
    FILE *stream;
};

static FILE *begin(struct listing *listing)
{
    listing->stream = open_memstream(&listing->text, &listing->size);
    require(listing->stream, "out of memory");
    return listing->stream;
}

static const char *end(struct listing *listing)
{
    assert_int_equal(fclose(listing->stream), 0);
    const char *text = format("\n%s", listing->text);
    free(listing->text);
    return text;
}

const char *released_path(int version, const char *name)
{
    return source_path(format("tests/version%d/%s", version, name));
}

/* Each line of the file is in the text. A range may have grown. */
static void assert_kept(int version, const char *name, const char *now)
{
    if (getenv("FREEZE") && !file_exists(released_path(version, name)))
        write_text(released_path(version, name), now + 1);
    char *rest = format("%s", read_file(released_path(version, name)).data);
    int count = 0;
    for (char *range; (range = strsep(&rest, "\n")) && range[0]; count++) {
        const char *line = strsep(&range, "\t");
        const char *found = strstr(now, format("\n%s%c", line, range ? '\t' : '\n'));
        require(found, "version %d had: %s", version, line);
        if (!range)
            continue;
        char *high = NULL;
        assert_between(strtod(strchr(found, '\t'), &high), -INFINITY, strtod(range, &range));
        require(strtod(high, NULL) >= strtod(range, NULL), "the range has shrunk: %s", line);
    }
    assert_between(count, 20, INFINITY);
}

void assert_names_kept(int version)
{
    struct listing names;
    list_names(begin(&names));
    assert_kept(version, "names.txt", end(&names));
}

void assert_words_kept(int version)
{
    const struct outcome words = shell(
        "for command in '' check report nodes; do $PROCTEX $command --help; done | "
        "grep -oE -e '^  proctex [a-z]+' -e ' --?[a-z][a-z-]*' | sed 's/^ *//' | LC_ALL=C sort -u");
    assert_kept(version, "words.txt", format("\n%s", words.output));
}

void assert_files_kept(int version)
{
    struct pt_texts paths = {0};
    assert_ok(pt_glob(arena, released_path(version, "presets/*.json"), &paths, err));
    for (int builtin = 0; builtin < 2; builtin++) {
        struct listing files;
        begin(&files);
        for (size_t i = 0; i < paths.count; i++) {
            const char *name = pt_path_stem(arena, paths.items[i], err);
            list_files(files.stream, builtin ? name : paths.items[i], name);
        }
        assert_kept(version, "files.txt", end(&files));
    }
}

static void assert_digests_fit(const struct pt_contents *list)
{
    for (size_t i = 0; i < list->count; i++) {
        struct pt_digest digest = pt_digest_file(list->items[i].path);
        assert_true(pt_digest_same(&digest, &list->items[i].digest));
    }
}

struct pt_record released_record(int version)
{
    assert_int_equal(shell("cp -r '%s/.' .", released_path(version, "folder")).status, 0);
    struct pt_texts paths = {0};
    assert_ok(pt_glob(arena, ".proctex/*.record", &paths, err));
    assert_int_equal(paths.count, 1);
    const struct pt_record record = pt_record_read(arena, paths.items[0]);
    assert_int_equal(strlen(record.recipe.hex), 64);
    assert_true(record.software);
    assert_contains(record.device, "llvmpipe");
    assert_digests_fit(&record.inputs);
    assert_digests_fit(&record.outputs);
    assert_digests_fit(&record.earlier);
    return record;
}
