// A tiling heap of river pebbles under an overcast sky.
#include "lib/noise.glsl"

const int CELLS = 7, LAYERS = 7;

void mainImage(out vec4 color, in vec2 coord)
{
    vec2 uv = coord / iResolution.xy;
    vec3 seen = vec3(0.07, 0.06, 0.05);
    for (int layer = 0; layer < LAYERS; layer++) {
        int cells = CELLS + (LAYERS - layer) / 2;
        vec2 p = uv * float(cells) + 0.37 * float(layer);
        for (int i = 0; i < 9; i++) {
            vec2 cell = floor(p) + vec2(i % 3 - 1, i / 3 - 1);
            uint id = hash_cell(uint(layer), (ivec2(cell) + cells) % cells);
            vec3 place = hash_unit3(id), shape = hash_unit3(hash(id));
            if (place.z > 1.0 - 0.09 * float(layer))
                continue;
            vec2 d = p - cell - 0.3 - 0.4 * place.xy;
            vec2 axis = vec2(cos(6.28 * shape.x), sin(6.28 * shape.x));
            d = vec2(dot(d, axis), dot(d, vec2(-axis.y, axis.x))) / (vec2(0.32, 0.22) + 0.14 * shape.yz);
            float r = length(d) + 0.14 * noise(0.9 * d, id);
            vec3 stone = mix(vec3(0.60, 0.62, 0.63), vec3(0.72, 0.62, 0.50), hash_unit(id * 3u));
            stone *= (0.72 + 0.06 * float(layer)) * (1.0 + 0.1 * fbm(vec3(2.0 * d, 0.5), 3, id));
            seen *= 0.6 + 0.4 * smoothstep(0.9, 1.45, r);
            if (r < 1.0)
                seen = stone * (0.5 + 0.5 * sqrt(1.0 - r * r));
        }
    }
    color = vec4(seen, 1.0);
}
