// The shader's side of core/physics/alarm.h.

layout(std430) buffer Alarm
{
    uint first_alarm;
};
uniform uint u_alarm_step;

// The least step and cause win, whatever the order of the invocations.
void raise_alarm(uint cause)
{
    const uint causes = 8u, last_step = 0xffffffffu / causes - 1u;
    atomicMin(first_alarm, min(u_alarm_step, last_step) * causes + cause);
}

// False for NaN too. It compares bits, since a driver may assume that no float is NaN.
bool is_within(vec3 v, float limit)
{
    return all(lessThanEqual(floatBitsToUint(v) & 0x7fffffffu, uvec3(floatBitsToUint(limit))));
}
