#include "support/small.h"

#include "support/bake.h"

struct pt_job_request small_request(const char *preset, int side)
{
    const char *size = format("%d", side);
    const struct pt_override for_all[] = {{"size", size},
                                          {"steps", "2"},
                                          {"frames", "2"},
                                          {"steps_per_frame", "1"},
                                          {"loop", "false"}};
    static const struct pt_override for_nodes[] = {
        {"resolution", "24"}, {"samples", "8"}, {"disks", "100"}};
    const struct pt_preset *loaded = pt_preset_load(arena, preset, NULL, 0, err);
    assert_ok(loaded);
    const struct pt_graph *graph = &loaded->graph;
    struct pt_override *overrides = allocate(
        PT_COUNT(for_all) + graph->node_count * (PT_COUNT(for_nodes) + 1) + loaded->outputs->count,
        sizeof *overrides);
    memcpy(overrides, for_all, sizeof for_all);
    int count = PT_COUNT(for_all);
    for (const struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count;
         node++) {
        if (node->type->sizing == PT_SIZE_OWN)
            overrides[count++] = (struct pt_override){format("%s.size", node->name), size};
        for (size_t i = 0; i < PT_COUNT(for_nodes); i++)
            if (pt_param_find(node->type->params, for_nodes[i].key))
                overrides[count++] = (struct pt_override){
                    format("%s.%s", node->name, for_nodes[i].key), for_nodes[i].value};
    }
    int index = 0;
    for (const struct pt_json *output = loaded->outputs->first; output;
         output = output->next, index++)
        if (pt_json_member(output, "frame"))
            overrides[count++] = (struct pt_override){format("outputs.%d.frame", index), "-1"};
    return (struct pt_job_request){preset, overrides, .override_count = count};
}
