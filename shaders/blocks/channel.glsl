// One channel as BC4 has it: two ends with six steps between them, or with four beside 0 and 255.

struct Ramp {
    vec2 ends;
    float error;
};

// Gives each texel's step, or -1 and `steps` + 1 for the two extremes.
float step_on(vec2 ends, float steps, float value, out float miss)
{
    float width = max(ends.y - ends.x, 1e-3) / steps;
    float index = clamp(roundEven((value - ends.x) / width), 0.0, steps);
    miss = value - ends.x - index * width;
    float extreme = value - (value < 128.0 ? 0.0 : 255.0);
    bool beyond = steps < 6.0 && abs(extreme) < abs(miss);
    miss = beyond ? extreme : miss;
    return beyond ? (value < 128.0 ? -1.0 : steps + 1.0) : index;
}

Ramp fit_ramp(float values[16], vec2 ends, float steps, int rounds)
{
    Ramp best = Ramp(ends, 1e30);
    for (int turn = 0; turn < rounds; turn++) {
        float error = 0.0, count = 1e-3, sum = 0.0, square = 1e-3, off = 0.0, tilt = 0.0;
        for (int i = 0; i < 16; i++) {
            float miss, index = step_on(ends, steps, values[i], miss);
            float weight = float(index >= 0.0 && index <= steps);
            error += miss * miss;
            count += weight;
            sum += index * weight;
            square += index * index * weight;
            off += miss * weight;
            tilt += miss * index * weight;
        }
        if (error < best.error)
            best = Ramp(ends, error);
        float slope = (count * tilt - sum * off) / max(count * square - sum * sum, 1e-3);
        ends = clamp(roundEven(ends + (off - slope * sum) / count + vec2(0.0, slope * steps)), 0.0,
                     255.0);
        ends.y = max(ends.x, ends.y);
    }
    return best;
}

void put_channel(int channel)
{
    float values[16];
    vec2 all = vec2(255.0, 0.0), inner = all;
    for (int i = 0; i < 16; i++) {
        values[i] = texels[i][channel];
        all = vec2(min(all.x, values[i]), max(all.y, values[i]));
        bool extreme = values[i] < 0.5 || values[i] > 254.5;
        inner = extreme ? inner : vec2(min(inner.x, values[i]), max(inner.y, values[i]));
    }
    // A few texels of clear or solid stay exactly so.
    Ramp best = fit_ramp(values, vec2(min(inner.x, inner.y), inner.y), 5.0, 2);
    float steps = 5.0, inset = roundEven((all.y - all.x) / 18.0);
    bvec2 pinned = equal(all, vec2(0.0, 255.0));
    for (int start = 0; start < 4; start++) {
        Ramp other = fit_ramp(values, all + inset * vec2(start & 1, -(start >> 1)), 7.0, 3);
        bool kept = (!pinned.x || other.ends.x == 0.0) && (!pinned.y || other.ends.y == 255.0);
        if (other.error < best.error && other.ends.x < other.ends.y && kept) {
            best = other;
            steps = 7.0;
        }
    }
    // The order of the ends tells the steps. They are numbered after the two ends.
    bool falling = steps > 6.0;
    put(int(falling ? best.ends.y : best.ends.x), 8);
    put(int(falling ? best.ends.x : best.ends.y), 8);
    for (int i = 0; i < 16; i++) {
        float miss, index = step_on(best.ends, steps, values[i], miss);
        index = falling ? steps - index : index;
        put(int(index == 0.0 ? 0.0 : index == steps ? 1.0 : index < 0.0 ? 6.0 : index + 1.0), 3);
    }
}
