// The fire's state, and how the air carries it.

uniform sampler2D u_state; // heat and smoke
uniform sampler2D u_flow;
uniform vec2 u_size, u_bed;
uniform float u_speed, u_wind, u_turbulence, u_dt, u_fastest;

// In image heights a second. Air gains speed as it rises, which draws the tongues out, and more so
// when hot. It starts calm, and over a bed that is narrower than the image it is drawn inward.
vec2 velocity(vec2 uv, vec4 flow, float heat)
{
    float up = 1.0 - uv.y, loose = mix(0.3, 1.0, smoothstep(0.0, 0.6, up));
    float inward =
        u_bed.x < 1.0 ? (0.5 - uv.x) * u_size.x / u_size.y * max(1.2 - 1.9 * up, 0.0) : 0.0;
    vec2 v = vec2(inward, -0.45 - 0.75 * smoothstep(0.0, 0.7, up) - 0.3 * heat);
    v = u_speed * (v + u_turbulence * loose * flow.xy);
    return clamp(v + vec2(u_wind * loose, 0.0), -u_fastest, u_fastest);
}
