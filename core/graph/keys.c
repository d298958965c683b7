#include "graph/keys.h"

#include "base/vector.h"

#include <string.h>

/* Keys are typed with a few digits, and steps are sums of fractions. */
static const double SLACK_STEPS = 0.02;

static double seconds_now(const struct pt_clock *clock)
{
    const int64_t period = clock->period;
    return clock->dt *
           (double)(period ? ((clock->step - clock->first_frame) % period + period) % period
                           : clock->step);
}

static void apply(const struct pt_track *track, const struct pt_clock *clock)
{
    const double now = seconds_now(clock), cycle = (double)clock->period * clock->dt;
    int passed = 0;
    while (passed < track->count && track->keys[passed].seconds <= now + SLACK_STEPS * clock->dt)
        passed++;
    struct pt_key from = track->keys[PT_MAX(passed - 1, 0)],
                  to = track->keys[PT_MIN(passed, track->count - 1)];
    const struct pt_key *first = track->keys, *last = first + track->count - 1;
    if ((!passed || passed == track->count) && last->seconds < cycle) {
        from = *last;
        to = *first;
        from.seconds -= passed ? 0 : cycle;
        to.seconds += passed ? cycle : 0;
    }
    double share = to.seconds > from.seconds && from.easing != PT_EASE_STEP
                       ? PT_CLAMP((now - from.seconds) / (to.seconds - from.seconds), 0, 1)
                       : 0;
    share = from.easing == PT_EASE_SMOOTH ? share * share * (3 - 2 * share) : share;
    for (int i = 0; i < track->components; i++)
        track->field[i] = (float)(from.value[i] + share * ((double)to.value[i] - from.value[i]));
}

void pt_keys_apply(const struct pt_node *node)
{
    for (const struct pt_track *track = node->tracks; track; track = track->next)
        apply(track, &node->graph->clock);
}

static void warn_of(const struct pt_graph *graph, const struct pt_track *track)
{
    const struct pt_clock *clock = &graph->clock;
    const struct pt_key *first = track->keys, *last = first + track->count - 1;
    const double cycle = (double)clock->period * clock->dt, slack = 0.5 * clock->dt,
                 begins = (double)clock->first_frame * clock->dt;
    bool differs = false;
    for (int i = 0; i < track->components; i++)
        differs |= first->value[i] != last->value[i];
    /* A whole turn ends where it began. */
    differs &=
        !((!strcmp(track->name, "azimuth") || !strcmp(track->name, "angle")) &&
          fmodf(last->value[0] - first->value[0], 360) == 0 && last->seconds > cycle - slack);
    if (clock->period && last->seconds > cycle + slack)
        pt_say(graph->monitor, PT_WARNING, track->place,
               "the keys of \"%s\" run to %g s, but the loop starts again after %g s; end them "
               "there, on the first value",
               track->name, last->seconds, cycle);
    else if (clock->period && differs && last->easing != PT_EASE_STEP)
        pt_say(graph->monitor, PT_WARNING, track->place,
               "the keys of \"%s\" do not close the loop, so it %s back to the first; end them on "
               "that value, by %g s",
               track->name, last->seconds > cycle - slack ? "jumps" : "runs", cycle);
    else if (!clock->period && clock->frames > 1 && track->count > 1 && last->seconds <= begins)
        pt_say(graph->monitor, PT_NOTE, track->place,
               "the keys of \"%s\" end before frame 0, which \"steps\" puts at %g s", track->name,
               begins);
}

void pt_keys_prepare(struct pt_node *node)
{
    if (node->tracks && !node->animated) {
        node->animated = true;
        node->settle = node->type->step && node->settle > 0 ? node->settle : 0;
    }
    for (const struct pt_track *track = node->tracks; track; track = track->next)
        warn_of(node->graph, track);
}

float pt_keys_peak(const struct pt_node *node, const float *field)
{
    for (const struct pt_track *track = node->tracks; track; track = track->next) {
        if (field < track->field || field >= track->field + track->components)
            continue;
        float peak = 0;
        for (int i = 0; i < track->count; i++)
            peak = fabsf(track->keys[i].value[field - track->field]) > fabsf(peak)
                       ? track->keys[i].value[field - track->field]
                       : peak;
        return peak;
    }
    return *field;
}
