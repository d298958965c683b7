// Reads the particles that PT_PARTICLES of core/graph/particles.h has bound.

uniform sampler2D u_particle_position, u_particle_velocity, u_particle_traits;

// As struct pt_particle. A radius of 0 marks an empty slot.
struct Particle {
    vec3 position;
    float age;
    vec3 velocity;
    float lifetime;
    float radius, share, random, mass;
};

Particle particle_at(int slot)
{
    int width = textureSize(u_particle_position, 0).x;
    ivec2 texel = ivec2(slot % width, slot / width);
    vec4 p = texelFetch(u_particle_position, texel, 0);
    vec4 v = texelFetch(u_particle_velocity, texel, 0);
    vec4 t = texelFetch(u_particle_traits, texel, 0);
    return Particle(p.xyz, p.w, v.xyz, v.w, t.x, t.y, t.z, t.w);
}
