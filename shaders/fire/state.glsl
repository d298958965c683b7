// The fire's state, and how the air carries it.

uniform sampler2D u_state; // heat, smoke, and the seconds since the air left an ember
uniform sampler2D u_flow;
uniform vec2 u_size;
uniform float u_speed, u_wind, u_turbulence, u_dt, u_fastest;

// In image heights a second. Hot air rises faster, and air that has just left the embers is calm.
vec2 velocity(vec2 uv, vec4 flow, float heat)
{
    float loose = mix(0.35, 1.0, smoothstep(0.0, 0.45, 1.0 - uv.y));
    vec2 v = u_speed * (vec2(0.0, -0.75 - 0.5 * heat) + u_turbulence * loose * flow.xy);
    return clamp(v + vec2(u_wind * loose, 0.0), -u_fastest, u_fastest);
}
