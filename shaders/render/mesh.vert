#version 450 core
// Places a vertex, INSTANCED or not. With SURFACE it passes on what mesh.frag needs for the COLORS,
// OCCLUSION_MAP, NORMAL_MAP and COLOR_MAP that are defined.

uniform mat4 u_to_clip;
uniform vec3 u_offset, u_eye, u_forward;
in vec3 a_position, a_normal, a_heading;
in vec4 a_color, a_tangent, a_place;
in vec2 a_uv;

#ifdef SURFACE
centroid out vec4 normal_and_depth;
centroid out vec3 color;
out float central_depth;
out vec2 uv;
out vec4 tangent;
#endif

void main()
{
    vec3 position = a_position + u_offset;
    mat3 turn = mat3(1.0);
#ifdef INSTANCED
    vec3 side = vec3(a_heading.z, 0.0, -a_heading.x);
    side = dot(side, side) > 1e-12 ? normalize(side) : vec3(1.0, 0.0, 0.0);
    turn = mat3(side, cross(a_heading, side), a_heading);
    position = a_place.xyz + a_place.w * (turn * position);
#endif
    gl_Position = u_to_clip * vec4(position, 1.0);
#ifdef SURFACE
    central_depth = dot(position - u_eye, u_forward);
    normal_and_depth = vec4(turn * a_normal, central_depth);
#ifdef COLORS
    color = a_color.rgb;
#endif
#if defined(OCCLUSION_MAP) || defined(NORMAL_MAP) || defined(COLOR_MAP)
    uv = vec2(a_uv.x, 1.0 - a_uv.y);
#endif
#ifdef NORMAL_MAP
    tangent = vec4(turn * a_tangent.xyz, a_tangent.w);
#endif
#endif
}
