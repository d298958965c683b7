#version 450 core
// A blade as a strip along a curve whose length never changes. Each blade is drawn in place,
// and whole images to either side, so that the card tiles.
#include "lib/ramp.glsl"
#include "surfaces/blade.glsl"

const float MARGIN = 1.0; // texels beyond the blade, for its soft edge

uniform sampler2D u_bends;
uniform vec2 u_size;
uniform int u_segments, u_copies, u_first;
uniform float u_width, u_dryness;
uniform vec4 u_dry_color;
out vec3 place; // texels from the midrib, the half width there, and the share of the way up
out vec3 paint;
flat out float seeds; // how many lie along the whole length; 0 on a leaf

float angle_at(Blade blade, vec4 bends, float along)
{
    return blade.lean + blade.curl * along * along + bends.x * along * (1.6 - 0.6 * along) +
           0.5 * bends.z * along * along * along;
}

// As a share of the widest.
float width_at(Blade blade, float along)
{
    float head = max(along - 0.78, 0.0) / 0.22;
    return blade.stalk ? 0.2 * (1.0 - head) + 3.6 * head * (1.0 - head) * (1.3 - 0.6 * head)
                       : blade.girth * min(0.6 + 1.5 * along, 1.0) * (1.0 - along * along * along);
}

vec3 paint_at(Blade blade, float along, float angle)
{
    vec3 living =
        ramp(along * mix(0.55, 0.75, blade.extent / u_length) + 0.4 * blade.tone - 0.1).rgb;
    float dry = blade.stalk ? mix(0.3, 1.0, along * along) : blade.chance < u_dryness ? 0.8 : 0.0;
    vec3 straw = u_dry_color.rgb * mix(0.15, 1.0, along) * mix(0.6, 1.0, blade.tone);
    // Those behind are in shade, and what leans over catches the sky.
    float light =
        mix(mix(0.4, 0.9, along * along), 1.0, blade.root.y) * (1.15 - 0.25 * cos(2.0 * angle));
    return light * mix(living, straw, dry);
}

void main()
{
    int index = u_first + gl_InstanceID / u_copies, joint = gl_VertexID / 2;
    Blade blade = blade_at(index);
    vec4 bends = texelFetch(u_bends, ivec2(index % BLADES_ACROSS, index / BLADES_ACROSS), 0);
    float stride = 1.0 / float(u_segments), along = float(joint) * stride;
    vec2 p = vec2(blade.root.x + float(gl_InstanceID % u_copies - u_copies / 2), 1.0) * u_size;
    for (int i = 0; i < joint; i++) {
        float heading = angle_at(blade, bends, (float(i) + 0.5) * stride);
        p += stride * blade.extent * u_size.y * vec2(sin(heading), -cos(heading));
    }
    float angle = angle_at(blade, bends, along);
    float half_width = 0.5 * u_width * u_size.y * width_at(blade, along);
    float aside = float(2 * (gl_VertexID & 1) - 1) * (half_width + MARGIN);
    // The foot is cut level, along the image's edge.
    p += aside * (joint == 0 ? vec2(1.0, 0.0) : vec2(cos(angle), sin(angle)));
    gl_Position = vec4(2.0 * p / u_size - 1.0, 0.0, 1.0);
    place = vec3(aside, half_width, along);
    paint = paint_at(blade, along, angle);
    seeds = blade.stalk ? 0.8 * blade.extent / u_width : 0.0;
}
