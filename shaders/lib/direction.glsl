// Unit vectors.

const vec3 UP = vec3(0.0, 1.0, 0.0);

// Unlike normalize, it is defined for a vector without length.
vec3 direction_or(vec3 v, vec3 otherwise)
{
    float squared = dot(v, v);
    return squared > 1e-36 ? v * inversesqrt(squared) : otherwise;
}
