#version 450 core
// Places a vertex, INSTANCED or not. It passes on what is needed for the COLORS, COLOR_MAP,
// OCCLUSION_MAP and NORMAL_MAP that are defined, and with SURFACE the rest of what mesh.frag reads.

uniform mat4 u_to_clip;
uniform vec3 u_offset, u_eye, u_forward;
in vec3 a_position, a_normal, a_heading;
in vec4 a_color, a_tangent, a_place;
in vec2 a_color_uv, a_occlusion_uv, a_normal_uv;

#ifdef SURFACE
centroid out vec4 normal_and_depth;
out float central_depth;
out vec2 occlusion_uv, normal_uv;
out vec4 tangent;
#endif
#ifdef COLORS
centroid out vec4 color;
#endif
#ifdef COLOR_MAP
out vec2 color_uv;
#endif

vec2 from_the_top(vec2 uv)
{
    return vec2(uv.x, 1.0 - uv.y);
}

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
#endif
#ifdef COLORS
    color = a_color;
#endif
#ifdef COLOR_MAP
    color_uv = from_the_top(a_color_uv);
#endif
#ifdef OCCLUSION_MAP
    occlusion_uv = from_the_top(a_occlusion_uv);
#endif
#ifdef NORMAL_MAP
    normal_uv = from_the_top(a_normal_uv);
    tangent = vec4(turn * a_tangent.xyz, a_tangent.w);
#endif
}
