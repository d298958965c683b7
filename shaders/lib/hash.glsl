// All randomness is a hash of the node's seed, the step and a position. The twins of these are in
// core/base/hash.h.

uint hash(uint x)
{
    x = (x ^ x >> 16) * 0x85ebca6bu;
    x = (x ^ x >> 13) * 0xc2b2ae35u;
    return x ^ x >> 16;
}

uint hash_next(uint h, uint value)
{
    return hash(h + 0x9e3779b9u * (value + 1u));
}

uint hash_cell(uint seed, ivec2 cell)
{
    return hash_next(hash_next(seed, uint(cell.x)), uint(cell.y));
}

uint hash_cell(uint seed, ivec3 cell)
{
    return hash_next(hash_cell(seed, cell.xy), uint(cell.z));
}

// From 0 up to, but not including, 1.
float hash_unit(uint h)
{
    return float(h >> 8) * (1.0 / 16777216.0);
}

// Three such numbers of ten bits each.
vec3 hash_unit3(uint h)
{
    return (vec3(uvec3(h, h >> 10, h >> 20) & 1023u) + 0.5) * (1.0 / 1024.0);
}
