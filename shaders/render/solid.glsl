// For an overlay's fragment shader: what is solid behind it, so that it can fade toward that.
#include "render/surface.glsl"

uniform sampler2D u_surface_layer;

// As view_depth gives it, or 1e30 where there is nothing.
float solid_depth()
{
    vec4 bits = texelFetch(u_surface_layer, ivec2(gl_FragCoord.xy), 0);
    return unpack_extra(bits.x) != 0u ? bits.w : 1e30;
}
