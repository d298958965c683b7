#version 450 core
// One cell to a texel, with rest at 0.5.

layout(rgba32f) readonly uniform image2D u_field;
out float value;

void main()
{
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec4 four = imageLoad(u_field, ivec2(cell.x >> 2, cell.y));
    vec2 two = (cell.x & 2) == 0 ? four.xy : four.zw;
    value = 0.5 + ((cell.x & 1) == 0 ? two.x : two.y);
}
