// Steering after Reynolds, "Flocks, Herds, and Schools" (1987): each urge is a direction with a
// weight, and the particle turns toward their sum.
#include "particles/attractors.glsl"
#include "physics/colliders.glsl"

uniform sampler2D u_crowding, u_heading, u_centre;
uniform float u_flock_speed, u_flock_agility, u_flock_separation, u_flock_alignment;
uniform float u_flock_cohesion, u_flock_seeking, u_flock_bobbing, u_flock_foresight;
uniform vec4 u_bob_angles; // of four rates; a particle mixes them in its own way

// Out of whatever lies ahead; up to about 1 long.
vec3 avoidance(vec3 p, vec3 forward)
{
    vec3 sum = vec3(0.0);
#ifdef COLLIDERS
    float reach = u_flock_foresight * u_flock_speed, clearance = 0.4 * reach + 1e-9;
    for (int probe = 0; probe < 3; probe++) {
        Contact contact = contact_at(p + forward * (0.5 * reach * float(probe)), clearance);
        float urgency = clamp(contact.depth / clearance, 0.0, 1.0) / float(1 + probe);
        // Head on, the normal alone would only brake; the part of it that is aside turns.
        vec3 aside = contact.normal - forward * dot(contact.normal, forward);
        float facing = max(-dot(contact.normal, forward), 0.0);
        sum += urgency * (contact.normal + facing * direction_or(aside, UP));
    }
#endif
    return 0.5 * sum;
}

// The change of velocity over `dt`.
vec3 steering(ivec2 texel, vec3 p, vec3 v, float random, float dt)
{
    vec4 centre = texelFetch(u_centre, texel, 0);
    float company = max(centre.w, 1.0);
    vec3 forward = direction_or(v, vec3(cos(6.2831853 * random), 0.0, sin(6.2831853 * random)));
    vec3 urge =
        forward + u_flock_separation * texelFetch(u_crowding, texel, 0).xyz +
        u_flock_alignment * texelFetch(u_heading, texel, 0).xyz / (company * u_flock_speed) +
        u_flock_cohesion * centre.xyz / company +
        u_flock_seeking * direction_or(way_to_nearest_attractor(p), vec3(0.0));
    vec4 phases = 6.2831853 * fract(random * vec4(7.0, 61.0, 397.0, 2711.0));
    vec3 wish = direction_or(urge, forward);
    wish.y += u_flock_bobbing * dot(sin(u_bob_angles + phases), 0.5 * cos(phases.wzyx));

    // Keeping clear outweighs all else, and is done in more of a hurry.
    vec3 away = avoidance(p, forward);
    wish = direction_or(wish + 4.0 * away, forward);
    float agility = u_flock_agility * (1.0 + 3.0 * min(length(away), 1.0));
    float speed = u_flock_speed * (0.85 + 0.3 * random), eagerness = 1.0 - exp(-agility * dt);
    vec3 turned = direction_or(mix(forward, wish, eagerness), wish);
    return turned * mix(length(v), speed, eagerness) - v;
}
