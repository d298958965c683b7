// A waterfall's particles. The springs come first, then the drops, and then for each drop the one
// puff of spray or mist that it may have made.
#include "lib/hash.glsl"

// As enum pt_water_kind.
const int NOTHING = 0, SPRING = 1, FALLING = 2, SLIDING = 3, SPRAY = 4, MIST = 5;

uniform int u_springs, u_drop_count;

struct Drop {
    vec3 position;
    float age;
    vec3 velocity;
    float lifetime;
    vec3 normal; // of the rock that it last touched
    float lying; // eases from 0 in the air to 1 on the rock
    int kind;
    uint key;   // 24 random bits that it keeps for life
    float foam; // from 0 for clear water to 1 for white
};

ivec2 slot_texel(int slot)
{
    const int slots_in_row = 256; // as in flow.c
    return ivec2(slot % slots_in_row, slot / slots_in_row);
}

Drop unpack_drop(vec4 position, vec4 velocity, vec4 pose, vec4 nature)
{
    return Drop(position.xyz, position.w, velocity.xyz, velocity.w, pose.xyz, pose.w, int(nature.x),
                uint(nature.y), nature.z);
}

// One of a drop's lasting random numbers, from 0 to 1.
float trait(Drop drop, uint which)
{
    return hash_unit(hash_next(drop.key, which));
}
