#version 450 core
// The optical depths toward the camera's right, top and back, and left, bottom and front.
#include "pyro/shade.glsl"

uniform vec3 u_view_right, u_view_up, u_view_forward;
layout(location = 0) out vec4 first;
layout(location = 1) out vec4 second;

void main()
{
    bool needed = is_near_gas();
    mat3 axes = mat3(u_view_right, u_view_up, u_view_forward);
    first = second = vec4(0.0);
    for (int i = 0; i < 3; i++) {
        first[i] = depth_toward(axes[i], needed);
        second[i] = depth_toward(-axes[i], needed);
    }
}
