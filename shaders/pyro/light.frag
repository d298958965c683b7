#version 450 core
// What reaches a cell: the optical depth to the light, the share of the sky that it sees, and the
// glow from around it. The last number says whether a ray must look closely here.
#include "pyro/shade.glsl"

uniform vec3 u_toward;
out vec4 result;

const int WAYS = 12, STEPS = 4;

void main()
{
    bool needed = is_near_gas();
    float sky = 0.0, whole = 0.0, glow = 0.0;
    for (int i = 0; needed && i < WAYS; i++) {
        float up = 1.0 - (2.0 * float(i) + 1.0) / float(WAYS), turn = 2.39996 * float(i);
        vec3 way = vec3(sqrt(1.0 - up * up) * vec2(cos(turn), sin(turn)), up).xzy;
        float clear = 1.0, gone = 0.5, stride = 1.3;
        for (int k = 0; k < STEPS; k++, gone += stride, stride *= 1.9) {
            vec2 medium = stride * cell_length() *
                          grid_sample(u_medium, u_grid, middle() + (gone + 0.5 * stride) * way).xy;
            // Scattered light gets farther than a straight ray does.
            float depth = 0.45 * medium.x + 1e-4;
            glow += clear * medium.y * (1.0 - exp(-depth)) / depth;
            clear *= exp(-depth);
        }
        sky += clear * (1.0 + 0.7 * up);
        whole += 1.0 + 0.7 * up;
    }
    result = vec4(depth_toward(u_toward, needed), needed ? sky / whole : 1.0, glow / float(WAYS),
                  needed);
}
