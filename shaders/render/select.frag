#version 450 core
// A depth that later passes get through only where the layer has the material.
#include "render/surface.glsl"

uniform sampler2D u_layer;
uniform uint u_material;

void main()
{
    uint found = unpack_extra(texelFetch(u_layer, ivec2(gl_FragCoord.xy), 0).x);
    gl_FragDepth = found == u_material ? 0.5 : 0.0;
}
