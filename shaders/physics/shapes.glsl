// How a ball at p meets a shape, in the shape's own frame, where `half_extent` is its size. Each
// gives the unit vector out of the shape, and in w how far the ball has to go along it to be clear,
// which is negative if it is.
#include "lib/color.glsl"
#include "lib/direction.glsl"
#include "lib/volume.glsl"

vec4 meet_plane(vec3 p, float radius)
{
    return vec4(UP, radius - p.y);
}

vec4 meet_box(vec3 p, float radius, vec3 half_extent)
{
    vec3 beyond = abs(p) - half_extent, outside = max(beyond, 0.0);
    float nearest = max(beyond.x, max(beyond.y, beyond.z));
    vec3 face = beyond.y == nearest ? UP : beyond.x == nearest ? UP.yxz : UP.xzy;
    vec3 side = mix(vec3(1.0), vec3(-1.0), lessThan(p, vec3(0.0)));
    return vec4(side * direction_or(outside, face), radius - length(outside) - min(nearest, 0.0));
}

// A box in the plane through the axis.
vec4 meet_cylinder(vec3 p, float radius, vec3 half_extent)
{
    vec4 section = meet_box(vec3(length(p.xz), p.y, 0.0), radius, vec3(half_extent.xy, 1e18));
    return vec4(direction_or(vec3(p.x, 0.0, p.z), UP.yxz) * section.x + UP * section.y, section.w);
}

// Where the line along the gradient leaves the ellipsoid, grown by the radius.
vec4 meet_ellipsoid(vec3 p, float radius, vec3 half_extent)
{
    vec3 scale = 1.0 / (half_extent + radius), q = p * scale;
    vec3 normal = direction_or(q * scale, UP), d = normal * scale;
    float a = dot(d, d), b = dot(q, d), c = dot(q, q) - 1.0;
    return vec4(normal, -c / (b + sqrt(max(b * b - a * c, 0.0))));
}

// This and the next take the surface to be flat nearby, so one move may not be enough.
vec4 meet_height_map(vec3 p, float radius, vec3 half_extent, sampler2D heights)
{
    vec3 extent = 2.0 * half_extent;
    vec2 uv = p.xz / extent.xz + 0.5, texel = 1.0 / vec2(textureSize(heights, 0));
    float here = grey(textureLod(heights, uv, 0.0));
    vec2 ahead = vec2(grey(textureLod(heights, uv + vec2(0.25 * texel.x, 0.0), 0.0)),
                      grey(textureLod(heights, uv + vec2(0.0, 0.25 * texel.y), 0.0)));
    vec2 behind = vec2(grey(textureLod(heights, uv - vec2(0.25 * texel.x, 0.0), 0.0)),
                       grey(textureLod(heights, uv - vec2(0.0, 0.25 * texel.y), 0.0)));
    vec2 slope = (ahead - behind) * extent.y / (0.5 * texel * extent.xz);
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    return vec4(normal, radius + (here * extent.y - p.y) * normal.y);
}

// A solid that reaches the faces of the volume's box ends there.
vec4 meet_volume(vec3 p, float radius, sampler3D volume, Grid grid)
{
    vec3 gradient = volume_gradient(volume, grid, p);
    // Less a trace, so that a level stretch of 0 is clear.
    float depth = (volume_value(volume, grid, p) - 1e-20) / max(length(gradient), 1e-30);
    float farthest = 4.0 * length(grid.spacing); // where the density is nearly level
    vec4 solid = vec4(direction_or(-gradient, UP), radius + min(depth, farthest));
    vec4 box = meet_box(p - 0.5 * (grid.low + grid.high), radius, 0.5 * (grid.high - grid.low));
    return box.w < solid.w ? box : solid;
}
