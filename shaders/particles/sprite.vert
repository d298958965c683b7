#version 450 core
// Six vertices for each slot: a quad round the particle and its tail. With MOTION defined, its
// paint is the way that it moves on the screen.
#include "lib/color.glsl"
#include "lib/particles.glsl"
#include "lib/ramp.glsl"
#include "particles/sprite.glsl"

uniform mat4 u_to_clip, u_to_next_clip;
uniform vec2 u_size;
uniform float u_magnification; // texels to a unit of length, where w is 1
uniform float u_nearest;       // the least w that is drawn
uniform float u_ramp_end, u_scale, u_growth, u_streak, u_opacity, u_dt, u_reach;
uniform int u_color_by;

flat out vec4 paint;  // and the optical depth at the centre
flat out vec4 stroke; // the head in texels, and the unit vector toward the tail
flat out vec2 girth;  // the radius and the length, in texels

const int BY_AGE = 0, BY_SPEED = 1, BY_DISTANCE = 2;
const float LEAST_RADIUS = 1.25;

vec2 texel_of(vec4 clip)
{
    return (clip.xy / clip.w * 0.5 + 0.5) * u_size;
}

void main()
{
    Particle particle = particle_at(gl_VertexID / 6);
    vec4 head = u_to_clip * vec4(particle.position, 1.0);
    vec4 color = ramp(u_color_by == BY_AGE        ? particle.share
                      : u_color_by == BY_SPEED    ? length(particle.velocity) / u_ramp_end
                      : u_color_by == BY_DISTANCE ? length(particle.position) / u_ramp_end
                                                  : particle.random);
    bool seen = particle.radius > 0.0 && head.w > u_nearest && color.a > 0.0;
    if (!seen)
        head = vec4(0.0, 0.0, 0.0, 1.0);

    // The tail goes back no further than the birth, nor more than halfway to the eye.
    vec4 back = u_to_clip * vec4(-particle.velocity * min(u_streak, particle.age), 0.0);
    back *= min(1.0, 0.5 * head.w / max(-back.w, 1e-20));
    vec2 start = texel_of(head), tail = texel_of(head + back) - start;
    float span = length(tail);
    stroke = vec4(start, span > 1e-3 ? tail / span : vec2(1.0, 0.0));

    float radius =
        particle.radius * u_scale * mix(1.0, u_growth, particle.share) * u_magnification / head.w;
    girth = vec2(max(radius, LEAST_RADIUS), span);
    float thinned = radius / girth.x; // keeps the area of the head and of the tail
    paint = vec4(unpremultiply(color).rgb,
                 color.a * u_opacity * thinned * (radius + span) / (girth.x + span));

    float margin = girth.x;
#ifdef MOTION
    vec4 next = u_to_next_clip * vec4(particle.position + u_dt * particle.velocity, 1.0);
    vec2 moved = next.w > u_nearest ? (texel_of(next) - start) / u_size.x : vec2(0.0);
    paint.xy = moved * (u_reach / max(max(abs(moved.x), abs(moved.y)), u_reach));
    margin += motion_padding(u_size);
#endif
    int vertex = gl_VertexID % 6, corner = vertex % 3 + vertex / 3; // 0 1 2, then 1 2 3
    vec2 at = start + stroke.zw * ((corner & 1) != 0 ? span + margin : -margin) +
              vec2(-stroke.w, stroke.z) * ((corner & 2) != 0 ? margin : -margin);
    gl_Position = vec4(seen ? at / u_size * 2.0 - 1.0 : vec2(-2.0), 0.0, 1.0);
}
