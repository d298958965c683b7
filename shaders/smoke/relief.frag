#version 450 core
// The smoke's own density gives the lumps, and its blur the round body that they sit on.
#include "lib/color.glsl"

uniform sampler2D u_density, u_broad;
uniform float u_depth;
out float height;

// A logarithm, so that lumps stand out as far in thin smoke as in thick.
float bulge(float density)
{
    return log(1.0 + max(density, 0.0) / 0.07);
}

void main()
{
    float own = grey(texelFetch(u_density, ivec2(gl_FragCoord.xy), 0));
    float broad = grey(texelFetch(u_broad, ivec2(gl_FragCoord.xy), 0));
    height = u_depth * (0.055 * bulge(own) + 0.055 * bulge(broad));
}
