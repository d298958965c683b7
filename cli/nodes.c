#include "bake/writers/list.h"
#include "commands.h"
#include "nodes/list.h"
#include "preset/preset.h"
#include "reference.h"

#include <stdio.h>
#include <string.h>

static void print_type(enum markup markup, const struct pt_node_type *type)
{
    reference_entry(markup, type->name, type->summary, type->description);
    reference_params(markup, type->params,
                     type->sizing == PT_SIZE_OWN ? pt_node_size_params : NULL);
    reference_ports(markup, type->ports);
}

static void print_writer(enum markup markup, const struct pt_writer *writer)
{
    char summary[256];
    size_t length = snprintf(summary, sizeof summary, "%s; takes %s, writes", writer->summary,
                             pt_value_type_name(writer->takes));
    for (const char *const *extension = writer->extensions; *extension && length < sizeof summary;
         extension++)
        length += snprintf(summary + length, sizeof summary - length, " %s", *extension);
    reference_entry(markup, writer->name, summary, writer->description);
    reference_params(markup, writer->params, NULL);
}

static void print_all(enum markup markup)
{
    reference_section(markup, "Top-level keys");
    reference_params(markup, pt_settings_params, NULL);
    reference_section(markup, "Outputs");
    reference_entry(markup, "Every output", "its keys", NULL);
    reference_params(markup, pt_output_params, NULL);
    reference_entry(markup, "Every image output", "its further keys", NULL);
    reference_params(markup, pt_encoding_params, NULL);
    for (const struct pt_writer *const *writer = pt_writers; *writer; writer++)
        print_writer(markup, *writer);
    reference_section(markup, "Nodes");
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++)
        print_type(markup, *type);
}

bool command_nodes(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    (void)arena;
    const char *format = options->format ? options->format : "text";
    enum markup markup = !strcmp(format, "man")        ? MAN
                         : !strcmp(format, "markdown") ? MARKDOWN
                                                       : TEXT;
    if (markup == TEXT && strcmp(format, "text") != 0)
        return pt_fail(err, PT_BAD_INPUT, "--format takes text, man or markdown, not \"%s\"",
                       format);
    if (options->word_count) {
        const struct pt_node_type *type = pt_node_type_find(options->words[0], err);
        if (type)
            print_type(markup, type);
        return type != NULL;
    }
    if (markup != TEXT)
        print_all(markup);
    for (const struct pt_node_type *const *type = pt_node_types; markup == TEXT && *type; type++)
        printf("%-20s %s\n", (*type)->name, (*type)->summary);
    return true;
}
