#version 450 core
// What Shadertoy provides, but for what core/glsl/shadertoy.c declares only if it is needed. The
// user's code follows, and then a main() that calls it.

uniform vec3 iResolution;
uniform float iTime, iTimeDelta, iFrameRate;
uniform int iFrame;
uniform uint iSeed;
uniform vec3 iChannelResolution[4];
#define HW_PERFORMANCE 1

#ifndef CHANNEL0
#define CHANNEL0 sampler2D
#define CHANNEL1 sampler2D
#define CHANNEL2 sampler2D
#define CHANNEL3 sampler2D
#endif
uniform CHANNEL0 iChannel0;
uniform CHANNEL1 iChannel1;
uniform CHANNEL2 iChannel2;
uniform CHANNEL3 iChannel3;

// In place of texture(), where a channel has mips only because other calls ask for them.
vec4 proctex_texture(sampler2D channel, vec2 at)
{
    return textureLod(channel, at, 0.0);
}

vec4 proctex_texture(samplerCube channel, vec3 way)
{
    return textureLod(channel, way, 0.0);
}

vec4 proctex_texture(sampler2D channel, vec2 at, float bias)
{
    return texture(channel, at, bias);
}

vec4 proctex_texture(samplerCube channel, vec3 way, float bias)
{
    return texture(channel, way, bias);
}

out vec4 proctex_color;
