// What makes each blade of grass itself. Blades are numbered from the back to the front, and their
// bends are kept in rows of BLADES_ACROSS.
#include "lib/noise.glsl"

const int BLADES_ACROSS = 64;

uniform uint u_seed;
uniform int u_blades, u_tufts;
uniform float u_length, u_seed_heads;

struct Blade {
    vec2 root;    // across the image, and from the back, both from 0 to 1
    float extent; // from root to tip, in image heights
    float lean;   // at the root, in radians to the right of upright
    float curl;   // the further turn by the tip
    float girth, tone, chance;
    bool stalk; // it bears seeds
};

Blade blade_at(int index)
{
    uint own = hash_next(u_seed, uint(index));
    vec3 a = hash_unit3(own), b = hash_unit3(hash_next(own, 1u)),
         c = hash_unit3(hash_next(own, 2u));
    uint tuft = hash_next(own, 3u) % uint(u_tufts);
    vec3 shared_by_tuft = hash_unit3(hash_next(~u_seed, tuft));
    float aside = a.x + a.y - 1.0;
    Blade blade;
    blade.root = vec2(fract((float(tuft) + 0.6 * shared_by_tuft.x + 0.9 * aside) / float(u_tufts)),
                      (float(index) + 0.5) / float(u_blades));
    blade.stalk = c.x < u_seed_heads;
    float growth =
        mix(0.25, 0.9, a.z) * mix(0.7, 1.0, shared_by_tuft.y) * (1.0 - 0.3 * blade.root.y);
    blade.extent = u_length * (blade.stalk ? mix(0.7, 1.0, a.z) : growth);
    blade.lean = (0.3 * aside + 0.25 * (b.x - 0.5)) * (blade.stalk ? 0.5 : 1.0);
    float droop = 2.0 * b.y - 1.0;
    blade.curl = blade.lean + (blade.stalk ? 0.35 * droop : 1.7 * droop * droop * droop);
    blade.girth = mix(0.5, 1.0, b.z);
    blade.tone = 0.7 * c.y + 0.3 * shared_by_tuft.z;
    blade.chance = c.z;
    return blade;
}
