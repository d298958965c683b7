#version 450 core
// Two triangles for each puff.
#include "fluid/puffs.glsl"

out vec2 v_within, v_surface; // from the puff's middle, in radii; the latter turns as it rolls
flat out vec4 v_gas;          // its density, in the channel of its size; then its temperature
flat out uint v_seed;

void main()
{
    const vec2 CORNERS[6] = {{-1, -1}, {1, -1}, {-1, 1}, {-1, 1}, {1, -1}, {1, 1}};
    int index = gl_VertexID / 6, row = textureSize(u_puffs, 0).x;
    vec4 body = texelFetch(u_puffs, ivec3(index % row, index / row, 0), 0);
    vec4 load = texelFetch(u_puffs, ivec3(index % row, index / row, 1), 0);
    v_seed = seed_of_puff(index);
    vec3 random = hash_unit3(v_seed);

    // A puff that pokes out of the smoke shrinks back into it, and one at the image's edge fades.
    vec2 reach = reach_of_puff(index, body) * mix(0.35, 1.0, load.z);
    vec2 room = min(body.xy, 1.0 - body.xy) / reach;
    float density = load.x * (0.7 + 0.5 * random.y) *
                    smoothstep(0.0, 0.3, min(body.w, 1.5 * (1.0 - body.w))) *
                    smoothstep(0.9, 1.6, min(room.x, room.y));

    float turn = 3.0 * (random.z - 0.5) * body.w;
    v_within = CORNERS[gl_VertexID % 6];
    v_surface = mat2(cos(turn), sin(turn), -sin(turn), cos(turn)) * v_within;
    v_gas = vec4(density * vec3(equal(ivec3(size_of_puff(index)), ivec3(0, 1, 2))), load.y);
    vec2 corner = body.xy + (density > 1e-3 ? reach : vec2(0.0)) * v_within;
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}
