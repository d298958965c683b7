// Unit vectors.

const vec3 UP = vec3(0.0, 1.0, 0.0);

// Unlike normalize, it is defined for a vector without length.
vec3 direction_or(vec3 v, vec3 otherwise)
{
    float squared = dot(v, v);
    return squared > 1e-36 ? v * inversesqrt(squared) : otherwise;
}

// Axes whose third is the unit vector, after Duff and others, "Building an Orthonormal Basis,
// Revisited" (2017).
mat3 frame_around(vec3 n)
{
    float side = n.z < 0.0 ? -1.0 : 1.0, a = -1.0 / (side + n.z), b = n.x * n.y * a;
    return mat3(1.0 + side * n.x * n.x * a, side * b, -side * n.x, b, side + n.y * n.y * a, -n.y,
                n);
}
