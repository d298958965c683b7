// The EMITTERS.
#include "fluid/common.glsl"

uniform vec4 u_emitter_table[3 * 16];

struct emitter {
    float cover; // of the place asked about, from 0 to 1
    vec3 gas;
    vec2 velocity;
    float expansion;
    float bursts; // 1 if it will stop
};

// `grain` is noise from about -1 to 1.
emitter emitter_at(int index, vec2 uv, float grain)
{
    vec4 shape = u_emitter_table[3 * index], gas = u_emitter_table[3 * index + 1];
    vec4 push = u_emitter_table[3 * index + 2];
    float rough = gas.w * grain;
    float out_from_middle = length((uv - shape.xy) * extent() / shape.zw);
    float cover = 1.0 - smoothstep(0.2, 1.0, out_from_middle - 0.4 * rough);
    return emitter(cover * clamp(1.0 - 0.35 * gas.w + 1.1 * rough, 0.0, 1.5), gas.xyz, push.xy,
                   push.z, push.w);
}
