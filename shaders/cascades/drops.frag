#version 450 core
// The tiling texture of falling water: a normal and a coverage of 256 drops, which wiggle.
#include "lib/hash.glsl"

uniform vec2 u_size;
uniform uint u_seed;
uniform float u_turns; // the drops are back after every whole one
out vec4 result;

const int SIDE = 16;

void main()
{
    vec2 p = gl_FragCoord.xy / u_size * float(SIDE), slope = vec2(0.0);
    float cover = 0.0;
    for (int i = 0; i < 9; i++) {
        ivec2 cell = ivec2(p) + ivec2(i % 3, i / 3) - 1;
        uint key = hash_cell(u_seed, (cell + SIDE) % SIDE);
        vec3 place = hash_unit3(key), beat = hash_unit3(hash(key));
        vec2 wiggle = sin(6.2831853 * (beat.xy + u_turns * vec2(2.0 + floor(2.0 * beat.z), 1.0)));
        float radius = mix(0.14, 0.44, place.z * place.z);
        vec2 way = (p - vec2(cell) - place.xy - 0.18 * wiggle) / radius;
        way *= 1.0 + vec2(0.2, -0.2) * wiggle.x;
        float inside = 1.0 - smoothstep(0.7, 1.1, length(way));
        slope = mix(slope, 0.85 * way, inside);
        cover = max(cover, inside);
    }
    vec3 normal = normalize(vec3(slope.x, -slope.y, sqrt(max(1.0 - dot(slope, slope), 0.05))));
    result = vec4(0.5 + 0.5 * normal, cover);
}
