// Reads a volume at a position in the world. Declare `uniform sampler3D u_NAME;` and
// `uniform Grid u_NAME_grid;`, and bind both with PT_VOLUME of core/graph/volume.h.

struct Grid {
    vec3 low, high; // the box, on whose faces the outer samples lie
    vec3 spacing;
    ivec3 samples, apron;
};

bool grid_contains(Grid grid, vec3 p)
{
    return all(greaterThanEqual(p, grid.low)) && all(lessThanEqual(p, grid.high));
}

// Where a sample lies. Those on the box's faces lie exactly there.
vec3 grid_position(Grid grid, ivec3 index)
{
    ivec3 last = grid.samples - 1;
    precise vec3 from_low = grid.low + vec3(index) * grid.spacing;
    precise vec3 from_high = grid.high + vec3(index - last) * grid.spacing;
    return mix(from_low, from_high, greaterThan(2 * index, last));
}

// Interpolated. Beyond the box it is the value at the nearest face: see grid_contains.
float volume_value(sampler3D volume, Grid grid, vec3 p)
{
    vec3 texel = (p - grid.low) / grid.spacing + vec3(grid.apron) + 0.5;
    return textureLod(volume, texel / vec3(grid.samples + 2 * grid.apron), 0.0).r;
}

// The change in value per unit of length. Of a density, it points into the solid.
vec3 volume_gradient(sampler3D volume, Grid grid, vec3 p)
{
    vec3 beyond = vec3(grid.apron) * grid.spacing;
    p = clamp(p, grid.low, grid.high);
    vec3 low = max(p - grid.spacing, grid.low - beyond);
    vec3 high = min(p + grid.spacing, grid.high + beyond);
    return vec3(volume_value(volume, grid, vec3(high.x, p.yz)) -
                    volume_value(volume, grid, vec3(low.x, p.yz)),
                volume_value(volume, grid, vec3(p.x, high.y, p.z)) -
                    volume_value(volume, grid, vec3(p.x, low.y, p.z)),
                volume_value(volume, grid, vec3(p.xy, high.z)) -
                    volume_value(volume, grid, vec3(p.xy, low.z))) /
           (high - low);
}

// The unit vector out of the solid, or up where the density is level.
vec3 volume_normal(sampler3D volume, Grid grid, vec3 p)
{
    vec3 gradient = volume_gradient(volume, grid, p);
    float largest = max(abs(gradient.x), max(abs(gradient.y), abs(gradient.z)));
    return largest > 0.0 ? -normalize(gradient / largest) : vec3(0.0, 1.0, 0.0);
}
