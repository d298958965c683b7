/* The JSON Schema (draft 7) of a preset, from the parameter tables. It describes the plain
 * spelling, and so is stricter than the reader, which also takes other letter cases and numbers in
 * quotes. */
#include "bake/writers/list.h"
#include "base/limits.h"
#include "commands.h"
#include "formats/json/emit.h"
#include "nodes/list.h"
#include "preset/preset.h"

#include <string.h>

#define REFERENCE "{\"$ref\": \"#/definitions/reference\"}"

static void emit_param(struct pt_json_writer *json, const char *key, const struct pt_param *param);

static void emit_properties(struct pt_json_writer *json, const struct pt_param *table)
{
    for (const struct pt_param *param = table; param && param->name; param++)
        emit_param(json, param->name, param);
}

static void list_required(struct pt_json_writer *json, const struct pt_param *table)
{
    for (const struct pt_param *param = table; param && param->name; param++)
        if (param->required)
            pt_emit_text(json, NULL, param->name);
}

/* Follows "properties", which it closes. */
static void close_properties(struct pt_json_writer *json, const struct pt_param *table,
                             const struct pt_param *more)
{
    pt_emit_close(json, '}');
    pt_emit_raw(json, "additionalProperties", "false");
    pt_emit_open(json, "required", '[');
    list_required(json, table);
    list_required(json, more);
    pt_emit_close(json, ']');
}

static void emit_range(struct pt_json_writer *json, const struct pt_param *param)
{
    if (param->min != 0 || param->max != 0) {
        pt_emit_number(json, "minimum", param->min);
        pt_emit_number(json, "maximum", param->max);
    }
}

/* A keyword for numbers says nothing of lists, and the other way round, so both go in one schema.
 */
static void emit_numbers(struct pt_json_writer *json, const struct pt_param *param)
{
    bool whole = param->type == PT_PARAM_INT || param->type == PT_PARAM_INTS;
    if (param->type == PT_PARAM_INTS || param->type == PT_PARAM_FLOATS) {
        pt_emit_raw(json, "type", whole ? "[\"integer\", \"array\"]" : "[\"number\", \"array\"]");
        emit_range(json, param);
        pt_emit_number(json, "minItems", pt_param_components(param));
        pt_emit_number(json, "maxItems", pt_param_components(param));
        emit_param(json, "items",
                   &(struct pt_param){.type = whole ? PT_PARAM_INT : PT_PARAM_FLOAT,
                                      .min = param->min,
                                      .max = param->max,
                                      .keyed = param->keyed});
    } else {
        pt_emit_text(json, "type", whole ? "integer" : "number");
        emit_range(json, param);
    }
}

static void emit_list(struct pt_json_writer *json, const struct pt_param *param)
{
    pt_emit_raw(json, "if", "{\"type\": \"array\"}");
    pt_emit_open(json, "then", '{');
    pt_emit_number(json, "minItems", param->min);
    pt_emit_number(json, "maxItems", param->max);
    emit_param(json, "items", param->item);
    pt_emit_close(json, '}');
    pt_emit_open(json, "else", '{');
    pt_emit_raw(json, "if", "{\"$ref\": \"#/definitions/numbered\"}");
    emit_param(json, "else", param->item);
    pt_emit_close(json, '}');
}

static void emit_values(struct pt_json_writer *json, const struct pt_param *param)
{
    static const char *const shared[] = {
        [PT_PARAM_COLOR] = "[{\"$ref\": \"#/definitions/color\"}]",
        [PT_PARAM_RAMP] = "[{\"$ref\": \"#/definitions/ramp\"}]",
        [PT_PARAM_CODE] = "[{\"$ref\": \"#/definitions/code\"}]",
        [PT_PARAM_UNIFORMS] = "[{\"$ref\": \"#/definitions/uniforms\"}]",
    };
    switch (param->type) {
    case PT_PARAM_BOOL:
    case PT_PARAM_TEXT:
    case PT_PARAM_FILE:
    case PT_PARAM_INPUT:
        pt_emit_text(json, "type", param->type == PT_PARAM_BOOL ? "boolean" : "string");
        break;
    case PT_PARAM_INT:
    case PT_PARAM_FLOAT:
    case PT_PARAM_INTS:
    case PT_PARAM_FLOATS:
        emit_numbers(json, param);
        break;
    case PT_PARAM_CHOICE:
        pt_emit_open(json, "enum", '[');
        for (const char *const *choice = param->choices; *choice; choice++)
            pt_emit_text(json, NULL, *choice);
        pt_emit_close(json, ']');
        break;
    case PT_PARAM_GROUP:
        pt_emit_raw(json, "type", "[\"object\", \"boolean\"]");
        pt_emit_open(json, "properties", '{');
        emit_properties(json, param->fields);
        close_properties(json, param->fields, NULL);
        break;
    case PT_PARAM_LIST:
        emit_list(json, param);
        break;
    case PT_PARAM_COLOR:
    case PT_PARAM_RAMP:
    case PT_PARAM_CODE:
    case PT_PARAM_UNIFORMS:
        pt_emit_raw(json, "allOf", shared[param->type]);
        break;
    }
}

