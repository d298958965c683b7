#version 450 core
// The scene as a directional light sees it.

in vec3 a_position;
uniform vec4 u_view[3]; // rows that take a point to the map's x, y and depth, each from 0 to 1

void main()
{
    vec4 point = vec4(a_position, 1.0);
    vec3 seen = vec3(dot(u_view[0], point), dot(u_view[1], point), dot(u_view[2], point));
    gl_Position = vec4(seen * 2.0 - 1.0, 1.0);
}
