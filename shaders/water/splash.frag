#version 450 core
// A Gaussian's Laplacian, taken twice. It sums to zero and has few wavelengths, so it spreads as
// clean rings and leaves no swell behind.
#include "water/cells.glsl"

uniform vec4 u_splash; // x, y, radius, depth
uniform bool u_bare;   // just the Gaussian
out vec4 change;

void main()
{
    vec4 across = centres() - u_splash.x;
    float down = gl_FragCoord.y - u_splash.y;
    vec4 u = (across * across + down * down) / (2.0 * u_splash.z * u_splash.z);
    change = -u_splash.w * (u_bare ? vec4(1.0) : 1.0 - 2.0 * u + 0.5 * u * u) * exp(-u);
}
