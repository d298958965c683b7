// For an overlay's fragment shader: what is solid behind it, so that it can fade toward that.
#include "render/masks.glsl"

uniform sampler2D u_surface_layer;

// As view_depth gives it, or 1e30 where there is nothing.
float solid_depth()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    return masks_at(texel).x != 0 ? texelFetch(u_surface_layer, texel, 0).w : 1e30;
}
