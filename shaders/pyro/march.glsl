// Steps along a texel's ray, through the gas and over empty space. Places are in cells of the flow.
#include "pyro/grid.glsl"
#include "pyro/matter.glsl"
#include "render/view.glsl"

uniform sampler2D u_gas, u_light, u_light_texels;
uniform vec4 u_gas_grid, u_light_grid;
uniform vec3 u_corner;
uniform vec2 u_scales; // of the gas, and of the lighting
uniform float u_cell_size;

struct Ray {
    vec3 start, way, place;
    float gone, end, stride;
    float depth_scale; // the view's depth to a cell along it
    float clear;       // the transmittance so far
};

Ray begin_ray()
{
    vec3 ahead = view_ray(gl_FragCoord.xy);
    Ray ray;
    ray.start = ray.place = (view_point(gl_FragCoord.xy, 0.0) - u_corner) / u_cell_size;
    ray.way = normalize(ahead);
    ray.depth_scale = u_cell_size / length(ahead);
    vec3 slope = 1.0 / mix(ray.way, vec3(1e-9), lessThan(abs(ray.way), vec3(1e-9)));
    vec3 low = (-u_scales.x - ray.start) * slope,
         high = (u_flow_grid.xyz + u_scales.x - ray.start) * slope;
    vec3 entries = min(low, high), exits = max(low, high);
    ray.stride = 0.8 * u_scales.x;
    // Interleaved gradient noise (Jimenez, 2014) turns bands into grain too fine to see.
    float offset = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    ray.gone = max(max(entries.x, entries.y), max(entries.z, u_view_orthographic ? -1e9 : 0.0)) -
               offset * ray.stride;
    ray.end = min(exits.x, min(exits.y, exits.z));
    ray.clear = 1.0;
    return ray;
}

// To the next place that may hold gas; false at the end.
bool advance(inout Ray ray)
{
    float leap = ray.stride * max(floor(u_scales.y / ray.stride), 1.0);
    ray.gone += ray.stride;
    while (ray.gone < ray.end &&
           texelFetch(u_light_texels,
                      texel_of(u_light_grid, (ray.start + ray.gone * ray.way) / u_scales.y), 0)
                   .w == 0.0)
        ray.gone += leap;
    ray.place = ray.start + ray.gone * ray.way;
    return ray.gone < ray.end && ray.clear > 0.002;
}

vec4 gas_at(vec3 place)
{
    return grid_sample(u_gas, u_gas_grid, place / u_scales.x);
}

// Takes the ray through a stride of this gas. Gives how much of the picture that is, and how much
// of the glow that is given off in it reaches the eye.
vec2 pass_through(inout Ray ray, vec4 gas)
{
    float way = ray.stride / u_flow_grid.y, depth = extinction_of(gas) * way,
          stopped = 1.0 - exp(-depth);
    vec2 seen =
        ray.clear * vec2(stopped, way * emission_of(gas) * (depth > 1e-3 ? stopped / depth : 1.0));
    ray.clear *= 1.0 - stopped;
    return seen;
}

// How far toward a light the gas itself is looked at, before the lighting's grid takes over.
float near_reach()
{
    return 1.2 * u_scales.y;
}

float near_depth(vec3 place, vec3 way)
{
    return near_reach() / u_flow_grid.y * extinction_of(gas_at(place + 0.4 * near_reach() * way));
}

// Light that has been scattered many times, as a few fainter lights that reach deeper (Wrenninge,
// Kulla and Lundqvist, "Oz: The Great and Volumetric", 2013).
float light_after(float depth)
{
    return 0.62 * exp(-depth) + 0.26 * exp(-0.35 * depth) + 0.12 * exp(-0.1 * depth);
}
