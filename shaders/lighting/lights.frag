#version 450 core
// Adds the directional lights to the filtered panorama.
#include "lib/cube.glsl"

struct Light {
    vec4 direction, color;
};

layout(std430) readonly buffer u_lights
{
    Light lights[];
};

uniform sampler2D u_filtered;
uniform vec2 u_size;
uniform vec4 u_ambient_color;
uniform int u_count;
uniform float u_exponent, u_intensity;
out vec4 color;

void main()
{
    vec3 direction = cube_direction(gl_FragCoord.xy / u_size);
    vec3 sum = u_ambient_color.rgb + u_intensity * cube_sample(u_filtered, direction).rgb;
    for (int i = 0; i < u_count; i++) {
        float cosine = dot(direction, lights[i].direction.xyz);
        sum += cosine > 0.0 ? pow(cosine, u_exponent) * lights[i].color.rgb : vec3(0.0);
    }
    color = vec4(sum, 1.0);
}
