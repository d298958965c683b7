// The render's camera. Positions are in the world, and a texel is as gl_FragCoord.xy has it.

uniform mat4 u_view_to_clip; // from the world
uniform vec3 u_view_eye, u_view_right, u_view_up, u_view_forward;
uniform vec2 u_view_size;
uniform vec2 u_view_extent; // half of what is seen at a depth of 1; x is negative in a mirror image
uniform float u_view_near;
uniform bool u_view_orthographic;

// The distance from the eye along the line of sight.
float view_depth(vec3 position)
{
    return dot(position - u_view_eye, u_view_forward);
}

vec3 view_point(vec2 texel, float depth)
{
    vec2 aside = (2.0 * texel / u_view_size - 1.0) * u_view_extent;
    aside *= u_view_orthographic ? 1.0 : depth;
    return u_view_eye + depth * u_view_forward + aside.x * u_view_right - aside.y * u_view_up;
}

// The way along a texel's ray in which the depth grows by 1.
vec3 view_ray(vec2 texel)
{
    vec2 aside = (2.0 * texel / u_view_size - 1.0) * u_view_extent * float(!u_view_orthographic);
    return u_view_forward + aside.x * u_view_right - aside.y * u_view_up;
}

// The length that a texel covers at a depth.
float view_texel_size(float depth)
{
    return 2.0 * u_view_extent.y / u_view_size.y * (u_view_orthographic ? 1.0 : depth);
}

// The unit vector toward the eye.
vec3 view_toward_eye(vec3 position)
{
    vec3 way = u_view_eye - position;
    return u_view_orthographic || way == vec3(0.0) ? -u_view_forward : normalize(way);
}
