// Grids as core/nodes/pyro/pyro.h lays them out. A grid is its cells along X, Y and Z, and the
// tiles in a row of its texture. Places are in its own cells.

uniform vec4 u_flow_grid;
uniform vec3 u_sides; // 1 if solid: the walls, the ground, the ceiling

const float SLAB = 4.0; // layers that share a rectangle of the region

// Of cell 0, 0 of a layer, in texels.
vec2 tile_of(vec4 grid, float layer)
{
    float row = floor((layer + 1.5) / grid.w);
    return vec2(layer + 1.0 - row * grid.w, row) * (grid.xz + 2.0) + 1.0;
}

ivec2 texel_of(vec4 grid, vec3 place)
{
    place = floor(clamp(place, vec3(-1.0), grid.xyz));
    return ivec2(tile_of(grid, place.y) + place.xz);
}

vec4 grid_sample(sampler2D cells, vec4 grid, vec3 place)
{
    place = clamp(place, vec3(-0.5), grid.xyz + 0.499);
    float layer = floor(place.y - 0.5);
    vec2 texel = 1.0 / vec2(textureSize(cells, 0));
    return mix(textureLod(cells, (tile_of(grid, layer) + place.xz) * texel, 0.0),
               textureLod(cells, (tile_of(grid, layer + 1.0) + place.xz) * texel, 0.0),
               place.y - 0.5 - layer);
}

// Nothing comes from beyond a solid side.
vec3 within_walls(vec4 grid, vec3 place)
{
    return clamp(place, u_sides.xyx - 0.5, grid.xyz + 0.5 - u_sides.xzx);
}
