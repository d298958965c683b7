// The render's light: a sun, and either a sky and a ground or lighting CUBES. The render defines
// that and SHADOWS. Light is scaled so that a white surface shows just what falls on it.
#include "lib/cube.glsl"
#include "render/shadow.glsl"

uniform vec3 u_light_direction, u_light_color; // toward the sun, and its light, which may be 0
uniform vec3 u_light_sky, u_light_ground;
uniform sampler2D u_light_diffuse, u_light_specular;
uniform sampler2DArrayShadow u_light_map;
uniform mat4 u_light_to_map;

// How a point of a surface takes light.
struct Finish {
    vec3 color;
    vec3 normal; // a mean of unit normals: the shorter it is, the wider the highlights
    float occlusion, roughness;
    float shine; // scales the highlights; 1 for most things
};

// All but the sun's, on a surface with this unit normal.
vec3 ambient_light(vec3 normal)
{
#ifdef CUBES
    return cube_sample(u_light_diffuse, normal).rgb;
#else
    // The sky leans to one side of the sun, so that walls in the shade can be told apart.
    vec3 zenith = normalize(vec3(u_light_direction.z, 1.3, -u_light_direction.x));
    return mix(u_light_ground, u_light_sky, 0.5 + 0.5 * dot(normal, zenith));
#endif
}

// All but the sun's, as a glossy surface mirrors it from this unit direction.
vec3 mirrored_light(vec3 direction)
{
#ifdef CUBES
    return cube_sample(u_light_specular, direction).rgb;
#else
    // Most of it comes from high on the sun's side, so that gloss shows the shape even in shade.
    float bright = smoothstep(1.0, 1.7, direction.y + dot(direction, u_light_direction));
    return mix(0.4 * u_light_ground, u_light_sky * (0.3 + 5.0 * bright),
               smoothstep(-0.2, 0.4, direction.y));
#endif
}

// From 0 in shadow to 1, at a point in the air. A vertex shader may call it too.
float sun_share(vec3 position)
{
#ifdef SHADOWS
    vec3 at = map_position(u_light_to_map, position);
    return textureGrad(u_light_map, vec4(at.xy, 0.0, at.z), vec2(0.0), vec2(0.0));
#else
    return 1.0;
#endif
}

// The same with soft edges, on a surface whose place is known to within `doubt`.
float sun_share(vec3 position, vec3 normal, float doubt)
{
#ifdef SHADOWS
    float texel = map_texel_size(u_light_to_map, float(textureSize(u_light_map, 0).x));
    mat4 rows = transpose(u_light_to_map);
    vec3 across = texel * normalize(rows[0].xyz), down = texel * normalize(rows[1].xyz);
    vec3 one = 0.9 * across + 0.4 * down, other = 0.9 * down - 0.4 * across;
    position += (2.0 * texel + doubt) * normal;
    return 0.25 * (sun_share(position + one) + sun_share(position - one) +
                   sun_share(position + other) + sun_share(position - other));
#else
    return 1.0;
#endif
}

// The Blinn-Phong exponent, lowered for normals that disagree (Toksvig, "Mipmapping Normal Maps",
// 2005).
float highlight_power(float roughness, float normal_length)
{
    float alpha = max(roughness * roughness, 0.03), power = max(2.0 / (alpha * alpha) - 2.0, 1.0);
    float mean = clamp(normal_length, 1e-3, 1.0);
    return power * mean / (mean + power * (1.0 - mean));
}

// The light that leaves toward the eye. `sun` is from sun_share.
vec3 lit(Finish finish, vec3 toward_eye, float sun)
{
    float normal_length = max(length(finish.normal), 1e-6);
    vec3 normal = finish.normal / normal_length, ambient = ambient_light(normal);
    vec3 sunlight = u_light_color * sun * max(dot(normal, u_light_direction), 0.0);

    float power = highlight_power(finish.roughness, normal_length), gloss = power / (power + 24.0);
    vec3 halfway = toward_eye + u_light_direction;
    float cosine = dot(normal, halfway) / max(length(halfway), 1e-6);
    float lobe = (power + 8.0) / 8.0 * pow(clamp(cosine, 1e-6, 1.0), power);
    float facing = clamp(dot(normal, toward_eye), 0.0, 1.0), slant = 1.0 - facing;
    float fresnel = 0.04 + 0.4 * gloss * slant * slant * slant * slant * slant;
#ifdef CUBES
    // A cube's highlights peak at their lights' own colours, however narrow they are.
    fresnel += 0.2 * gloss;
#endif
    vec3 mirrored = mirrored_light(reflect(-toward_eye, normal));
    vec3 highlights = 0.04 * lobe * sunlight + fresnel * gloss * mirrored;

    float open = clamp((finish.occlusion - 0.2) / 0.2, 0.0, 1.0);
    return finish.color * (ambient + sunlight) * finish.occlusion +
           finish.shine * open * highlights;
}
