#version 450 core
// A coarse face has the mean weight of the two fine ones that it covers.

uniform sampler2D u_faces;
out vec2 weights;

vec2 face(ivec2 at)
{
    return texelFetch(u_faces, at, 0).xy;
}

void main()
{
    ivec2 cells = textureSize(u_faces, 0) - 1, at = min(2 * ivec2(gl_FragCoord.xy), cells);
    ivec2 next = min(at + 1, cells);
    vec2 second = vec2(face(ivec2(at.x, next.y)).x, face(ivec2(next.x, at.y)).y);
    weights = 0.5 * (face(at) + second * vec2(lessThan(next, cells)).yx);
}
