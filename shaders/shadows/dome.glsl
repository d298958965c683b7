// Gathers one group of the lights of core/shadows/dome.h.

const int DOME_GROUP = 8;

uniform sampler2DArray u_dome_maps;
uniform int u_dome_side;
uniform ivec2 u_dome_layers; // the group's first, and the last that there is
uniform bool u_dome_sky_only;
uniform vec4 u_dome_views[3 * DOME_GROUP]; // rows that give a map's x, y and depth, from 0 to 1
uniform vec4 u_dome_lights[DOME_GROUP];    // the way to each, or zero; and how far to lift a point

// The lights that a point sees, and their directions, weighted by the cosine; and the weights of
// all the lights that it faces.
struct Gathered {
    vec4 seen;
    float faced;
};

void add_light(inout Gathered sums, vec3 position, vec3 normal, vec3 face, int i)
{
    float side = float(u_dome_side);
    vec3 light = u_dome_lights[i].xyz;
    float weight = dot(light, face) > 0.0 ? max(dot(light, normal), 0.0) : 0.0;
    vec4 lifted = vec4(position + face * u_dome_lights[i].w, 1.0);
    vec2 at = vec2(dot(u_dome_views[3 * i], lifted), dot(u_dome_views[3 * i + 1], lifted));
    int layer = min(u_dome_layers.x + i, u_dome_layers.y);
    float depth = texelFetch(u_dome_maps, ivec3(clamp(at * side, 0.0, side - 1.0), layer), 0).r;
    bool open = min(dot(u_dome_views[3 * i + 2], lifted), 1.0) <= depth &&
                !(u_dome_sky_only && light.y < 0.0);
    sums.faced += weight;
    sums.seen += vec4(light, 1.0) * (open ? weight : 0.0);
}

// Written out, since llvmpipe would keep a loop, and then fetch each uniform once for every lane.
#define TWO_LIGHTS(i) \
    add_light(sums, position, normal, face, i), add_light(sums, position, normal, face, i + 1)

Gathered gather_lights(vec3 position, vec3 normal, vec3 face)
{
    Gathered sums = Gathered(vec4(0.0), 0.0);
    TWO_LIGHTS(0), TWO_LIGHTS(2), TWO_LIGHTS(4), TWO_LIGHTS(6);
    return sums;
}
