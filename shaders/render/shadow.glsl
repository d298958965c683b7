// Looking up the map of a distant light, given its matrix from the world to clip space.

// The unit vector toward the light.
vec3 map_light(mat4 to_map)
{
    return -normalize(transpose(to_map)[2].xyz);
}

// The longer side of a texel, in the world.
float map_texel_size(mat4 to_map, float side)
{
    mat4 rows = transpose(to_map);
    return 2.0 / (side * min(length(rows[0].xyz), length(rows[1].xyz)));
}

// Texture coordinates and the depth to compare with, which allows for the map's 16 bits.
vec3 map_position(mat4 to_map, vec3 position)
{
    vec3 at = 0.5 * (to_map * vec4(position, 1.0)).xyz + 0.5;
    return vec3(at.xy, min(at.z, 1.0) - 3.0 / 65536.0);
}
