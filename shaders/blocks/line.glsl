// Fits a line of colours to some of a block's texels: along their principal axis at first, and then
// by turns of picking each texel's step and solving for the ends by least squares.
#include "blocks/block.glsl"

#ifndef PARITY_CHOICES
#define PARITY_CHOICES 1
#endif

const int NO_PARITY = 0, SHARED_PARITY = 1, OWN_PARITY = 2;

struct Format {
    vec4 channels; // 1 for each that the line holds
    vec4 bits;     // of an end, with its parity bit
    int parity;    // whether the lowest bit is one for all channels, and for both ends
    float steps;   // between the ends
};

struct Line {
    vec4 from, to; // as they are stored
    uvec2 indices; // four bits for each texel; 0 for those that it does not have
    float error;
};

float member(int mask, int texel)
{
    return float(mask >> texel & 1);
}

vec4 expand(vec4 code, vec4 scale)
{
#ifdef HDR
    return (code + 0.5 * min(code, 1.0)) * scale;
#else
    return floor(code * scale);
#endif
}

float share_of(float index, float steps)
{
#ifdef SIXTY_FOURTHS
    return roundEven(index * (64.0 / steps)) / 64.0;
#else
    return index / steps;
#endif
}

// The normal equations for the ends, given the steps.
struct Sums {
    float aa, ab, bb;
    vec4 a, b;
};

Sums pick_steps(int mask, Format format, vec4 from, vec4 to, inout Line line)
{
    vec4 way = (to - from) * format.channels;
    vec4 slope = way * (format.steps / max(dot(way, way), 1e-6));
    Sums sums = Sums(0.0, 0.0, 0.0, vec4(0.0), vec4(0.0));
    line.indices = uvec2(0u);
    line.error = 0.0;
    for (int i = 0; i < 16; i++) {
        vec4 offset = (texels[i] - from) * format.channels;
        float weight = member(mask, i);
        float index = clamp(roundEven(dot(offset, slope)), 0.0, format.steps) * weight;
        float b = share_of(index, format.steps), a = weight - b;
        vec4 miss = offset - way * b;
        line.error += dot(miss, miss) * weight;
        line.indices[i >> 3] |= uint(int(index)) << 4 * (i & 7);
        sums = Sums(sums.aa + a * a, sums.ab + a * b, sums.bb + b * b, sums.a + a * texels[i],
                    sums.b + b * texels[i]);
    }
    return sums;
}

// The best ends that can be stored, around those that solve the equations.
void settle_ends(Sums sums, Format format, vec4 scale, inout vec4 from, inout vec4 to,
                 out Line line)
{
    // Where all have one step, this keeps the ends near where they were.
    const float pull = 1e-3;
    float aa = sums.aa + pull, bb = sums.bb + pull, inverse = 1.0 / (aa * bb - sums.ab * sums.ab);
    vec4 mean = (sums.a + sums.b) / max(sums.aa + 2.0 * sums.ab + sums.bb, 1.0);
    vec4 a = sums.a - mean * (sums.aa + sums.ab), b = sums.b - mean * (sums.ab + sums.bb);
    vec4 pulled_a = a + pull * (from - mean), pulled_b = b + pull * (to - mean);
    vec4 exact_from = (mean + (pulled_a * bb - pulled_b * sums.ab) * inverse) / scale;
    vec4 exact_to = (mean + (pulled_b * aa - pulled_a * sums.ab) * inverse) / scale;
    float stride = format.parity == NO_PARITY ? 1.0 : 2.0;
    vec4 top = exp2(format.bits) - stride;
    line = Line(vec4(0.0), vec4(0.0), uvec2(0u), 1e30);
    for (int choice = 0; choice < PARITY_CHOICES; choice++) {
        vec2 odd = vec2(choice & 1, format.parity == SHARED_PARITY ? choice & 1 : choice >> 1);
        odd = format.parity == NO_PARITY ? vec2(0.0) : odd;
#if PARITY_CHOICES > 1 // solid stays solid, and clear clear
        odd = format.channels.a == 0.0 || format.parity == NO_PARITY
                  ? odd
                  : mix(mix(odd, vec2(1.0), greaterThan(vec2(from.a, to.a), vec2(254.5))),
                        vec2(0.0), lessThan(vec2(from.a, to.a), vec2(0.5)));
#endif
        vec4 least = vec4(1e30), best_from = vec4(0.0), best_to = vec4(0.0);
        for (int k = 0; k < 4; k++) {
            vec4 p = clamp((floor((exact_from - odd.x) / stride) + float(k & 1)) * stride,
                           vec4(0.0), top) +
                     odd.x;
            vec4 q = clamp((floor((exact_to - odd.y) / stride) + float(k >> 1)) * stride, vec4(0.0),
                           top) +
                     odd.y;
            vec4 x = expand(p, scale) - mean, y = expand(q, scale) - mean;
            vec4 cost = x * (sums.aa * x + 2.0 * (sums.ab * y - a)) + y * (sums.bb * y - 2.0 * b);
            bvec4 better = lessThan(cost, least);
            least = min(cost, least);
            best_from = mix(best_from, p, better);
            best_to = mix(best_to, q, better);
        }
        float cost = dot(least, format.channels);
        line.from = mix(line.from, best_from, bvec4(cost < line.error));
        line.to = mix(line.to, best_to, bvec4(cost < line.error));
        line.error = min(cost, line.error);
    }
    from = expand(line.from, scale);
    to = expand(line.to, scale);
}

