#version 450 core
// Relaxes the constraints within a block of 3 x 3 nodes. Blocks share no node, so their order does
// not matter. Over the three shifts of the blocks, every side is met twice, and every diagonal and
// every three nodes in a line once.

layout(local_size_x = 8, local_size_y = 4) in;

layout(rgba32f) uniform image2D u_moving;
uniform int u_shift;
uniform ivec2 u_resolution;
uniform vec2 u_extent;
uniform float u_stretch, u_shear, u_bend;

// The inverse mass is in w; it is negative beyond the sheet.
void keep_apart(inout vec4 a, inout vec4 b, float rest, float stiffness)
{
    vec3 way = b.xyz - a.xyz;
    float error = 1.0 - rest * inversesqrt(max(dot(way, way), 1e-30));
    // Inverse masses are 0 or 1, so this divides by their sum.
    way *= min(a.w, b.w) < 0.0 ? 0.0 : stiffness * error * (1.0 - 0.5 * a.w * b.w);
    a.xyz += a.w * way;
    b.xyz -= b.w * way;
}

// The middle node is drawn to the midpoint of the others, after Kelager, Niebe and Erleben, "A
// Triangle Bending Constraint Model for Position-Based Dynamics" (2010). Unlike a distance between
// the outer two, this resists even a slight bend.
void keep_in_line(inout vec4 a, inout vec4 middle, inout vec4 b)
{
    vec3 way = middle.xyz - 0.5 * (a.xyz + b.xyz);
    way *= min(a.w, min(middle.w, b.w)) < 0.0 ? 0.0
                                              : u_bend / max(middle.w + 0.25 * (a.w + b.w), 0.25);
    a.xyz += 0.5 * a.w * way;
    middle.xyz -= middle.w * way;
    b.xyz += 0.5 * b.w * way;
}

void main()
{
    ivec2 corner = 3 * ivec2(gl_GlobalInvocationID.xy) - u_shift;
    vec2 spacing = u_extent / vec2(u_resolution - 1);
    vec4 nodes[9];
    for (int i = 0; i < 9; i++) {
        ivec2 at = corner + ivec2(i % 3, i / 3), within = clamp(at, ivec2(0), u_resolution - 1);
        nodes[i] = imageLoad(u_moving, within);
        nodes[i].w = at == within ? nodes[i].w : -1.0;
    }
    for (int i = 0; i < 3; i++)
        keep_in_line(nodes[3 * i], nodes[3 * i + 1], nodes[3 * i + 2]);
    for (int i = 0; i < 3; i++)
        keep_in_line(nodes[i], nodes[i + 3], nodes[i + 6]);
    for (int cell = 0; cell < 3; cell++) { // the fourth belongs to another shift
        int i = cell % 2 + cell / 2 * 3;
        keep_apart(nodes[i], nodes[i + 4], length(spacing), u_shear);
        keep_apart(nodes[i + 1], nodes[i + 3], length(spacing), u_shear);
    }
    for (int i = 0; i < 6; i++)
        keep_apart(nodes[i % 2 + i / 2 * 3], nodes[i % 2 + i / 2 * 3 + 1], spacing.x, u_stretch);
    for (int i = 0; i < 6; i++)
        keep_apart(nodes[i], nodes[i + 3], spacing.y, u_stretch);
    for (int i = 0; i < 9; i++)
        if (nodes[i].w > 0.0)
            imageStore(u_moving, corner + ivec2(i % 3, i / 3), nodes[i]);
}
