// The axes of tangent space as MikkTSpace has them: those of the vertices are blended, and not
// made square again.
mat3 tangent_space(vec3 normal, vec4 tangent)
{
    return mat3(tangent.xyz, (tangent.w < 0.0 ? -1.0 : 1.0) * cross(normal, tangent.xyz), normal);
}
