// The sheet as it lies at the start.

uniform ivec2 u_resolution;
uniform vec2 u_extent;
uniform mat3 u_axes;

struct Sheet {
    vec2 spacing;
    vec3 corner;  // where node (0, 0) starts
    mat2x3 steps; // from one node to the next, across and up
};

Sheet read_sheet()
{
    vec2 spacing = u_extent / vec2(u_resolution - 1);
    return Sheet(spacing, u_axes * vec3(-0.5 * u_extent, 0.0),
                 mat2x3(spacing.x * u_axes[0], spacing.y * u_axes[1]));
}
