// The cell of a fragment that layer.vert has drawn.
#include "pyro/grid.glsl"

uniform vec4 u_grid;
flat in vec4 own_rectangle, neighbours;
flat in vec3 origin;

const float AIR = 0.0, FLUID = 1.0, SOLID = -1.0;

#define HERE ivec2(gl_FragCoord.xy)
#define LEFT (HERE - ivec2(1, 0))
#define RIGHT (HERE + ivec2(1, 0))
#define BELOW (HERE + ivec2(neighbours.xy))
#define ABOVE (HERE + ivec2(neighbours.zw))
#define BEHIND (HERE - ivec2(0, 1))
#define AHEAD (HERE + ivec2(0, 1))

vec3 middle()
{
    return origin + vec3(gl_FragCoord.x, 0.0, gl_FragCoord.y);
}

bool in_region()
{
    vec2 place = middle().xz;
    return all(greaterThan(vec4(place, own_rectangle.zw), vec4(own_rectangle.xy, place)));
}

// Without the colliders.
float plain_kind()
{
    vec3 walled = vec3(lessThan(middle(), vec3(0.0))) * u_sides.xyx +
                  vec3(greaterThan(middle(), u_grid.xyz)) * u_sides.xzx;
    return in_region() ? FLUID : walled != vec3(0.0) ? SOLID : AIR;
}
