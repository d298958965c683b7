#version 450 core
// What Shadertoy provides. The user's code follows.

uniform vec3 iResolution;
uniform float iTime, iTimeDelta, iFrameRate;
uniform int iFrame;
uniform uint iSeed;
uniform sampler2D iChannel0, iChannel1, iChannel2, iChannel3;
uniform vec3 iChannelResolution[4];
const vec4 iMouse = vec4(0.0), iDate = vec4(0.0);
const float iChannelTime[4] = float[](0.0, 0.0, 0.0, 0.0);
#define HW_PERFORMANCE 1

out vec4 proctex_color;

void mainImage(out vec4 color, in vec2 coord);

void main()
{
    mainImage(proctex_color, gl_FragCoord.xy);
}
