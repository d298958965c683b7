// Feeling for the rock in a density. Beyond the density's box all is open.
#include "lib/direction.glsl"
#include "lib/hash.glsl"
#include "lib/volume.glsl"

uniform sampler3D u_rock;
uniform Grid u_rock_grid;

const float OUT_OF_REACH = 1e3;

struct Ground {
    vec3 normal;
    float height; // above the surface; an estimate that is good only near it
};

// Within the cube from -1 to 1.
vec3 random_offset(uint key)
{
    return 2.0 * hash_unit3(key) - 1.0;
}

bool is_solid(vec3 p)
{
    return grid_contains(u_rock_grid, p) && volume_value(u_rock, u_rock_grid, p) > 0.0;
}

Ground ground_at(vec3 p)
{
    vec3 gradient = volume_gradient(u_rock, u_rock_grid, p);
    float height = -volume_value(u_rock, u_rock_grid, p) / max(length(gradient), 1e-10);
    return Ground(direction_or(-gradient, UP), grid_contains(u_rock_grid, p)
                                                   ? clamp(height, -OUT_OF_REACH, OUT_OF_REACH)
                                                   : OUT_OF_REACH);
}

// The level unit vector of a camera's azimuth, in degrees.
vec3 bearing(float azimuth)
{
    return vec3(sin(radians(azimuth)), 0.0, cos(radians(azimuth)));
}

// Comes in level from the side `outward`, at `share` of the box's height, and stops just short of
// the rock. False if there is none on the way.
bool land(vec3 outward, float share, out vec3 p)
{
    const int strides = 192, halvings = 6;
    vec3 extent = u_rock_grid.high - u_rock_grid.low;
    vec3 stride = -outward * length(extent.xz) / float(strides);
    p = u_rock_grid.low + extent * vec3(0.5, share, 0.5) - stride * (0.5 * float(strides) + 1.0);
    int hits = 0;
    for (int i = 0; i < strides + halvings && hits < halvings; i++) {
        bool hit = is_solid(p + stride);
        p += hit ? vec3(0.0) : stride;
        hits += int(hit || hits > 0);
        stride *= hits > 0 ? 0.5 : 1.0;
    }
    return hits > 0 && grid_contains(u_rock_grid, p);
}
