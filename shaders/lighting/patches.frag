#version 450 core
// Gathers a panorama into a coarser grid of lights, each at its patch's centre of brightness, so
// that a small sun keeps both its energy and its direction.
#include "lib/color.glsl"
#include "lighting/panorama.glsl"

uniform sampler2D u_panorama;
uniform vec2 u_grid;
layout(location = 0) out vec4 energy; // light times solid angle, and the solid angle
layout(location = 1) out vec4 direction;

void main()
{
    vec2 size = vec2(textureSize(u_panorama, 0)), cell = floor(gl_FragCoord.xy);
    vec2 low = cell * size / u_grid, high = (cell + 1.0) * size / u_grid;
    vec3 centre = vec3(0.0);
    energy = vec4(0.0);
    for (float y = floor(low.y); y < high.y; y++) {
        vec4 row = vec4(0.0);
        vec3 row_centre = vec3(0.0);
        for (float x = floor(low.x); x < high.x; x++) {
            vec2 from = max(vec2(x, y), low) / size, to = min(vec2(x, y) + 1.0, high) / size;
            vec2 middle = 0.5 * (from + to), span = to - from;
            // The sine of this by its series, since a device's own is poor at such small angles.
            float tall = 0.5 * PI * span.y;
            float angle = 4.0 * PI * span.x * sin(PI * middle.y) * tall * (1.0 - tall * tall / 6.0);
            // A texel's parts add up to the texel; only a coarser panorama is interpolated.
            vec2 place = mix((vec2(x, y) + 0.5) / size, middle, lessThan(size, u_grid));
            vec3 light = max(premultiply(textureLod(u_panorama, place, 0.0)).rgb, 0.0);
            row += angle * vec4(light, 1.0);
            row_centre += angle * (grey(light) + 1e-6) * panorama_direction(middle);
        }
        energy += row;
        centre += row_centre;
    }
    direction = vec4(normalize(centre / energy.a), 0.0);
}
