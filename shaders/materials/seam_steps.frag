#version 450 core
// Row 0 gets the squared step into each column from the one before it, and row 1 that into each
// row.
#include "filters/kind.glsl"
#include "lib/edge.glsl"

uniform sampler2D u_image;
out vec4 result;

// Steps are summed over short runs, in which grain cancels and a seam does not.
const int RUN = 4, MOST_RUNS = 256;

void main()
{
    ivec2 across = gl_FragCoord.y < 1.0 ? ivec2(1, 0) : ivec2(0, 1), along = across.yx;
    ivec2 size = textureSize(u_image, 0);
    int texels = along.x * size.x + along.y * size.y, runs = clamp(texels / RUN, 1, MOST_RUNS);
    float sum = 0.0;
    for (int run = 0; run < runs; run++) {
        ivec2 at = across * int(gl_FragCoord.x) + along * (run * texels / runs);
        vec4 change = vec4(0.0);
        for (int i = 0; i < RUN; i++, at += along)
            change +=
                to_sum(texel_at(u_image, at, true)) - to_sum(texel_at(u_image, at - across, true));
        sum += dot(change, change);
    }
    result = vec4(sum);
}
