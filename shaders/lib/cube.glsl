// Cube maps as six square faces in a row: +X, -X, +Y, -Y, +Z, -Z, each as OpenGL has it. A strip
// position runs from 0 to 1 over the whole image, from its top left.

// The unit vector that a strip position stands for.
vec3 cube_direction(vec2 position)
{
    int face = clamp(int(position.x * 6.0), 0, 5);
    vec2 p = 2.0 * vec2(position.x * 6.0 - float(face), position.y) - 1.0;
    float side = (face & 1) == 0 ? 1.0 : -1.0;
    return normalize(face < 2   ? vec3(side, -p.y, -side * p.x)
                     : face < 4 ? vec3(p.x, side, side * p.y)
                                : vec3(side * p.x, -p.y, side));
}

// The strip position of a direction on the nearer face of an axis, kept `margin` of a face's width
// from its edges.
vec2 cube_face_position(vec3 direction, int axis, float margin)
{
    float along = direction[axis], side = along < 0.0 ? -1.0 : 1.0;
    vec2 across = axis == 0   ? vec2(-side * direction.z, -direction.y)
                  : axis == 1 ? vec2(direction.x, side * direction.z)
                              : vec2(side * direction.x, -direction.y);
    vec2 p = clamp(0.5 + 0.5 * across / max(abs(along), 1e-20), margin, 1.0 - margin);
    return vec2((float(2 * axis) + 0.5 - 0.5 * side + p.x) / 6.0, p.y);
}

// The inverse of cube_direction. The direction need not be of unit length.
vec2 cube_position(vec3 direction)
{
    vec3 size = abs(direction);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    return cube_face_position(direction, axis, 0.0);
}

// Continuous across edges and corners, where it mixes the faces that meet. Bind the strip with
// PT_LINEAR. The direction may have any length but 0.
vec4 cube_sample(sampler2D strip, vec3 direction)
{
    float texels = float(textureSize(strip, 0).y), margin = 0.5 / texels;
    vec3 size = abs(direction);
    // 1 on a face, falling to 0 half a texel beyond its edge.
    vec3 nearness = max(1.0 - texels * (1.0 - size / max(size.x, max(size.y, size.z))), 0.0);
    vec3 weight = nearness / (2.0 - nearness);
    return (weight.x * textureLod(strip, cube_face_position(direction, 0, margin), 0.0) +
            weight.y * textureLod(strip, cube_face_position(direction, 1, margin), 0.0) +
            weight.z * textureLod(strip, cube_face_position(direction, 2, margin), 0.0)) /
           (weight.x + weight.y + weight.z);
}
