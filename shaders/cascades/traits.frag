#version 450 core
// The particles of one kind, as graph/particles.h has their traits.
#include "cascades/read.glsl"

uniform int u_kind;
out vec4 traits;

void main()
{
    Drop drop = drop_at(ivec2(gl_FragCoord.xy));
    float share = drop.lifetime > 0.0 ? drop.age / drop.lifetime : 0.0;
    traits = drop.kind == u_kind ? vec4(radius_of(drop), share, trait(drop, 2u), 1.0) : vec4(0.0);
}
