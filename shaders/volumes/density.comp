#version 450 core
// What the user's density function has at hand. Their code follows.
#include "lib/stone.glsl"
#include "volumes/fill.glsl"

uniform uint iSeed;
uniform float iTime;
uniform int iFrame;

float density(vec3 p);

float fill_value(vec3 p)
{
    return density(p);
}
