#version 450 core
// Sums the lights that a point sees, and their directions, weighted by the cosine; and beside that
// the weights of all the lights that it faces.
#include "atlas/ray_query.glsl"

const int LIGHTS = 8;

uniform sampler2DArray u_maps;
uniform int u_side;
uniform bool u_sky;               // no light comes from below the horizon
uniform float u_ground;           // below it all is solid
uniform vec4 u_views[3 * LIGHTS]; // as in depth.vert
uniform vec4 u_lights[LIGHTS];    // the way to each, or zero; and how far to lift a point for it
layout(location = 0) out vec4 seen;
layout(location = 1) out vec4 faced;

void add_light(Point point, int i)
{
    float side = float(u_side);
    vec3 light = u_lights[i].xyz;
    float weight = dot(light, point.face) > 0.0 ? max(dot(light, point.normal), 0.0) : 0.0;
    vec4 lifted = vec4(point.origin + point.face * u_lights[i].w, 1.0);
    vec2 at = vec2(dot(u_views[3 * i], lifted), dot(u_views[3 * i + 1], lifted));
    float depth = texelFetch(u_maps, ivec3(clamp(at * side, 0.0, side - 1.0), i), 0).r;
    bool open = dot(u_views[3 * i + 2], lifted) <= depth && !(u_sky && light.y < 0.0);
    faced += weight;
    seen += vec4(light, 1.0) * (open && point.origin.y >= u_ground ? weight : 0.0);
}

// Written out, since llvmpipe would keep a loop, and then fetch each uniform once for every lane.
#define FOUR_LIGHTS(i) \
    add_light(point, i), add_light(point, i + 1), add_light(point, i + 2), add_light(point, i + 3)

void main()
{
    Point point = fragment_point();
    seen = faced = vec4(0.0);
    FOUR_LIGHTS(0), FOUR_LIGHTS(4);
}