static void emit_param(struct pt_json_writer *json, const char *key, const struct pt_param *param)
{
    pt_emit_open(json, key, '{');
    if (param->help) {
        char text[1024];
        size_t length =
            snprintf(text, sizeof text, param->unit ? "%s (%s)" : "%s", param->help, param->unit);
        if (param->absent && length < sizeof text)
            snprintf(text + length, sizeof text - length, "; if absent: %s", param->absent);
        pt_emit_text(json, "description", text);
    }
    if (param->def)
        pt_emit_raw(json, "default", param->def);
    pt_emit_raw(json, "if",
                param->keyed ? "{\"anyOf\": [" REFERENCE ", {\"$ref\": \"#/definitions/keys\"}]}"
                             : REFERENCE);
    pt_emit_open(json, "else", '{');
    emit_values(json, param);
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
}

static void emit_definitions(struct pt_json_writer *json)
{
    pt_emit_open(json, "definitions", '{');
    pt_emit_raw(json, "reference",
                "{\"type\": [\"object\", \"null\"], \"required\": [\"parameter\"], "
                "\"additionalProperties\": false, "
                "\"properties\": {\"parameter\": {\"type\": \"string\"}, \"times\": {\"type\": "
                "[\"number\", \"object\"]}, \"power\": {\"type\": [\"number\", \"object\"]}}}");
    pt_emit_raw(json, "easing", "{\"enum\": [\"linear\", \"step\", \"smooth\"]}");
    pt_emit_raw(json, "keys",
                "{\"type\": \"object\", \"required\": [\"keys\"], \"additionalProperties\": false, "
                "\"properties\": {\"easing\": {\"$ref\": \"#/definitions/easing\"}, \"keys\": "
                "{\"type\": \"array\", \"minItems\": 1, "
                "\"items\": {\"type\": \"array\", \"minItems\": 2, \"maxItems\": 3, "
                "\"items\": [{\"type\": [\"number\", \"object\"]}, true, {\"$ref\": "
                "\"#/definitions/easing\"}]}}}}");
    pt_emit_raw(json, "numbered",
                "{\"type\": \"object\", \"minProperties\": 1, \"propertyNames\": {\"pattern\": "
                "\"^[0-9]+$\"}}");
    pt_emit_raw(json, "color",
                "{\"type\": [\"string\", \"array\"], "
                "\"pattern\": \"^#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$\", "
                "\"minItems\": 3, \"maxItems\": 4, "
                "\"items\": {\"type\": \"number\", \"minimum\": 0}}");
    pt_emit_open(json, "ramp", '{');
    pt_emit_raw(json, "if", "{\"$ref\": \"#/definitions/color\"}");
    pt_emit_open(json, "else", '{');
    pt_emit_text(json, "type", "array");
    pt_emit_number(json, "minItems", 2);
    pt_emit_number(json, "maxItems", PT_MAX_RAMP_STOPS);
    pt_emit_raw(json, "items",
                "{\"anyOf\": [" REFERENCE
                ", {\"$ref\": \"#/definitions/color\"}, {\"type\": \"array\", "
                "\"minItems\": 2, \"maxItems\": 2, "
                "\"items\": [{\"type\": \"number\"}, {\"anyOf\": [" REFERENCE
                ", {\"$ref\": \"#/definitions/color\"}]}]}]}");
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
    pt_emit_raw(json, "code",
                "{\"type\": [\"string\", \"array\"], \"items\": {\"type\": \"string\"}}");
    pt_emit_raw(
        json, "uniforms",
        "{\"type\": \"object\", \"propertyNames\": {\"pattern\": \"^[A-Za-z_]\\\\w*$\"}, "
        "\"additionalProperties\": {\"type\": [\"number\", \"boolean\", \"array\", \"object\"], "
        "\"minItems\": 2, \"maxItems\": 4, \"items\": {\"type\": [\"number\", \"object\"]}}}");
    pt_emit_close(json, '}');
}

static void emit_node_type(struct pt_json_writer *json, const struct pt_node_type *type)
{
    char condition[160];
    snprintf(condition, sizeof condition,
             "{\"type\": \"object\", \"properties\": {\"type\": {\"const\": \"%s\"}}, "
             "\"required\": [\"type\"]}",
             type->name);
    pt_emit_open(json, NULL, '{');
    pt_emit_raw(json, "if", condition);
    pt_emit_open(json, "then", '{');
    pt_emit_text(json, "description", type->summary);
    pt_emit_open(json, "properties", '{');
    pt_emit_raw(json, "type", "true");
    emit_properties(json, type->params);
    emit_properties(json, type->sizing == PT_SIZE_OWN ? pt_node_size_params : NULL);
    close_properties(json, type->params, NULL);
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
}

