// What a mesh leaves in a sample for its material, packed into four floats. Normals are mapped to
// an octahedron (Cigolle and others, "A Survey of Efficient Representations for Independent Unit
// Vectors", 2014).

struct Sample {
    vec3 normal, color;
    float occlusion, depth;
    uint material;
    uint round_number; // tells a sample of this view from one that is left over; never 0
};

// Two numbers from 0 to 1 and five more bits, as a float that is neither tiny nor infinite.
float pack_pair(vec2 pair, uint extra)
{
    uvec2 steps = uvec2(ivec2(clamp(pair, 0.0, 1.0) * 4094.0 + 0.5));
    return uintBitsToFloat(0x40000000u | extra << 24 | steps.y << 12 | steps.x);
}

vec2 unpack_pair(float bits)
{
    int word = floatBitsToInt(bits);
    return vec2(ivec2(word, word >> 12) & 4095) * (1.0 / 4094.0);
}

uint unpack_extra(float bits)
{
    return floatBitsToUint(bits) >> 24 & 31u;
}

vec2 away_from_zero(vec2 v)
{
    return mix(vec2(1.0), vec2(-1.0), lessThan(v, vec2(0.0)));
}

// The normal may have any length.
vec4 pack_sample(Sample s)
{
    vec3 n = s.normal / max(abs(s.normal.x) + abs(s.normal.y) + abs(s.normal.z), 1e-20);
    vec2 folded = n.z < 0.0 ? (1.0 - abs(n.yx)) * away_from_zero(n.xy) : n.xy;
    vec3 color = sqrt(max(s.color, 0.0));
    return vec4(pack_pair(0.5 * folded + 0.5, s.material), pack_pair(color.rg, s.round_number),
                pack_pair(vec2(color.b, s.occlusion), 0u), s.depth);
}

Sample unpack_sample(vec4 bits)
{
    vec2 folded = 2.0 * unpack_pair(bits.x) - 1.0;
    float z = 1.0 - abs(folded.x) - abs(folded.y);
    vec3 normal = normalize(vec3(folded - away_from_zero(folded) * max(-z, 0.0), z));
    vec4 rest = vec4(unpack_pair(bits.y), unpack_pair(bits.z));
    return Sample(normal, rest.rgb * rest.rgb, rest.a, bits.w, unpack_extra(bits.x),
                  unpack_extra(bits.y));
}

// `index` is from 0 to 3, even on a device with fewer samples.
Sample sample_at(sampler2DMS samples, ivec2 texel, int index)
{
    return unpack_sample(texelFetch(samples, texel, min(index, textureSamples(samples) - 1)));
}

// From the sums of occlusion.frag.
float accumulated_occlusion(sampler2D sums, ivec2 texel)
{
    vec2 sum = texelFetch(sums, texel, 0).xy;
    return sum.y > 0.0 ? sum.x / sum.y : 1.0;
}
