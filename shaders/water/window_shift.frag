#version 450 core
// Moves the window by the last part of a texel. Catmull-Rom keeps ripples as strong between texels
// as on them, where linear filtering would make them flicker.

uniform sampler2D u_sum;
uniform vec2 u_fraction;
out float height;

vec4 weights(float t)
{
    return 0.5 * vec4(t * (t * (2.0 - t) - 1.0), t * t * (3.0 * t - 5.0) + 2.0,
                      t * (t * (4.0 - 3.0 * t) + 1.0), t * t * (t - 1.0));
}

void main()
{
    vec4 across = weights(u_fraction.x), down = weights(u_fraction.y);
    height = 0.0;
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4; x++)
            height +=
                across[x] * down[y] * texelFetch(u_sum, ivec2(gl_FragCoord.xy) + ivec2(x, y), 0).r;
}
