// A mesh's own colour and alpha, from its material, its COLORS and its COLOR_MAP.

uniform sampler2D u_color_map;
uniform vec4 u_base_color;
uniform float u_alpha_cutoff;

#ifdef COLORS
centroid in vec4 color;
#endif
#ifdef COLOR_MAP
in vec2 color_uv;
#endif

vec4 base_color()
{
    vec4 own = u_base_color;
#ifdef COLORS
    own *= color;
#endif
#ifdef COLOR_MAP
    own *= texture(u_color_map, color_uv);
#endif
    return own;
}
