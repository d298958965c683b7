// For the shaders that only look at a waterfall's particles.
#include "cascades/slots.glsl"

uniform sampler2D u_positions, u_velocities, u_poses, u_natures;
uniform float u_radius;

Drop drop_at(ivec2 texel)
{
    return unpack_drop(texelFetch(u_positions, texel, 0), texelFetch(u_velocities, texel, 0),
                       texelFetch(u_poses, texel, 0), texelFetch(u_natures, texel, 0));
}

// Half the width of its quad. Puffs swell as they thin.
float radius_of(Drop drop)
{
    float share = drop.age / max(drop.lifetime, 1e-6);
    float swelling = drop.kind == MIST    ? 2.0 + 10.0 * sqrt(share)
                     : drop.kind == SPRAY ? 1.5 + 4.0 * share
                                          : 1.0;
    return u_radius * swelling * mix(0.6, 1.4, trait(drop, 0u));
}
