#version 450 core
#include "fluid/common.glsl"

out float temperature;

void main()
{
    temperature = mean_gas(gl_FragCoord.xy / u_size).y;
}
