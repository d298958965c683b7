/* A preset, from its bytes to the files that it would write. */
#include "bake/job.h"
#include "base/limits.h"
#include "base/text.h"
#include "formats/json/emit.h"
#include "fuzz/fuzz.h"

#include <math.h>

/* The character that stands at a place. */
static char character_at(const struct pt_file *text, struct pt_place place)
{
    check_place(place, text);
    const char *at = text->data;
    for (int line = 1; line < place.line; line++)
        at = strchr(at, '\n') + 1;
    for (int column = 1; column < place.column; column += (*at & 0xc0) != 0x80)
        at++;
    return *at;
}

static void check_places(const struct pt_file *text, const struct pt_json *value)
{
    static const char *const starts[] = {"nN", "tTfF", "-0123456789", "\"", "[", "{"};
    require(strchr(starts[value->type], character_at(text, value->place)));
    require(!value->key || character_at(text, value->key_place) == '"');
    require(isfinite(value->number));
    int count = 0;
    for (const struct pt_json *child = value->first; child; child = child->next, count++)
        check_places(text, child);
    require(count == value->count);
}

static void emit(struct pt_json_writer *json, const struct pt_json *value)
{
    if (value->type == PT_JSON_ARRAY || value->type == PT_JSON_OBJECT) {
        pt_emit_open(json, value->key, value->type == PT_JSON_ARRAY ? '[' : '{');
        for (const struct pt_json *child = value->first; child; child = child->next)
            emit(json, child);
        pt_emit_close(json, value->type == PT_JSON_ARRAY ? ']' : '}');
    } else {
        pt_emit_text(json, value->key, value->text);
    }
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? !strcmp(a, b) : a == b;
}

static void check_same_texts(const struct pt_json *a, const struct pt_json *b)
{
    require(same_text(a->key, b->key) && same_text(a->text, b->text) && a->count == b->count);
    for (a = a->first, b = b->first; a; a = a->next, b = b->next)
        check_same_texts(a, b);
}

/* Whatever text a user can give, the JSON that we write holds it. */
static void check_written_back(const struct pt_json *root)
{
    struct capture capture;
    capture_begin(&capture);
    emit(&(struct pt_json_writer){.stream = capture.stream}, root);
    struct pt_file written = capture_end(&capture, "written");
    const struct pt_json *again = pt_json_parse(arena, &written, err);
    require(again);
    check_same_texts(root, again);
}

static void check_graph(const struct pt_graph *graph)
{
    require(graph->node_count >= 1 && graph->node_count <= PT_MAX_NODES);
    require(graph->clock.dt > 0 && graph->clock.frames >= 1);
    bool placed[PT_MAX_NODES] = {0};
    for (int i = 0; i < graph->node_count; i++) {
        const struct pt_node *node = graph->order[i];
        for (const struct pt_input *input = node->inputs; input; input = input->next) {
            require(input->delayed ? input->param->feedback : placed[input->node - graph->nodes]);
            require(input->node->type->ports[input->port].type == input->param->takes);
        }
        require(!placed[node - graph->nodes]);
        placed[node - graph->nodes] = true;
    }
}

static void check_claims(const struct pt_job *job)
{
    require(job->claim_count >= (size_t)job->output_count && job->claim_count <= PT_MAX_FILES);
    for (size_t i = 0; i < job->claim_count; i++) {
        const char *path = job->claims[i].path;
        require(path[0] && path[0] != '/' && !strchr(path, '\\') && !strstr(path, "//"));
        require(strncmp(path, "../", 3) != 0 && !strstr(path, "/../"));
        require(!i || strcmp(job->claims[i - 1].path, path) < 0);
    }
}

void fuzz(struct pt_file input)
{
    struct pt_file text = {"preset.json", input.data, input.size};
    if (!pt_text_check_code_page(&text, err) || !decode(&text))
        return;
    const struct pt_json *root = pt_json_parse(arena, &text, err);
    if (!root) {
        check_refusal(&text);
        require(err->line && err->column);
        return;
    }
    check_places(&text, root);
    check_written_back(root);
    put_file(text.path, input.data, input.size);
    const struct pt_job *job =
        pt_job_plan(arena, &(struct pt_job_request){text.path, .monitor = &monitor}, err);
    if (!job) {
        check_refusal(&text);
        /* What it extends has places of its own. */
        require(err->line && (!strcmp(err->file, text.path) || pt_json_member(root, "extends")));
        return;
    }
    check_graph(&job->preset->graph);
    check_claims(job);
}
