#version 450 core
// Spray and mist: a soft, uneven spot that fades toward the rock behind it.
#include "render/solid.glsl"

uniform sampler2D u_sheet;

in vec4 place, light; // see quad.vert
flat in vec4 aim, form;
out vec4 result;

void main()
{
    float within = max(1.0 - dot(place.xy, place.xy), 0.0);
    float wisps = 0.4 + 2.0 * textureLod(u_sheet, place.zw, 3.0).a;
    float clear = clamp((solid_depth() - form.z) / (1.5 * form.w), 0.0, 1.0);
    result = vec4(light.rgb, 1.0) * min(light.a * within * within * wisps * clear, 1.0);
}
