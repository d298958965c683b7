#version 450 core
// Every texel trades material with the two that are a fixed jump away, where the way between is too
// steep. Giver and taker work out the same amount. With WATCH, any large urge to move is flagged.
#include "surfaces/granular.glsl"
#include "surfaces/granular_tiles.glsl"

#ifdef WATCH
layout(std430) writeonly buffer u_unrest
{
    uint unrest[];
};
#endif

uniform sampler2D u_surface, u_ground;
uniform ivec2 u_jump;
uniform bool u_wrap;
uniform float u_slope;  // the fall in height over a texel that the material can stand
uniform float u_share;  // of any further fall, the part that moves
uniform float u_notice; // a greater urge than this is unrest
out float surface;

// No jump is longer than the image.
ivec2 wrapped(ivec2 at)
{
    return at + u_size * (ivec2(lessThan(at, ivec2(0))) - ivec2(greaterThanEqual(at, u_size)));
}

// What goes from `at` to the texel that is `side` jumps away; negative if it comes from there.
// `urge` is how much could move, in either direction.
float flow(ivec2 at, float here, int side, out float urge)
{
    ivec2 beyond = at + side * u_jump, other = wrapped(beyond);
    float there = texelFetch(u_surface, other, 0).r;
    there = (u_wrap || other == beyond) && awake(other >> u_tile_shift) ? there : here;
    bool giving = here > there;
    ivec2 from = giving ? at : other;
    float high = max(here, there), way = float(giving ? side : -side);
    precise float amount = u_share * (abs(here - there) - u_slope * length(vec2(u_jump)));

    // Only what could slide there moves: it stays above the ground under it, and above a slope of
    // repose that rises back from the ground anywhere on the way.
    float strides = float(max(abs(u_jump.x), abs(u_jump.y))), stride = 0.0, depth = 0.0;
    do {
        precise vec2 gone = roundEven(way * stride / strides * vec2(u_jump));
        float ground = texelFetch(u_ground, wrapped(from + ivec2(gone)), 0).r;
        precise float above = high - ground - u_slope * length(gone);
        depth = stride == 0.0 ? above : depth;
        amount = min(amount, above);
    } while (++stride < strides && amount > 0.0);
    urge = amount;
    // Half is kept for the other side, but a film goes forward whole, to leave the ground bare.
    amount = min(amount, depth > 0.5 * u_slope ? 0.5 * depth : way > 0.0 ? depth : 0.0);
    return whole_grains(max(amount, 0.0)) * (giving ? 1.0 : -1.0);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    float here = texelFetch(u_surface, at, 0).r;
    vec2 urge;
    surface = here - flow(at, here, 1, urge.x) - flow(at, here, -1, urge.y);
#ifdef WATCH
    if (urge.x > u_notice)
        unrest[(at.y >> u_tile_shift.y) * TILES + (at.x >> u_tile_shift.x)] = 1u;
#endif
}
