#version 450 core
// Two triangles for each puff.
#include "fluid/puffs.glsl"

uniform float u_billow_radius;
out vec2 v_within, v_surface; // from the puff's middle, in radii; the latter turns as it rolls
flat out vec4 v_gas;          // its density, in the channel of its size; then its temperature
flat out uint v_seed;

// Nearer to the least density on a ring than to the mean.
float smoke_around(vec2 middle, vec2 reach, float first_angle)
{
    float roots = 0.0;
    for (int i = 0; i < 5; i++) {
        float angle = first_angle + 1.2566 * float(i);
        roots += 0.2 * sqrt(mean_gas(middle + reach * vec2(cos(angle), sin(angle))).z);
    }
    return roots * roots;
}

void main()
{
    const vec2 CORNERS[6] = {{-1, -1}, {1, -1}, {-1, 1}, {-1, 1}, {1, -1}, {1, 1}};
    int index = gl_VertexID / 6, size = size_of_puff(index), row = textureSize(u_puffs, 0).x;
    vec4 puff = texelFetch(u_puffs, ivec2(index % row, index / row), 0);
    v_seed = hash(~uint(index));
    vec3 random = hash_unit3(v_seed), gas = mean_gas(puff.xy);
    float age = fract(age_of_puff(index));
    float radius = u_billow_radius * exp2(-float(size)) * (0.8 + 0.6 * random.x) *
                   exp(clamp(0.3 * puff.z, -0.5, 0.4)) * (0.8 + 0.4 * age);
    vec2 reach = radius * max(u_size.x, u_size.y) / u_size;

    // A puff that pokes out of the smoke shrinks back into it, and one at the image's edge fades.
    float around = smoke_around(puff.xy, 0.6 * reach, float(index));
    reach *= mix(0.3, 1.0, smoothstep(0.0, 0.8, around / (gas.z + 0.03)));
    vec2 room = min(puff.xy, 1.0 - puff.xy) / reach;
    float density = min(mix(around, gas.z, 0.5), 2.0 * gas.z) * (0.7 + 0.5 * random.y) *
                    smoothstep(0.0, 0.25, age) * (1.0 - smoothstep(0.75, 1.0, age)) *
                    smoothstep(0.8, 1.6, min(room.x, room.y));

    float turn = 4.0 * (random.z - 0.5) * age;
    v_within = CORNERS[gl_VertexID % 6];
    v_surface = mat2(cos(turn), sin(turn), -sin(turn), cos(turn)) * v_within;
    v_gas = vec4(density * vec3(equal(ivec3(size), ivec3(0, 1, 2))), gas.y);
    vec2 corner = puff.xy + (density > 1e-3 ? reach : vec2(0.0)) * v_within;
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}
