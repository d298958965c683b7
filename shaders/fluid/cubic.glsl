// Catmull-Rom interpolation, held within its four nearest values so that it makes no new extremes.
// Bilinear interpolation would blur what is carried a little more in every step. It is written as
// that, less a correction for the curvature along each axis; without the four corners, which weigh
// at most 1/256 each, it needs twelve fetches.

vec4 cubic_texel(ivec2 at);

// Texel centres lie at whole numbers. `bend` gets the Laplacian there, per texel squared.
vec4 cubic(vec2 at, out vec4 bend)
{
    ivec2 cell = ivec2(floor(at));
    vec2 t = at - floor(at);
    vec4 a = cubic_texel(cell), b = cubic_texel(cell + ivec2(1, 0));
    vec4 c = cubic_texel(cell + ivec2(0, 1)), d = cubic_texel(cell + ivec2(1, 1));
    vec4 left = mix(a, c, t.y), right = mix(b, d, t.y), top = mix(a, b, t.x),
         bottom = mix(c, d, t.x);
    vec4 far_left = mix(cubic_texel(cell + ivec2(-1, 0)), cubic_texel(cell + ivec2(-1, 1)), t.y);
    vec4 far_right = mix(cubic_texel(cell + ivec2(2, 0)), cubic_texel(cell + ivec2(2, 1)), t.y);
    vec4 far_top = mix(cubic_texel(cell + ivec2(0, -1)), cubic_texel(cell + ivec2(1, -1)), t.x);
    vec4 far_bottom = mix(cubic_texel(cell + ivec2(0, 2)), cubic_texel(cell + ivec2(1, 2)), t.x);
    vec4 across = mix(far_left - 2.0 * left + right, left - 2.0 * right + far_right, t.x);
    vec4 down = mix(far_top - 2.0 * top + bottom, top - 2.0 * bottom + far_bottom, t.y);
    vec2 sag = 0.5 * t * (1.0 - t);
    bend = across + down;
    return clamp(mix(left, right, t.x) - sag.x * across - sag.y * down, min(min(a, b), min(c, d)),
                 max(max(a, b), max(c, d)));
}
