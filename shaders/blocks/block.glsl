// A fragment encodes one block of 4 x 4 texels. Those beyond the image repeat its edge.

uniform sampler2D u_image;
out uvec4 words;

vec4 texels[16];
int written = 0;

// From 0 to 255; or with HDR, as the bits of half floats stretched over 16.
void load_block()
{
    ivec2 first = 4 * ivec2(gl_FragCoord.xy), last = textureSize(u_image, 0) - 1;
    for (int i = 0; i < 16; i++) {
        vec4 texel = texelFetch(u_image, min(first + ivec2(i & 3, i >> 2), last), 0);
#ifdef HDR
        vec3 light = clamp(mix(texel.rgb, vec3(0.0), isnan(texel.rgb)), 0.0, 65504.0);
        uint pair = packHalf2x16(light.rg), third = packHalf2x16(light.bb);
        texels[i] = vec4(ivec3(uvec3(pair, pair >> 16, third) & 0x7fffu), 0.0) * (64.0 / 31.0);
#else
        texels[i] = roundEven(texel * 255.0);
#endif
    }
    words = uvec4(0u);
}

// A colour that cannot be seen must not pull the ends away from those that can. Unless it lies
// among them it becomes their mean, which also leaves no fringe. A block that is all clear stays.
void hide_clear_colors()
{
    vec3 low = vec3(255.0), high = vec3(0.0), sum = vec3(0.0);
    float count = 0.0, strongest = 1.0;
    for (int i = 0; i < 16; i++) {
        bvec3 visible = bvec3(texels[i].a > 0.0);
        low = mix(low, min(low, texels[i].rgb), visible);
        high = mix(high, max(high, texels[i].rgb), visible);
        sum += texels[i].rgb * vec3(visible);
        count += float(visible.x);
        strongest = max(strongest, texels[i].a);
    }
    // The fainter the block, the less a wider line can harm it.
    float slack = 4.0 * 255.0 / strongest;
    for (int i = 0; i < 16; i++) {
        bool stray = texels[i].a == 0.0 && count > 0.0 &&
                     clamp(texels[i].rgb, low - slack, high + slack) != texels[i].rgb;
        texels[i].rgb = stray ? sum / count : texels[i].rgb;
    }
}

// Appends up to 16 bits.
void put(int value, int count)
{
    uint bits = uint(value & (1 << count) - 1);
    ivec4 shift = written - ivec4(0, 32, 64, 96);
    words |=
        mix(uvec4(0u), uvec4(bits) << uvec4(max(shift, 0) & 31) >> uvec4(min(max(-shift, 0), 31)),
            lessThan(shift, ivec4(32)));
    written += count;
}
