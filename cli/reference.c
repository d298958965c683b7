#include "reference.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { COLUMNS = 78 };

struct phrase {
    char text[1024];
};

PT_PRINTF(2, 3) static void add(struct phrase *phrase, const char *format, ...)
{
    size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

static void print_escaped(enum markup markup, const char *text, size_t length)
{
    for (const char *c = text; c < text + length; c++) {
        if ((markup == MAN && *c == '-') || (markup == MARKDOWN && strchr("|*<\\", *c)))
            putchar('\\');
        if (markup == MAN && *c == '\\')
            fputs("\\e", stdout);
        else
            putchar(*c);
    }
}

static void print_paragraph(enum markup markup, int indent, const char *text)
{
    for (int column = 0; *(text += strspn(text, " "));) {
        int length = (int)strcspn(text, " ");
        if (column && column + 1 + length > COLUMNS) {
            putchar('\n');
            column = 0;
        }
        if (markup == MAN && !column && strchr(".'", *text))
            fputs("\\&", stdout);
        column += printf("%*s", column ? 1 : markup == TEXT ? indent : 0, "") + length;
        print_escaped(markup, text, length);
        text += length;
    }
    putchar('\n');
}

void reference_section(enum markup markup, const char *title)
{
    fputs(markup == MAN ? ".SH " : "\n## ", stdout);
    for (; *title; title++)
        putchar(markup == MAN ? toupper((unsigned char)*title) : *title);
    putchar('\n');
}

void reference_entry(enum markup markup, const char *name, const char *summary,
                     const char *description)
{
    struct phrase about = {""};
    add(&about, "%c%s. %s", toupper((unsigned char)summary[0]), summary + 1,
        description ? description : "");
    printf(markup == MAN ? ".SS %s\n" : markup == MARKDOWN ? "\n### %s\n\n" : "%s\n", name);
    print_paragraph(markup, 2, about.text);
}

static void describe_values(struct phrase *values, const struct pt_param *param)
{
    static const char *const words[] = {
        [PT_PARAM_BOOL] = "true or false", [PT_PARAM_INT] = "whole number",
        [PT_PARAM_FLOAT] = "number",       [PT_PARAM_INTS] = "whole numbers",
        [PT_PARAM_FLOATS] = "numbers",     [PT_PARAM_CHOICE] = "",
        [PT_PARAM_COLOR] = "colour",       [PT_PARAM_RAMP] = "ramp",
        [PT_PARAM_TEXT] = "string",        [PT_PARAM_FILE] = "file",
        [PT_PARAM_CODE] = "GLSL",          [PT_PARAM_INPUT] = "port",
        [PT_PARAM_UNIFORMS] = "object",    [PT_PARAM_GROUP] = "group",
        [PT_PARAM_LIST] = "list",
    };
    if (param->type == PT_PARAM_INTS || param->type == PT_PARAM_FLOATS)
        add(values, "1 or %d ", pt_param_components(param));
    if (param->type == PT_PARAM_INPUT && param->name && strcmp(param->name, "from") == 0)
        add(values, "any ");
    else if (param->type == PT_PARAM_INPUT)
        add(values, "%s ", pt_value_type_name(param->takes));
    add(values, "%s", words[param->type]);
    for (int i = 0; param->choices && param->choices[i]; i++)
        add(values, "%s%s", !i ? "" : param->choices[i + 1] ? ", " : " or ", param->choices[i]);
    if (param->type == PT_PARAM_LIST) {
        add(values, " of up to %g: ", param->max);
        describe_values(values, param->item);
    } else if (param->min != 0 || param->max != 0) {
        add(values, ", %.10g to %.10g", param->min, param->max);
    }
    if (param->unit)
        add(values, " (%s)", param->unit);
    if (param->keyed)
        add(values, "; takes keys");
}

/* `cells` are the values, the default and the help; the default may be NULL. */
static void print_row(enum markup markup, const char *name, const char *const cells[3])
{
    if (markup == MARKDOWN) {
        printf("| `%s` |", name);
        for (int i = 0; i < 3; i++) {
            if (cells[i]) {
                putchar(' ');
                print_escaped(markup, cells[i], strlen(cells[i]));
                fputs(" |", stdout);
            }
        }
        putchar('\n');
        return;
    }
    struct phrase about = {""};
    add(&about, "%c%s. [%s", toupper((unsigned char)cells[2][0]), cells[2] + 1, cells[0]);
    if (cells[1])
        add(&about, "; %s%s", strcmp(cells[1], "required") ? "default: " : "", cells[1]);
    add(&about, "]");
    printf(markup == MAN ? ".TP\n.B %s\n" : "  %s\n", name);
    print_paragraph(markup, 6, about.text);
}

static void print_rows(enum markup markup, const char *prefix, const struct pt_param *table)
{
    for (const struct pt_param *param = table; param && param->name; param++) {
        struct phrase name = {""}, values = {""};
        add(&name, "%s%s", prefix, param->name);
        describe_values(&values, param);
        const char *fallback = param->def ? param->def : param->absent ? param->absent : "required";
        print_row(markup, name.text, (const char *[]){values.text, fallback, param->help});
        add(&name, "%s", param->item ? "[]." : ".");
        print_rows(markup, name.text, param->item ? param->item->fields : param->fields);
    }
}

void reference_params(enum markup markup, const struct pt_param *table, const struct pt_param *more)
{
    if (markup != MAN && (table || more))
        puts(markup == TEXT ? "\nParameters:"
                            : "\n| Key | Values | Default | Meaning |\n|---|---|---|---|");
    print_rows(markup, "", table);
    print_rows(markup, "", more);
}

void reference_ports(enum markup markup, const struct pt_port *ports)
{
    puts(markup == MAN    ? ".PP\nPorts:"
         : markup == TEXT ? "\nPorts:"
                          : "\n| Port | Kind | Holds |\n|---|---|---|");
    for (; ports->name; ports++)
        print_row(markup, ports->name,
                  (const char *[]){pt_value_type_name(ports->type), NULL, ports->help});
}
