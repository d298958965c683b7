#version 450 core
#include "fluid/here.glsl"

out float temperature;

void main()
{
    temperature = mean_gas_here().y;
}
