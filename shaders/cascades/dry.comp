#version 450 core
// Rock is as wet as the water on it makes it, or as it still is from before. Drying is linear, so
// it ends at exactly 0, and a loop forgets how it began.
layout(local_size_x = 8, local_size_y = 8) in;

layout(r32ui) uniform uimage3D u_splashes;
layout(r32f) uniform image3D u_wetness;
uniform float u_dried, u_gain;

void main()
{
    ivec3 cell = ivec3(gl_GlobalInvocationID);
    if (any(greaterThanEqual(cell, imageSize(u_wetness))))
        return;
    float water = u_gain * float(imageLoad(u_splashes, cell).r) / 256.0;
    float wetness = max(imageLoad(u_wetness, cell).r - u_dried, min(sqrt(water), 1.0));
    imageStore(u_wetness, cell, vec4(wetness));
    imageStore(u_splashes, cell, uvec4(0u));
}
