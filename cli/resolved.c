#include "resolved.h"

#include "formats/json/emit.h"
#include "formats/json/tree.h"

#include <string.h>

/* A text that was set as 12 or true is held as a number or a truth. */
static void restore_texts(struct pt_json *object, const struct pt_param *table, const char *fields)
{
    for (const struct pt_param *param = table; param && param->name; param++) {
        struct pt_json *value = pt_json_member(object, param->name);
        if (!value || value->type == PT_JSON_NULL ||
            (param->type != PT_PARAM_FILE && param->type != PT_PARAM_TEXT))
            continue;
        value->type = PT_JSON_STRING;
        memcpy(&value->text, fields + param->offset, sizeof value->text);
    }
}

void print_resolved(const struct pt_preset *preset)
{
    const struct pt_node *node = preset->graph.nodes;
    PT_EACH_MEMBER (object, pt_json_member(preset->resolved, "nodes")) {
        restore_texts(object, node->type->params, node->state);
        node++;
    }
    pt_emit_tree(&(struct pt_json_writer){.stream = stdout}, preset->resolved);
}

static void print_table(const char *prefix, const struct pt_param *table,
                        const struct pt_json *object)
{
    for (const struct pt_param *param = table; param && param->name; param++) {
        const struct pt_json *value = pt_json_member(object, param->name);
        const struct pt_param *fields = param->item ? param->item->fields : param->fields;
        char inner[512];
        int index = 0;
        printf("%s%s\n", prefix, param->name);
        PT_EACH_ITEM (item, fields ? value : NULL) {
            snprintf(inner, sizeof inner, "%s%s.%d.", prefix, param->name, index++);
            print_table(inner, fields, item);
        }
        snprintf(inner, sizeof inner, "%s%s.", prefix, param->name);
        print_table(inner, index ? NULL : fields, value);
        PT_EACH_MEMBER (uniform, param->type == PT_PARAM_UNIFORMS ? value : NULL)
            printf("%s%s\n", inner, uniform->key);
    }
}

void print_keys(const struct pt_preset *preset)
{
    PT_EACH_MEMBER (parameter, preset->parameters)
        printf("parameters.%s\n", parameter->key);
    print_table("", pt_settings_params, NULL);
    const struct pt_node *node = preset->graph.nodes;
    PT_EACH_MEMBER (object, pt_json_member(preset->resolved, "nodes")) {
        char prefix[256];
        snprintf(prefix, sizeof prefix, "%s.", node->name);
        print_table(prefix, node->type->params, object);
        print_table(prefix, node->type->sizing == PT_SIZE_OWN ? pt_node_size_params : NULL, object);
        node++;
    }
}
