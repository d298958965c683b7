// Three planar projections of a texture, blended by the normal, as in Geiss, "Generating Complex
// Procedural Terrains Using the GPU" (2007).

// For a unit normal. They sum to 1, since one of its components is always at least 0.577.
vec3 triplanar_weights(vec3 normal)
{
    vec3 weights = max(abs(normal) - 0.2, 0.0);
    weights *= weights * weights;
    return weights / (weights.x + weights.y + weights.z);
}

// The world's directions of an image's right and down, in the projection along an axis. Both
// upright projections keep level beds level.
mat2x3 triplanar_axes(int axis)
{
    return axis == 0   ? mat2x3(0, 0, 1, 0, -1, 0)
           : axis == 1 ? mat2x3(1, 0, 0, 0, 0, 1)
                       : mat2x3(1, 0, 0, 0, -1, 0);
}
