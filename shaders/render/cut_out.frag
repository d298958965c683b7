#version 450 core
// The depth of a mesh whose alpha lets light through.
#include "render/base_color.glsl"

void main()
{
    if (base_color().a < u_alpha_cutoff)
        discard;
}
