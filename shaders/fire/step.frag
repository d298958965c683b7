#version 450 core
// Carries heat and smoke along, cools the one into the other, and adds the embers.
#include "fire/state.glsl"
#include "lib/color.glsl"

uniform sampler2D u_embers;
uniform bool u_has_embers;
uniform vec2 u_line; // a unit vector, along which smoke spreads in this step
uniform float u_cooling, u_smoke_fade, u_intensity;
out vec2 next;

// Catmull-Rom in five filtered samples, since plain filtering would blur the tongues away.
vec2 sharp_state(vec2 position)
{
    vec2 centre = floor(position - 0.5) + 0.5, f = position - centre;
    vec2 before = f * (-0.5 + f * (1.0 - 0.5 * f)), after = f * f * (-0.5 + 0.5 * f);
    vec2 inner = 1.0 - before - after;
    vec2 middle = (centre + f * (0.5 + f * (2.0 - 1.5 * f)) / inner) / u_size;
    vec2 low = (centre - 1.0) / u_size, high = (centre + 2.0) / u_size;
    vec2 sum = textureLod(u_state, middle, 0.0).xy * inner.x * inner.y +
               (textureLod(u_state, vec2(low.x, middle.y), 0.0).xy * before.x +
                textureLod(u_state, vec2(high.x, middle.y), 0.0).xy * after.x) *
                   inner.y +
               (textureLod(u_state, vec2(middle.x, low.y), 0.0).xy * before.y +
                textureLod(u_state, vec2(middle.x, high.y), 0.0).xy * after.y) *
                   inner.x;
    return max(sum / (inner.x + inner.y - inner.x * inner.y), 0.0);
}

// How much of the embers' heat is let through: they lie in a soft mound on the bottom edge.
float bed(vec2 uv)
{
    float across = u_bed.x < 1.0 ? abs(uv.x - 0.5) * 2.0 / u_bed.x : 0.0;
    float up = u_bed.y < 1.0 ? abs((1.0 - uv.y) / u_bed.y * 2.0 - 1.1) / 0.9 : 0.0;
    return 1.0 - smoothstep(0.35, 1.0, length(vec2(across * across, up)));
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size;
    vec4 flow = textureLod(u_flow, uv, 0.0);
    vec2 v = velocity(uv, flow, texelFetch(u_state, ivec2(gl_FragCoord.xy), 0).x);
    vec2 from = gl_FragCoord.xy - v * u_dt * u_size.y, state = sharp_state(from);

    vec2 aside = u_line * 0.045 * sqrt(u_dt) * u_size.y;
    float smoke = 0.4 * state.y + 0.3 * (textureLod(u_state, (from + aside) / u_size, 0.0).y +
                                         textureLod(u_state, (from - aside) / u_size, 0.0).y);
    // The air is colder higher up, so that little is left to be cut off by the top edge.
    float up = 1.0 - uv.y,
          chill = clamp(1.0 + 1.7 * flow.z, 0.35, 3.0) + 4.0 * smoothstep(0.5, 1.0, up);
    smoke = max(smoke - u_smoke_fade * u_dt * (0.15 + smoke) * chill, 0.0);
    float loss = min(state.x, u_cooling * u_dt * chill);
    float soot = 3.5 * loss * (1.0 - smoothstep(0.1, 0.4, state.x)) * smoothstep(0.1, 0.4, up);

    float ember = u_has_embers ? grey(premultiply(textureLod(u_embers, uv, 0.0))) : 1.0;
    ember = min(ember * u_intensity, 1.0) * bed(uv) * clamp(0.85 + 0.9 * flow.w, 0.0, 1.0);
    next = min(vec2(max(state.x - loss, ember), smoke + soot), 1.0);
}
