#include "base/suggest.h"

#include "base/lookalike.h"
#include "base/vector.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST = 48 };

static int same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edits that turn one name into the other; swapping two neighbours counts as one. */
static int edit_distance(const char *a, const char *b)
{
    int rows = (int)strnlen(a, LONGEST), columns = (int)strnlen(b, LONGEST);
    int cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i && j) {
                best = PT_MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = PT_MIN(best, cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
            }
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                best = PT_MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void pt_suggestion_offer(struct pt_suggestion *suggestion, const char *name)
{
    int distance =
        pt_likeness(suggestion->wrong, name) ? 0 : edit_distance(suggestion->wrong, name);
    int tolerated = ((int)strnlen(name, LONGEST) + 2) / 3;
    if (distance <= tolerated && (!suggestion->nearest[0] || distance < suggestion->distance)) {
        snprintf(suggestion->nearest, sizeof suggestion->nearest, "%s", name);
        suggestion->distance = distance;
    }
    size_t used = strlen(suggestion->names), room = sizeof suggestion->names - used;
    const char *comma = suggestion->count++ ? ", " : "";
    if (strlen(name) + sizeof ", , ..." <= room)
        snprintf(suggestion->names + used, room, "%s%s", comma, name);
    else if (!strstr(suggestion->names, "..."))
        snprintf(suggestion->names + used, room, "%s...", comma);
}

const char *pt_suggestion_advice(struct pt_suggestion *suggestion)
{
    char *advice = suggestion->advice;
    if (suggestion->nearest[0])
        pt_did_you_mean(advice, sizeof suggestion->advice, suggestion->nearest,
                        pt_likeness(suggestion->wrong, suggestion->nearest));
    else if (suggestion->count)
        snprintf(advice, sizeof suggestion->advice, "; choose from %s", suggestion->names);
    return advice;
}
