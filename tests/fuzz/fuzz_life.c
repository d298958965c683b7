/* Life's patterns in each format, and rules: a pattern's own, and the input as one. */
#include "base/limits.h"
#include "formats/life/pattern.h"
#include "formats/life/rule.h"
#include "fuzz/fuzz.h"

enum { MOST_CELLS_COMPARED = 4096 };

static char *put_counts(char *out, const char *start, unsigned counts)
{
    out = stpcpy(out, start);
    for (int count = 0; count < 16; count++)
        if (counts >> count & 1)
            out += sprintf(out, "%d", count);
    return out;
}

/* A rule, however it was spelled, is the same when spelled in full. */
static void check_rule(const char *text)
{
    struct pt_life_rule rule, again;
    if (!pt_life_rule_parse(text, &rule, err)) {
        check_refusal(NULL);
        return;
    }
    char full[96];
    sprintf(put_counts(put_counts(full, "B", rule.birth), "/S", rule.survival), "/C%d%c",
            rule.states, " VH"[rule.neighborhood]);
    require(pt_life_rule_parse(full, &again, err));
    require(again.birth == rule.birth && again.survival == rule.survival);
    require(again.states == rule.states && again.neighborhood == rule.neighborhood);
}

/* As RLE without runs, which takes none of the reader's short cuts. */
static struct pt_file spell_out(const struct pt_life_pattern *pattern)
{
    struct capture capture;
    capture_begin(&capture);
    fprintf(capture.stream, "x = %d, y = %d\n", pattern->width, pattern->height);
    int highest = 0;
    for (int i = 0; i < pattern->width * pattern->height; i++) {
        int state = pattern->cells[i];
        highest = state > highest ? state : highest;
        if (i && i % pattern->width == 0)
            putc('$', capture.stream);
        if (state > 24)
            putc('p' + (state - 25) / 24, capture.stream);
        putc(state ? 'A' + (state - 1) % 24 : '.', capture.stream);
    }
    putc('!', capture.stream);
    require(highest == pattern->highest_state);
    return capture_end(&capture, "written");
}

void fuzz(struct pt_file input)
{
    check_rule(input.data);
    if (!decode(&input))
        return;
    struct pt_life_pattern pattern, again;
    if (!pt_life_pattern_read(arena, &input, &pattern, err)) {
        check_refusal(&input);
        require(err->line);
        return;
    }
    require(pattern.width >= 1 && pattern.width <= PT_MAX_IMAGE_SIDE);
    require(pattern.height >= 1 && pattern.height <= PT_MAX_IMAGE_SIDE);
    if (pattern.rule) {
        check_place(pattern.rule_place, &input);
        check_rule(pattern.rule);
    }
    size_t cells = (size_t)pattern.width * pattern.height;
    if (cells > MOST_CELLS_COMPARED)
        return;
    struct pt_file written = spell_out(&pattern);
    require(pt_life_pattern_read(arena, &written, &again, err));
    require(again.width == pattern.width && again.height == pattern.height);
    require(!memcmp(again.cells, pattern.cells, cells));
}
