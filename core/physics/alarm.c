#include "physics/alarm.h"

enum { STEPS_BETWEEN_CHECKS = 64 };

static const uint32_t QUIET = UINT32_MAX;

bool pt_alarm_start(struct pt_node *node, struct pt_alarm *alarm, const struct pt_cause *causes,
                    struct pt_error *err)
{
    alarm->causes = causes;
    alarm->buffer = pt_buffer_create(node->graph->gpu, node->arena, sizeof QUIET, &QUIET, err);
    return alarm->buffer &&
           (alarm->earlier =
                pt_readback_create(node->graph->gpu, node->arena, sizeof QUIET, err)) &&
           pt_readback_start_buffer(alarm->earlier, alarm->buffer, err);
}

static bool heed(const struct pt_node *node, const struct pt_alarm *alarm, uint32_t first,
                 struct pt_error *err)
{
    if (first == QUIET)
        return true;
    const struct pt_cause *cause = &alarm->causes[first % PT_ALARM_CAUSES];
    return pt_refuse(err, pt_node_place(node, (const char *)node->state + cause->field),
                     "\"%s\" blew up in step %u; %s", node->name, first / PT_ALARM_CAUSES,
                     cause->advice);
}

bool pt_alarm_check(const struct pt_node *node, const struct pt_alarm *alarm, struct pt_error *err)
{
    uint32_t first;
    return pt_buffer_read(alarm->buffer, 0, sizeof first, &first, err) &&
           heed(node, alarm, first, err);
}

bool pt_alarm_poll(const struct pt_node *node, const struct pt_alarm *alarm, struct pt_error *err)
{
    if (node->graph->clock.step % STEPS_BETWEEN_CHECKS != 0)
        return true;
    const uint32_t *first = pt_readback_wait(alarm->earlier, err);
    return first && heed(node, alarm, *first, err) &&
           pt_readback_start_buffer(alarm->earlier, alarm->buffer, err);
}
