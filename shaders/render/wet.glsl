// Wet stone: darker, shinier, and rippled by water that runs down it.
#include "lib/noise.glsl"
#include "lib/volume.glsl"
#include "render/material.glsl"

uniform sampler3D u_wetness;
uniform Grid u_wetness_grid;
uniform float u_wet_darkening, u_wet_roughness, u_wet_ripples;
uniform float u_ripple_size; // the height of a cell of the first octave
uniform float u_drift;       // how far the ripples have come through their period, from 0 to 1

const int RIPPLE_PERIOD = 4; // in cells, as in rock_material.c

// Three independent value noises from -1 to 1, which repeat along Y.
vec3 vector_noise(vec3 p, int period, uint seed)
{
    vec3 cell = floor(p), ease = smoothstep(0.0, 1.0, p - cell), sum = vec3(0.0);
    uvec3 low = lattice_point(cell, ivec3(0, period, 0));
    uvec3 high = lattice_point(cell + 1.0, ivec3(0, period, 0));
    for (int i = 0; i < 8; i++) {
        bvec3 far = bvec3(i & 1, i & 2, i & 4);
        uvec3 point = mix(low, high, far);
        vec3 share = mix(1.0 - ease, ease, far);
        sum += share.x * share.y * share.z * hash_unit3(hash(point.x + point.y + point.z + seed));
    }
    return 2.0 * sum - 1.0;
}

// `porous` is from 0 for bare stone, which holds a film of water, to 1 for what soaks it up.
Finish wetted(Finish finish, Surface surface, float porous, uint seed)
{
    float wetness = volume_value(u_wetness, u_wetness_grid, surface.position);
    wetness = clamp(wetness, 0.0, 1.0) * float(grid_contains(u_wetness_grid, surface.position));
    // Stone stays dark for longer than it shines.
    float damp = wetness * (2.0 - wetness),
          film = smoothstep(0.1, 0.8, wetness) * (1.0 - 0.75 * porous);

    // Ripples are drawn out downward, and the finer ones slide over the others.
    vec3 p = surface.position * vec3(2.0, 1.0, 2.0) / u_ripple_size, ripple = vec3(0.0);
    for (int octave = 0; octave < 3; octave++) {
        int period = RIPPLE_PERIOD << octave;
        float fine = float(1 << octave), fallen = u_drift * float(period * (1 + octave / 2));
        float resolved = 1.0 - smoothstep(0.2, 0.5, surface.footprint * fine / u_ripple_size);
        ripple +=
            resolved * inversesqrt(fine) *
            vector_noise(p * fine + vec3(0.0, fallen, 0.0), period, hash_next(seed, uint(octave)));
    }
    ripple -= surface.normal * dot(ripple, surface.normal);
    vec3 water = normalize(finish.normal + 0.3 * surface.normal + u_wet_ripples * ripple);

    finish.color *= 1.0 - u_wet_darkening * damp;
    finish.normal =
        normalize(mix(finish.normal, water, film)) * mix(length(finish.normal), 1.0, film);
    finish.roughness = mix(finish.roughness, u_wet_roughness, film);
    finish.shine = mix(finish.shine, 2.0 - 1.6 * porous, film);
    return finish;
}
