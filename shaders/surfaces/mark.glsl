// What mark.vert hands on, and what each mark draws.

flat in vec4 from, to, timing;
flat in uint index;
out vec4 cuts; // the depth cut, the height of the rim, and the share of the texel that is cut

// The ridge of material that is pushed aside; `reach` is 1 at the edge of the cut.
float ridge(float reach)
{
    return smoothstep(0.6, 1.1, reach) * (1.0 - smoothstep(1.1, 1.9, reach));
}
