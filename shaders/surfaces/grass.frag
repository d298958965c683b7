#version 450 core
// A blade, folded along its midrib, with the share of the texel that it covers as alpha.

in vec3 place, paint;
flat in float seeds;
out vec4 color;

void main()
{
    float across = clamp(place.x / max(place.y, 1.0), -1.0, 1.0);
    // Seeds lie in a herringbone.
    float head = seeds > 0.0 ? smoothstep(0.78, 0.82, place.z) : 0.0;
    float phase = fract(seeds * place.z - abs(across) + 0.25 * sign(across));
    float gap = head * (0.5 + 0.5 * sin(6.2831853 * phase));
    float half_width = place.y * (1.0 - 0.45 * gap);
    float cover = clamp(min(half_width - abs(place.x) + 0.5, 2.0 * half_width), 0.0, 1.0);
    float shade = (1.12 - 0.36 * smoothstep(-0.4, 0.4, across)) * (1.0 - 0.35 * gap);
    color = cover * vec4(shade * paint, 1.0);
}
