#version 450 core
// Lucas and Kanade's search for where a patch has gone. It may also have grown brighter or faded,
// which must not be taken for movement.
uniform sampler2D u_from, u_to, u_coarser;
uniform float u_gain, u_stride;
out vec2 result;

const int SIDE = 6, TURNS = 3;

void main()
{
    vec2 size = vec2(textureSize(u_from, 0)), middle = gl_FragCoord.xy * u_stride;
    vec2 flow =
        u_gain * textureLod(u_coarser, 0.5 * middle / vec2(textureSize(u_coarser, 0)), 0.0).xy;
    for (int turn = 0; turn < TURNS; turn++) {
        // The unknowns are the step, a gain and an offset.
        mat4 normal = mat4(0.0);
        vec4 pull = vec4(0.0);
        float error = 0.0;
        for (int i = 0; i < SIDE * SIDE; i++) {
            vec2 place = middle + vec2(i % SIDE, i / SIDE) - 0.5 * float(SIDE - 1),
                 gone = place + flow;
            vec4 from = texelFetch(u_from, ivec2(clamp(place, vec2(0.0), size - 0.5)), 0);
            vec2 to = textureLod(u_to, gone / size, 0.0).rg;
            float inside =
                float(clamp(vec4(place, gone), vec4(0.0), size.xyxy) == vec4(place, gone));
            vec4 slope = inside * vec4(from.ba, from.r + from.g, 1.0);
            float change = inside * (to.r + to.g - slope.z);
            normal += outerProduct(slope, slope);
            pull += slope * change;
            error += change * change;
        }
        // A patch that is empty, or matches badly, stays with the coarser flow.
        float damping = 1e-5 + 0.1 * error;
        normal += mat4(damping, 0, 0, 0, 0, damping, 0, 0, 0, 0, 1e-3 + 0.01 * normal[2][2], 0, 0,
                       0, 0, 1e-3 + 0.01 * normal[3][3]);
        flow -= (inverse(normal) * pull).xy;
    }
    result = flow;
}
