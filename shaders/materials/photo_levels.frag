#version 450 core
// Stretches the range to fill all but a margin at either end, into which the outliers are eased.

uniform sampler2D u_bumps;
uniform vec2 u_range;
uniform bool u_invert;
out vec4 result;

const float MARGIN = 0.08;
// A narrower range is rounding error, so a plain photo stays flat.
const float NARROWEST = 1e-3;

void main()
{
    float bump = texelFetch(u_bumps, ivec2(gl_FragCoord.xy), 0).r - 0.5 * (u_range.x + u_range.y);
    float height = bump * (1.0 - 2.0 * MARGIN) / max(u_range.y - u_range.x, NARROWEST);
    float inner = clamp(height, MARGIN - 0.5, 0.5 - MARGIN), beyond = height - inner;
    height = inner + beyond * MARGIN / (MARGIN + abs(beyond));
    result = vec4(0.5 + (u_invert ? -height : height));
}
