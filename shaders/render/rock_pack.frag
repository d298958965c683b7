#version 450 core
// Packs a colour and a height that tile into the two textures of a rock.frag Coat.
#include "lib/color.glsl"

uniform sampler2D u_color, u_height;
uniform vec2 u_size;
uniform float u_depth; // that a height of 1 stands for, in image widths
layout(location = 0) out vec4 color_and_height;
layout(location = 1) out vec4 normal_and_grain;

vec2 at(float x, float y)
{
    return (gl_FragCoord.xy + vec2(x, y)) / u_size;
}

float height(float x, float y)
{
    return textureLod(u_height, at(x, y), 0.0).r;
}

void main()
{
    vec3 color = sqrt(max(textureLod(u_color, at(0.0, 0.0), 0.0).rgb, 0.0));
    vec2 slope = vec2(height(1.0, 0.0) - height(-1.0, 0.0), height(0.0, 1.0) - height(0.0, -1.0));
    vec3 normal = normalize(vec3(-0.5 * u_depth * u_size * slope, 1.0));

    // The grain is the brightness beside that of the surroundings, with 0.5 for the same.
    float here = height(0.0, 0.0), around = 0.0, hollow = 0.0;
    for (int i = 0; i < 16; i++) {
        vec2 aside = 0.002 * u_size.x * float(i + 1) * sin(2.39996 * float(i) + vec2(0.0, 1.5708));
        around += sqrt(max(grey(textureLod(u_color, at(aside.x, aside.y), 0.0)), 0.0)) / 16.0;
        float rise = u_depth * u_size.x * (height(aside.x, aside.y) - here) -
                     0.5 * dot(u_depth * u_size * slope, aside);
        hollow += clamp(rise / length(aside), -0.5, 1.0) / 16.0;
    }
    // Dirt and shade gather in cracks, and ridges wear pale.
    color *= exp(-1.3 * hollow);
    color_and_height = vec4(color, here);
    normal_and_grain = vec4(0.5 * normal + 0.5, 0.5 * grey(color) / max(around, 1e-3));
}
