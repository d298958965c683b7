#include "formats/life/rule.h"

#include "base/memory.h"
#include "base/suggest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RULE_LENGTH = 127 };

static const struct {
    const char *name, *rule;
} named_rules[] = {
    {"Life", "b3/s23"},
    {"Conway", "b3/s23"},
    {"Conway's Life", "b3/s23"},
    {"HighLife", "b36/s23"},
    {"Seeds", "b2/s"},
    {"Day and Night", "b3678/s34678"},
    {"Day & Night", "b3678/s34678"},
    {"Life without Death", "b3/s012345678"},
    {"Maze", "b3/s12345"},
    {"Coral", "b3/s45678"},
    {"Diamoeba", "b35678/s5678"},
    {"Anneal", "b4678/s35678"},
    {"Morley", "b368/s245"},
    {"Replicator", "b1357/s1357"},
    {"2x2", "b36/s125"},
    {"Brian's Brain", "b2/s/3"},
    {"Star Wars", "b2/s345/4"},
};

struct rule_parser {
    const char *text; /* as the user wrote it */
    const char *at;   /* in a copy in lower case, without spaces and suffixes */
    struct pt_life_rule *rule;
    struct pt_error *err;
};

static bool refuse(const struct rule_parser *parser, const char *reason)
{
    return pt_fail(parser->err, PT_BAD_INPUT, "the rule \"%.60s\" %s", parser->text, reason);
}

static bool malformed(const struct rule_parser *parser)
{
    return refuse(parser, "is not understood; write it like B3/S23, or like B2/S/C3 for a "
                          "Generations rule");
}

/* Ignores letter case, spaces and punctuation. */
static bool same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " '&_-");
        b += strspn(b, " '&_-");
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b;
    }
}

static bool unknown_name(const struct rule_parser *parser)
{
    struct pt_suggestion suggestion = {.wrong = parser->text};
    for (size_t i = 0; i < PT_COUNT(named_rules); i++)
        pt_suggestion_offer(&suggestion, named_rules[i].name);
    return pt_fail(parser->err, PT_BAD_INPUT,
                   "the rule \"%.60s\" is neither of the form B3/S23 nor a known name, and rule "
                   "tables are not supported%s",
                   parser->text, pt_suggestion_advice(&suggestion));
}

static bool accept(struct rule_parser *parser, const char *characters)
{
    bool found = *parser->at && strchr(characters, *parser->at);
    parser->at += found;
    return found;
}

static bool read_counts(struct rule_parser *parser, uint16_t *counts)
{
    static const int neighbors[] = {[PT_MOORE] = 8, [PT_VON_NEUMANN] = 4, [PT_HEXAGONAL] = 6};
    int most = neighbors[parser->rule->neighborhood];
    for (; *parser->at >= '0' && *parser->at <= '9'; parser->at++) {
        int count = *parser->at - '0';
        if (count > most)
            return pt_fail(parser->err, PT_BAD_INPUT,
                           "the rule \"%.60s\" counts %d neighbours, but a cell has only %d",
                           parser->text, count, most);
        *counts |= 1U << count;
    }
    if (*counts && accept(parser, "-aceijknqrtwyz"))
        return refuse(parser, "is non-totalistic (Hensel notation); only rules that count "
                              "neighbours, such as B3/S23, are supported");
    return true;
}

static bool read_states(struct rule_parser *parser)
{
    if (!isdigit((unsigned char)*parser->at))
        return malformed(parser);
    char *end;
    long states = strtol(parser->at, &end, 10);
    parser->at = end;
    if (states < 2 || states > PT_MAX_LIFE_STATES)
        return pt_fail(parser->err, PT_BAD_INPUT, "the rule \"%.60s\" needs from 2 to %d states",
                       parser->text, PT_MAX_LIFE_STATES);
    parser->rule->states = (int)states;
    return true;
}

