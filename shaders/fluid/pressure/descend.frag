#version 450 core
// Relaxes from zero, and poses what is left over to the next coarser grid. Only red cells have any.
#include "fluid/pressure/relax.glsl"

out vec4 coarse;

float correction(ivec2 offset)
{
    return 0.0;
}

void main()
{
    coarse = pose(from_blacks(ivec2(0)) + from_blacks(X + Y), faces_around(padded_fragment()));
}
