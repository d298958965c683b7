/* Notices that a simulation has blown up. Its shader notes the first step and the cause on the GPU,
 * through physics/alarm.glsl, so the CPU need only look now and then. */
#ifndef PT_PHYSICS_ALARM_H
#define PT_PHYSICS_ALARM_H

#include "gpu/readback.h"
#include "graph/node.h"

enum { PT_ALARM_CAUSES = 8 };

/* What to tell the user of one cause. */
struct pt_cause {
    size_t field; /* the offset in the node's state of the parameter to point at */
    const char *advice;
};

struct pt_alarm {
    const struct pt_cause *causes; /* by the shader's numbers for them */
    struct pt_buffer *buffer;
    struct pt_readback *earlier; /* as it was at the last poll */
};

bool pt_alarm_start(struct pt_node *node, struct pt_alarm *alarm, const struct pt_cause *causes,
                    struct pt_error *err);

/* Waits for the GPU, and fails if the alarm has been raised. Call it before offering any value. */
bool pt_alarm_check(const struct pt_node *node, const struct pt_alarm *alarm, struct pt_error *err);

/* For the end of each step: once in a while, checks how it stood the time before. So a long run-up
 * stops early, and the GPU is not kept waiting. */
bool pt_alarm_poll(const struct pt_node *node, const struct pt_alarm *alarm, struct pt_error *err);

// clang-format off
#define PT_ALARM(node, alarm) \
    PT_BUFFER("Alarm", (alarm)->buffer), PT_SET("alarm_step", (double)(node)->graph->clock.step)
// clang-format on

#endif
