#version 450 core
// The gas where the flow has brought it from, and that way, with the factor by which it
// swells: 0 in a solid. FINE gas has eddies of its own.
#include "pyro/cell.glsl"
#include "pyro/eddies.glsl"

uniform sampler2D u_gas, u_velocity, u_faces;
layout(rgba32f) readonly uniform image2D u_velocity_texels;
uniform vec3 u_air;
uniform float u_dt, u_scale, u_turbulence, u_wisps;
layout(location = 0) out vec4 carried;
layout(location = 1) out vec4 way;

void main()
{
#ifdef FINE
    vec4 flow = grid_sample(u_velocity, u_flow_grid, within_walls(u_flow_grid, middle() * u_scale));
    // Where the air is still, so are they.
    float speed = u_wisps * min(0.3 * u_turbulence * u_flow_grid.y, 0.4 * length(flow.xyz));
    flow.xyz += speed * eddies_at(middle() * u_scale, 3.0, vec3(-2.0, 0.0, 3.0)).xyz;
#else
    vec4 flow = imageLoad(u_velocity_texels, HERE);
#endif
    float swelling = texelFetch(u_faces, texel_of(u_flow_grid, middle() * u_scale), 0).w;
    way = vec4((flow.xyz + flow.w * u_air) * u_dt / u_scale, exp(min(swelling * u_dt, 10.0)));
    way *= float(in_region() && flow.w >= 0.4);
    carried = way.w > 0.0 ? grid_sample(u_gas, u_grid, within_walls(u_grid, middle() - way.xyz))
                          : vec4(0.0);
}