// The column of the largest variance, multiplied by the matrix a few times.
vec4 principal_axis(mat4 spread)
{
    vec4 axis = spread[0];
    float most = spread[0][0];
    for (int c = 1; c < 4; c++) {
        axis = mix(axis, spread[c], bvec4(spread[c][c] > most));
        most = max(most, spread[c][c]);
    }
    spread /= most + 1e-3;
    axis = spread * (spread * (axis / (most + 1e-3)));
    return axis * inversesqrt(dot(axis, axis) + 1e-20);
}

Line fit_line(int mask, Format format, int rounds)
{
#ifdef HDR
    vec4 scale = exp2(16.0 - format.bits);
#else
    vec4 scale = exp2(8.0 - format.bits) + exp2(8.0 - 2.0 * format.bits);
#endif
    vec4 mean = vec4(0.0);
    for (int i = 0; i < 16; i++)
        mean += texels[i] * member(mask, i);
    mean /= max(float(bitCount(mask)), 1.0);
    mat4 spread = mat4(0.0);
    for (int i = 0; i < 16; i++) {
        vec4 offset = (texels[i] - mean) * (format.channels * member(mask, i));
        spread += outerProduct(offset, offset);
    }
    vec4 axis = principal_axis(spread);
    vec2 span = vec2(0.0);
    for (int i = 0; i < 16; i++) {
        float along = dot(texels[i] - mean, axis) * member(mask, i);
        span = vec2(min(span.x, along), max(span.y, along));
    }
    // One flat colour is met best between two ends, a third of the way.
    bool even = span.y - span.x < 0.5 * scale.r;
    vec4 way = even ? vec4(scale.rgb, 0.0) : axis;
    span = even ? vec2(-0.3, 0.6) : span;
    vec4 from = mean + way * span.x, to = mean + way * span.y;
    Line line = Line(vec4(0.0), vec4(0.0), uvec2(0u), 0.0), best = line;
    best.error = 1e30;
    for (int turn = 0;; turn++) {
        Sums sums = pick_steps(mask, format, from, to, line);
        if (turn > 0 && line.error < best.error)
            best = line;
        if (turn == rounds)
            return best;
        settle_ends(sums, format, scale, from, to, line);
    }
}

int index_of(uvec2 indices, int texel)
{
    return int((texel < 8 ? indices.x : indices.y) >> 4 * (texel & 7) & 15u);
}

// Swaps the ends, which leaves the colours as they were.
Line reversed(Line line, int mask, int steps)
{
    uvec2 last = uvec2(0u);
    for (int i = 0; i < 16; i++)
        last[i >> 3] |= uint((mask >> i & 1) * steps) << 4 * (i & 7);
    return Line(line.to, line.from, last - line.indices, line.error);
}

// The highest bit of one texel's index is not stored, so that must be 0.
Line anchored(Line line, int mask, int steps, int anchor)
{
    return 2 * index_of(line.indices, anchor) > steps ? reversed(line, mask, steps) : line;
}
