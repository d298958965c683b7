#version 450 core
// Reads a map at each of a run of points: a UV whose V points up, and the area around it in UVs.

layout(rgba32f) readonly uniform imageBuffer u_points;
uniform sampler2D u_map;
uniform int u_width;
uniform ivec2 u_range; // the first point, and the one after the last
out vec4 result;

// Trilinear filtering blurs by more than a box of its level would.
const float SHARPENING = 0.5;

void main()
{
    int index = int(gl_FragCoord.y) * u_width + int(gl_FragCoord.x);
    if (index < u_range.x || index >= u_range.y)
        discard;
    vec4 point = imageLoad(u_points, index);
    vec2 size = vec2(textureSize(u_map, 0));
    float level = 0.5 * log2(max(point.z * size.x * size.y, 1e-6)) - SHARPENING;
    result = textureLod(u_map, vec2(point.x, 1.0 - point.y), level);
}
