#version 450 core
// How far the gas reaches along every other row of cells, stored as the region is.
#include "pyro/region.glsl"

uniform sampler2D u_gas;
out vec2 result;

void main()
{
    vec3 place = vec3(0.0, min(2.0 * floor(gl_FragCoord.yx), u_flow_grid.yz - 1.0));
    vec4 rectangle = region_between(place.y, place.y + 1.0);
    result = vec2(0.0);
    for (place.x = rectangle.x; place.x < rectangle.z; place.x += 2.0)
        if (dot(texelFetch(u_gas, texel_of(u_flow_grid, place), 0), vec4(1.0, 0.1, 0.0, 1.0)) >
            0.002)
            result = max(result, vec2(u_flow_grid.x - place.x, place.x + 2.0));
}
