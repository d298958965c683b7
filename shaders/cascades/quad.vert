#version 450 core
// A lit quad for each drop, or with PUFFS for each puff. The oldest are drawn first.
#include "cascades/ground.glsl"
#include "cascades/read.glsl"
#include "render/light.glsl"
#include "render/view.glsl"

uniform sampler3D u_openness;
uniform Grid u_openness_grid;
uniform bool u_has_occlusion;
uniform int u_oldest;
uniform vec4 u_color;
uniform float u_opacity, u_glints;

out vec4 place;     // on the quad from -1 to 1, and in the textures
out vec4 light;     // what white water gives off, and the opacity
flat out vec4 aim;  // the normal that glints, in the quad's own axes; and how bright that is
flat out vec4 form; // how much it lies on the rock, its foam, its depth and its radius

const float SHUTTER = 0.035; // seconds, over which movement draws a drop out

float opacity_of(Drop drop)
{
    float share = drop.age / max(drop.lifetime, 1e-6);
    float above_floor = smoothstep(0.0, 0.2, drop.position.y - u_rock_grid.low.y);
#ifdef PUFFS
    float life = (drop.kind == MIST ? 0.11 : 0.09) * smoothstep(0.0, 0.12, share) * (1.0 - share) *
                 (1.0 - share);
#else
    float life = smoothstep(0.0, 0.3, drop.age) * (1.0 - smoothstep(0.8, 1.0, share));
#endif
    return u_opacity * u_color.a * life * above_floor;
}

// The quad's axes: across, against the flow, and out of its face.
mat3 axes_of(Drop drop, vec3 toward_eye)
{
    // Never quite flat on the rock, or water would vanish where that is seen edge on.
    vec3 face = direction_or(mix(toward_eye, drop.normal, 0.6 * drop.lying), toward_eye);
    vec3 across = direction_or(cross(face, drop.velocity - 0.02 * UP), u_view_right);
    return mat3(across, cross(face, across), face);
}

void shine(Drop drop, vec3 p, mat3 axes, vec3 toward_eye)
{
    vec3 lifted = 0.03 * drop.lying * drop.normal;
    float open = volume_value(u_openness, u_openness_grid, p + lifted);
    open = u_has_occlusion ? mix(0.25, 1.0, smoothstep(0.0, 0.6, open)) : 1.0;
    float sun = sun_share(p + lifted);
    float slant = mix(0.3, 0.1 + 0.3 * max(dot(drop.normal, u_light_direction), 0.0), drop.lying);
    vec3 ambient = 0.5 * (ambient_light(UP) + ambient_light(axes[2]));
    // Without some darker drops, thick water would be a flat white.
    vec3 color = u_color.rgb * mix(vec3(0.5, 0.66, 0.72), vec3(1.2), sqrt(trait(drop, 5u)));
    light = vec4(color * (1.55 * ambient * open + sun * slant * u_light_color), opacity_of(drop));
    aim = vec4(direction_or(toward_eye + u_light_direction, UP) * axes,
               u_glints * mix(0.25, 1.0, sun));
}

void main()
{
    const vec2 corners[] = {vec2(-1, -1), vec2(1, -1), vec2(-1, 1),
                            vec2(-1, 1),  vec2(1, -1), vec2(1, 1)};
    vec2 corner = corners[gl_VertexID % 6];
    int slot = u_springs + (gl_VertexID / 6 + u_oldest) % u_drop_count;
#ifdef PUFFS
    slot += u_drop_count;
#endif
    Drop drop = drop_at(slot_texel(slot));
    vec3 toward_eye = view_toward_eye(drop.position);
    mat3 axes = axes_of(drop, toward_eye);
    float radius = radius_of(drop), streak = SHUTTER * abs(dot(drop.velocity, axes[1]));
    vec3 p = drop.position + axes * vec3(corner * vec2(radius, radius + streak), 0.0);
    shine(drop, p, axes, toward_eye);

    vec2 window = vec2(trait(drop, 3u), trait(drop, 4u) - 0.4 * drop.age * drop.lying);
    place = vec4(corner, window + vec2(0.15, -0.15) * corner);
    form = vec4(drop.lying, drop.foam, view_depth(p) - radius, radius);
    // Nearer along the eye's ray, so that bumps in the rock do not cut it.
    p += radius * view_toward_eye(p);
    gl_Position = drop.kind == NOTHING ? vec4(2.0, 2.0, 2.0, 1.0) : u_view_to_clip * vec4(p, 1.0);
}