static void emit_nodes(struct pt_json_writer *json)
{
    pt_emit_open(json, "nodes", '{');
    pt_emit_text(json, "description", "the nodes, by name");
    pt_emit_text(json, "type", "object");
    pt_emit_number(json, "minProperties", 1);
    pt_emit_number(json, "maxProperties", PT_MAX_NODES);
    pt_emit_raw(json, "propertyNames", "{\"pattern\": \"^[^.]+$\"}");
    pt_emit_open(json, "additionalProperties", '{');
    pt_emit_raw(json, "type", "[\"object\", \"null\"]");
    pt_emit_open(json, "properties", '{');
    pt_emit_open(json, "type", '{');
    pt_emit_open(json, "enum", '[');
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++)
        pt_emit_text(json, NULL, (*type)->name);
    pt_emit_close(json, ']');
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
    pt_emit_open(json, "allOf", '[');
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++)
        emit_node_type(json, *type);
    pt_emit_close(json, ']');
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
}

static void emit_extensions(struct pt_json_writer *json, const struct pt_writer *writer)
{
    char pattern[256] = "";
    for (const char *const *extension = writer->extensions; *extension; extension++)
        snprintf(pattern + strlen(pattern), sizeof pattern - strlen(pattern), "%s\\%s$",
                 pattern[0] ? "|" : "", *extension);
    pt_emit_open(json, "patternProperties", '{');
    pt_emit_open(json, "^path$", '{');
    pt_emit_text(json, "pattern", pattern);
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
}

static void emit_writer(struct pt_json_writer *json, const struct pt_writer *writer)
{
    pt_emit_open(json, NULL, '{');
    pt_emit_text(json, "description", writer->summary);
    emit_extensions(json, writer);
    pt_emit_open(json, "properties", '{');
    emit_properties(json, pt_output_params);
    emit_properties(json, writer->takes == PT_VALUE_IMAGE ? pt_encoding_params : NULL);
    emit_properties(json, writer->params);
    for (const struct pt_writer *const *other = pt_writers; *other; other++)
        if ((*other)->takes == writer->takes && (*other)->key &&
            !pt_param_find(writer->params, (*other)->key))
            pt_emit_raw(json, (*other)->key, "{\"const\": false}");
    close_properties(json, pt_output_params, writer->params);
    pt_emit_close(json, '}');
}

static void emit_outputs(struct pt_json_writer *json)
{
    pt_emit_open(json, "outputs", '{');
    pt_emit_text(json, "description",
                 "the files to write; or changes to those that are extended, by their numbers");
    pt_emit_raw(json, "anyOf", "[{\"type\": \"array\"}, {\"$ref\": \"#/definitions/numbered\"}]");
    pt_emit_number(json, "minItems", 1);
    pt_emit_number(json, "maxItems", PT_MAX_OUTPUTS);
    pt_emit_open(json, "items", '{');
    pt_emit_raw(json, "type", "[\"object\", \"null\"]");
    pt_emit_open(json, "anyOf", '[');
    for (const struct pt_writer *const *writer = pt_writers; *writer; writer++)
        emit_writer(json, *writer);
    pt_emit_close(json, ']');
    pt_emit_close(json, '}');
    pt_emit_close(json, '}');
}

bool command_schema(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    (void)arena, (void)options, (void)err;
    struct pt_json_writer *json = &(struct pt_json_writer){.stream = stdout};
    pt_emit_open(json, NULL, '{');
    pt_emit_text(json, "$schema", "http://json-schema.org/draft-07/schema#");
    pt_emit_text(json, "title", "A preset for proctex " PT_VERSION);
    pt_emit_text(json, "type", "object");
    pt_emit_open(json, "properties", '{');
    pt_emit_raw(json, "$schema", "{\"type\": \"string\"}");
    pt_emit_raw(
        json, "extends",
        "{\"type\": \"string\", \"description\": \"a file or built-in preset to start from\"}");
    pt_emit_raw(json, "parameters",
                "{\"type\": \"object\", \"propertyNames\": {\"pattern\": \"^[A-Za-z][^.]*$\"}, "
                "\"description\": \"named values; each may be an object with value and help\"}");
    emit_properties(json, pt_settings_params);
    emit_nodes(json);
    emit_outputs(json);
    pt_emit_close(json, '}');
    pt_emit_raw(json, "additionalProperties", "false");
    pt_emit_raw(json, "if", "{\"required\": [\"extends\"]}");
    pt_emit_raw(json, "else",
                "{\"required\": [\"nodes\", \"outputs\"], \"properties\": {\"outputs\": {\"type\": "
                "\"array\"}, "
                "\"nodes\": {\"additionalProperties\": {\"anyOf\": [" REFERENCE
                ", {\"required\": [\"type\"]}]}}}}");
    emit_definitions(json);
    pt_emit_close(json, '}');
    return true;
}
