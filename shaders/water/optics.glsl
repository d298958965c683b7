// The surface that light passes through. Lengths are in texels, with x to the right, y down the
// image and z up out of it.
#include "lib/color.glsl"

uniform sampler2D u_input;
uniform vec2 u_size;
uniform float u_strength, u_depth, u_ior;

float height_at(vec2 offset)
{
    return u_strength * (grey(textureLod(u_input, (gl_FragCoord.xy + offset) / u_size, 0.0)) - 0.5);
}

vec3 surface_normal()
{
    return normalize(vec3(height_at(vec2(-1, 0)) - height_at(vec2(1, 0)),
                          height_at(vec2(0, -1)) - height_at(vec2(0, 1)), 2.0));
}

// From the surface to where a ray that has come along `ray` meets the floor.
vec3 way_to_floor(vec3 ray, vec3 normal)
{
    vec3 bent = refract(ray, normal, 1.0 / u_ior);
    return bent * u_depth / max(-bent.z, 0.05);
}
