// The pressure equations of a grid: in each cell, the sum over its faces of the face's weight times
// the drop in pressure across it equals the right-hand side. Outside, the pressure is 0.
//
// `equations` holds the right-hand side, the left and top faces' weights, and 1 over the sum of all
// four. `search` holds the pressure, the direction of search, the left-hand side for that
// direction, and the residual. These and `solution` are padded with zeros, to spare every fetch a
// test.

const int PADDING = 2, TILE = 8;
const ivec2 X = ivec2(1, 0), Y = ivec2(0, 1);

layout(rg32f) restrict readonly uniform image2D u_faces, u_velocity;
layout(rgba32f) restrict readonly uniform image2D u_search, u_outflow;
// Not images, since the compiler merges repeated fetches only from samplers.
uniform sampler2D u_equations, u_solution;

ivec2 padded_fragment()
{
    return ivec2(gl_FragCoord.xy) - PADDING;
}

// Left, top, right and bottom.
vec4 faces_around(ivec2 cell)
{
    return vec4(imageLoad(u_faces, cell).xy, imageLoad(u_faces, cell + X).x,
                imageLoad(u_faces, cell + Y).y);
}

vec4 pose(float right_side, vec4 weights)
{
    return vec4(right_side, weights.xy, 1.0 / dot(weights, vec4(1.0)));
}

vec4 search(ivec2 cell)
{
    return imageLoad(u_search, cell + PADDING);
}

float solution(ivec2 cell)
{
    ivec2 at = cell + 2 * PADDING;
    vec4 block = texelFetch(u_solution, at >> 1, 0);
    vec2 row = (at.y & 1) == 0 ? block.xy : block.zw;
    return (at.x & 1) == 0 ? row.x : row.y;
}

float left_side_of_solution(ivec2 cell, vec4 weights)
{
    vec4 others =
        vec4(solution(cell - X), solution(cell - Y), solution(cell + X), solution(cell + Y));
    return dot(weights, solution(cell) - others);
}

// The flow that pressure must drive out of a cell.
float shortfall(ivec2 cell)
{
    vec2 coming = imageLoad(u_velocity, cell).xy;
    vec2 going = vec2(imageLoad(u_velocity, cell + X).x, imageLoad(u_velocity, cell + Y).y);
    return imageLoad(u_outflow, cell).b + dot(vec4(coming, going), vec4(1, 1, -1, -1));
}
