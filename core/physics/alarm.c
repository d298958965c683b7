#include "physics/alarm.h"

enum { STEPS_BETWEEN_CHECKS = 64 };

static const uint32_t QUIET = UINT32_MAX;

bool pt_alarm_start(struct pt_node *node, struct pt_alarm *alarm, const struct pt_cause *causes,
                    struct pt_error *err)
{
    alarm->causes = causes;
    alarm->buffer = pt_buffer_create(node->graph->gpu, node->arena, sizeof QUIET, &QUIET, err);
    return alarm->buffer != NULL;
}

bool pt_alarm_check(const struct pt_node *node, const struct pt_alarm *alarm, struct pt_error *err)
{
    uint32_t first;
    if (!pt_buffer_read(alarm->buffer, 0, sizeof first, &first, err))
        return false;
    if (first == QUIET)
        return true;
    const struct pt_cause *cause = &alarm->causes[first % PT_ALARM_CAUSES];
    return pt_refuse(err, pt_node_place(node, (const char *)node->state + cause->field),
                     "\"%s\" blew up in step %u; %s", node->name, first / PT_ALARM_CAUSES,
                     cause->advice);
}

bool pt_alarm_poll(const struct pt_node *node, const struct pt_alarm *alarm, struct pt_error *err)
{
    return node->graph->clock.step % STEPS_BETWEEN_CHECKS != 0 || pt_alarm_check(node, alarm, err);
}
