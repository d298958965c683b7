#version 450 core
// A box about each mark that has begun; an instance is a mark. Where the image wraps, three more
// boxes are its copies beyond the nearer edges.

in vec4 a_from, a_to, a_timing; // as struct pt_mark
uniform vec2 u_size;
uniform float u_now;
uniform int u_first;
uniform bool u_wrap, u_is_stamp;
flat out vec4 from, to; // x, y and radius in texels, and depth
flat out vec4 timing;   // when each end is reached, the time to open, and the rim
flat out uint index;

void main()
{
    const vec2 CORNERS[6] = {{-1, -1}, {1, -1}, {-1, 1}, {-1, 1}, {1, -1}, {1, 1}};
    int copy = gl_VertexID / 6;
    vec4 scale = vec4(vec3(min(u_size.x, u_size.y)), 1.0);
    from = a_from * scale;
    to = a_to * scale;
    timing = a_timing;
    index = uint(u_first + gl_InstanceID);

    vec2 centre = u_is_stamp ? from.xy : 0.5 * (from.xy + to.xy);
    vec2 reach = (u_is_stamp ? vec2(0.0) : abs(to.xy - centre)) + 2.0 * max(max(from.z, to.z), 1.0);
    vec2 tile = u_wrap ? floor(centre / u_size) : vec2(0.0);
    vec2 side = 2.0 * step(0.5, centre / u_size - tile) - 1.0;
    vec2 shift = u_size * (tile + side * vec2(copy & 1, copy >> 1));
    from.xy -= shift;
    to.xy -= shift;
    vec2 corner =
        centre - shift + (timing.x < u_now ? reach : vec2(0.0)) * CORNERS[gl_VertexID % 6];
    gl_Position = vec4(2.0 * corner / u_size - 1.0, 0.0, 1.0);
}