/* B and S in either order or, as Golly allows, B alone when no cell survives. */
static bool read_lettered(struct rule_parser *parser)
{
    struct pt_life_rule *rule = parser->rule;
    bool birth_first = *parser->at == 'b';
    if (!accept(parser, "bs"))
        return malformed(parser);
    if (!read_counts(parser, birth_first ? &rule->birth : &rule->survival))
        return false;
    if (rule->birth && !*parser->at)
        return true;
    accept(parser, "/_");
    if (!accept(parser, birth_first ? "s" : "b"))
        return malformed(parser);
    return read_counts(parser, birth_first ? &rule->survival : &rule->birth);
}

static bool read_unlettered(struct rule_parser *parser)
{
    return read_counts(parser, &parser->rule->survival) &&
           (accept(parser, "/") || malformed(parser)) && read_counts(parser, &parser->rule->birth);
}

static bool read_rule(struct rule_parser *parser)
{
    bool states_first = accept(parser, "g");
    if (states_first) {
        if (!read_states(parser))
            return false;
        accept(parser, "/");
    }
    if (!(isalpha((unsigned char)*parser->at) ? read_lettered(parser) : read_unlettered(parser)))
        return false;
    if (!states_first && (accept(parser, "/_") || *parser->at == 'g')) {
        accept(parser, "cg");
        if (!read_states(parser))
            return false;
    }
    return !*parser->at || malformed(parser);
}

/* Golly's plane, torus, Klein bottle, cross-surface or sphere, with its size, twist and shift. */
static bool is_grid(const char *text)
{
    return *text && strchr("ptkcs", *text) && !text[1 + strspn(text + 1, "0123456789,*+-")];
}

static void cut_neighborhood(char *text, struct pt_life_rule *rule)
{
    size_t length = strlen(text);
    if (length && strchr("vh", text[length - 1])) {
        rule->neighborhood = text[length - 1] == 'v' ? PT_VON_NEUMANN : PT_HEXAGONAL;
        text[length - 1] = '\0';
    }
}

/* `text` is the parser's copy, now without a grid. */
static bool read_name_or_rule(struct rule_parser *parser, char *text)
{
    for (size_t i = 0; i < PT_COUNT(named_rules); i++) {
        if (same_name(text, named_rules[i].name)) {
            parser->at = named_rules[i].rule;
            return read_rule(parser);
        }
    }
    if (strchr(text, ',') && (text[0] == 'r' || isdigit((unsigned char)text[0])))
        return refuse(parser, "is a Larger than Life rule; only rules on the nearest neighbours, "
                              "such as B3/S23, are supported");
    if (isalpha((unsigned char)text[0]) && text[1] && !strchr("0123456789/", text[1]) &&
        strncmp(text, "bs", 2) != 0)
        return unknown_name(parser);
    cut_neighborhood(text, parser->rule);
    return read_rule(parser);
}

bool pt_life_rule_parse(const char *text, struct pt_life_rule *rule, struct pt_error *err)
{
    *rule = (struct pt_life_rule){.states = 2};
    char copy[MAX_RULE_LENGTH + 1] = {0};
    struct rule_parser parser = {.text = text, .at = copy, .rule = rule, .err = err};
    if (!strncmp(text, "MAP", 3))
        return refuse(&parser, "is a MAP rule; only rules that count neighbours, such as B3/S23, "
                               "are supported");
    for (size_t length = 0; *text; text++) {
        if (length == MAX_RULE_LENGTH)
            return malformed(&parser);
        if (!isspace((unsigned char)*text))
            copy[length++] = (char)tolower((unsigned char)*text);
    }
    char *colon = strchr(copy, ':');
    if (colon) {
        if (!is_grid(colon + 1))
            return refuse(&parser, "has no grid after its colon; write one like :T100,100");
        rule->has_grid = true;
        *colon = '\0';
    }
    return read_name_or_rule(&parser, copy);
}
