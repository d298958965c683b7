// The pressure equations of a grid: in each cell, the sum over its faces of the face's weight times
// the drop in pressure across it equals the right-hand side. Outside, the pressure is 0.
//
// `equations` holds the right-hand side, the left and top faces' weights, and 1 over the sum of all
// four. `search` holds the pressure, the direction of search, the left-hand side for that
// direction, and the residual. These and `solution` are padded with zeros, to spare every fetch a
// test.

const int PADDING = 2, TILE = 8;
const ivec2 X = ivec2(1, 0), Y = ivec2(0, 1);

uniform sampler2D u_faces, u_equations, u_solution, u_search, u_velocity, u_outflow;

ivec2 padded_fragment()
{
    return ivec2(gl_FragCoord.xy) - PADDING;
}

// Left, top, right and bottom.
vec4 around(sampler2D faces, ivec2 cell)
{
    return vec4(texelFetch(faces, cell, 0).xy, texelFetch(faces, cell + X, 0).x,
                texelFetch(faces, cell + Y, 0).y);
}

vec4 pose(float right_side, vec4 weights)
{
    return vec4(right_side, weights.xy, 1.0 / dot(weights, vec4(1.0)));
}

vec4 search(ivec2 cell)
{
    return texelFetch(u_search, cell + PADDING, 0);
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
    return texelFetch(u_outflow, cell, 0).b + dot(around(u_velocity, cell), vec4(1, 1, -1, -1));
}
