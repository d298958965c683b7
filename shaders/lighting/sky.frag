#version 450 core
// The panorama as a cube, with enough samples in each texel to miss none of its own.
#include "lib/color.glsl"
#include "lib/cube.glsl"
#include "lighting/panorama.glsl"

uniform sampler2D u_panorama;
uniform vec2 u_size;
uniform vec4 u_ambient_color;
uniform float u_intensity;
out vec4 color;

void main()
{
    ivec2 size = textureSize(u_panorama, 0);
    int taps = clamp(int(ceil(float(max(size.x, 2 * size.y)) / (2.0 * u_size.y))), 1, 128);
    vec3 sum = vec3(0.0);
    for (int y = 0; y < taps; y++) {
        for (int x = 0; x < taps; x++) {
            vec2 texel = floor(gl_FragCoord.xy) + (vec2(x, y) + 0.5) / float(taps);
            vec2 position = panorama_position(unturned(cube_direction(texel / u_size)));
            sum += premultiply(textureLod(u_panorama, position, 0.0)).rgb;
        }
    }
    color = vec4(u_ambient_color.rgb + u_intensity * sum / float(taps * taps), 1.0);
}
