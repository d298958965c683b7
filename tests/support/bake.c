#include "support/bake.h"

#include "graph/graph.h"
#include "scene/flatten.h"

#include <sys/wait.h>

static struct pt_arena lasting;
static char messages[16384];

static void close_gpu(void)
{
    pt_arena_clear(&lasting);
}

struct pt_gpu *test_gpu(void)
{
    static struct pt_gpu *gpu;
    if (!gpu) {
        assert_ok(gpu = pt_gpu_open(&lasting, &(struct pt_device_request){0}, err));
        atexit(close_gpu);
    }
    return gpu;
}

struct pt_pool *test_pool(void)
{
    static struct pt_pool *pool;
    if (!pool)
        assert_ok(pool = pt_pool_create(&lasting, 2, err));
    return pool;
}

static void note(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    (void)context, (void)place;
    size_t used = strlen(messages);
    snprintf(messages + used, sizeof messages - used, "%s%s\n",
             level == PT_WARNING ? "warning: " : "", message);
}

static const struct pt_monitor monitor = {.say = note};

const char *said(void)
{
    return messages;
}

void write_preset(const char *path, const char *text)
{
    char *json = format("%s", text);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text(path, json);
}

bool bake_request(const struct pt_job_request *request, const char *folder)
{
    struct pt_arena own = {0};
    struct pt_stage *stage = NULL;
    struct pt_job *job = pt_job_plan(&own, request, err);
    bool ok = job && pt_job_prepare(job, test_pool(), err) &&
              (stage = pt_stage_create(&own, folder, err)) &&
              pt_job_bake(job, test_gpu(), stage, err) && pt_stage_commit(stage, err);
    pt_arena_clear(&own);
    return ok;
}

bool check_preset(const char *text)
{
    write_preset("preset.json", text);
    messages[0] = '\0';
    struct pt_job *job =
        pt_job_plan(arena, &(struct pt_job_request){"preset.json", .monitor = &monitor}, err);
    return job && pt_job_prepare(job, test_pool(), err);
}

bool bake_preset(const char *text)
{
    write_preset("preset.json", text);
    return bake_named("preset.json", NULL);
}

bool bake_named(const char *name, ...)
{
    struct pt_override overrides[32];
    int count = 0;
    va_list arguments;
    va_start(arguments, name);
    for (const char *argument; (argument = va_arg(arguments, const char *)); count++) {
        char *value = format("%s", argument), *key = strsep(&value, "=");
        overrides[count] = (struct pt_override){key, value};
    }
    va_end(arguments);
    messages[0] = '\0';
    return bake_request(&(struct pt_job_request){name, overrides, count, .monitor = &monitor}, ".");
}

struct pt_graph *start_graph(const char *text)
{
    messages[0] = '\0';
    write_preset("graph.json", format("{%s, 'outputs': [{}]}", text));
    struct pt_preset *preset = pt_preset_load(arena, "graph.json", NULL, 0, err);
    assert_ok(preset);
    struct pt_graph *graph = &preset->graph;
    graph->monitor = &monitor;
    graph->pool = test_pool();
    for (struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        for (int port = 0; node->type->ports[port].name; port++)
            pt_graph_want(&(struct pt_input){.node = node, .port = port});
    assert_ok(pt_graph_prepare(graph, err) && pt_graph_start(graph, test_gpu(), arena, err));
    return graph;
}

void step_graph(struct pt_graph *graph, int steps)
{
    while (steps--)
        assert_ok(pt_graph_step(graph, err));
}

struct pt_value value_of(struct pt_graph *graph, const char *port)
{
    struct pt_input input = {.reference = port};
    assert_ok(pt_preset_wire(graph, &input, err) && pt_graph_pull(&input, err));
    return input.value;
}

struct picture texture_picture(const struct pt_texture *texture)
{
    struct picture picture = new_picture(texture->width, texture->height, 4);
    struct pt_texture_desc desc = {texture->width, texture->height, .format = PT_RGBA32F};
    struct pt_texture *copy = pt_texture_create(test_gpu(), arena, &desc, err);
    struct pt_pass pass = {"gpu/copy.frag", .targets = {copy},
                           .bindings = PT_BINDINGS(PT_TEXTURE("image", texture, PT_NEAREST))};
    assert_ok(copy && pt_pass_run(test_gpu(), &pass, err) &&
              pt_texture_read(copy, picture.values, err));
    pt_free(copy);
    return picture;
}

const struct pt_mesh *flat_view(const struct pt_scene *scene)
{
    struct pt_mesh *flat = allocate(1, sizeof *flat);
    assert_ok(pt_scene_flatten(arena, scene, PT_FLAT_ALL_SETS, flat, err));
    return flat;
}

const struct pt_mesh *mesh_at(struct pt_graph *graph, const char *port)
{
    return flat_view(value_of(graph, port).scene);
}

struct picture picture_of(struct pt_graph *graph, const char *port)
{
    return texture_picture(value_of(graph, port).image.texture);
}

struct outcome shell(const char *pattern, ...)
{
    char command[8192];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(command, sizeof command, pattern, arguments);
    va_end(arguments);
    int status = system(format("(%s\n) >.output 2>.errors </dev/null", command));
    struct outcome outcome = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                              read_file(".output").data, read_file(".errors").data};
    remove(".output");
    remove(".errors");
    return outcome;
}
