#version 450 core
// Mossy rock, after Geiss and Thompson, "NVIDIA Demo Team Secrets: Cascades" (2007). MOSS and WET
// may be defined.
#include "lib/color.glsl"
#include "render/triplanar.glsl"
#include "render/wet.glsl"

uniform sampler2D u_stone_color, u_stone_normal, u_moss_color, u_moss_normal; // see rock_pack.frag
uniform float u_scale, u_bump, u_grain, u_displacement, u_variation, u_roughness;
uniform float u_moss_cover, u_moss_scale;
uniform uint u_seed;

const int STEPS = 10, REFINEMENTS = 5;
const float DETAIL_REPEATS = 6.3;

// A tiling material at a point.
struct Coat {
    vec3 color;
    vec3 tilt; // what it adds to the normal
    float height, grain;
    float spread; // how much shorter than 1 its mean normal is
};

float mip_for(sampler2D image, float footprint)
{
    return log2(max(footprint * float(textureSize(image, 0).x), 1e-6)) - 0.4;
}

// Where the eye's ray first meets the stone's height, whose middle lies on the mesh. `through` is
// the way across the texture in which the ray sinks from top to bottom. One too short to see is not
// marched.
vec2 displaced(vec2 uv, vec2 through, float footprint, bool shown)
{
    bool marched = shown && length(through) > 2.0 * footprint;
    float mip = floor(max(mip_for(u_stone_color, footprint), 0.0) + 0.5);
    float above = 0.0, below = 1.0;
    bool hit = false;
    uv -= 0.5 * through;
    // One loop, so that a device that always enters a loop pays for one fetch.
    for (int i = marched ? 0 : STEPS + REFINEMENTS; i < STEPS + REFINEMENTS; i++) {
        float sunk = hit ? 0.5 * (above + below) : float(i + 1) / float(STEPS);
        bool inside = textureLod(u_stone_color, uv + sunk * through, mip).a >= 1.0 - sunk;
        above = inside ? above : sunk;
        below = inside ? sunk : below;
        i = inside && !hit ? STEPS - 1 : i;
        hit = hit || inside;
    }
    return uv + 0.5 * (above + below) * through;
}

void add_coat(inout Coat coat, sampler2D colors, sampler2D normals, vec2 uv, float footprint,
              mat2x3 axes, float weight)
{
    float mip = mip_for(colors, footprint);
    vec4 color = textureLod(colors, uv, mip);
    vec3 normal = 2.0 * textureLod(normals, uv, mip).xyz - 1.0;
    coat.color += weight * color.rgb * color.rgb;
    coat.height += weight * color.a;
    coat.tilt += weight * (axes * normal.xy);
    coat.spread += weight * max(0.995 - length(normal), 0.0);
}

// The stone's own texture again, much smaller.
void add_detail(inout Coat coat, vec2 uv, float footprint, mat2x3 axes, float weight)
{
    vec4 detail = textureLod(u_stone_normal, DETAIL_REPEATS * uv,
                             mip_for(u_stone_normal, DETAIL_REPEATS * footprint));
    coat.tilt += weight * u_grain * (axes * (2.0 * detail.xy - 1.0));
    coat.grain += weight * u_grain * (2.0 * detail.a - 1.0);
}

// Positive where there is moss. It grows in patches on what faces the sky, and in hollows before
// ridges.
float moss_thriving(Surface surface, Coat stone, Coat moss, float open)
{
    vec3 p = surface.position / u_scale;
    float upward = surface.normal.y + 0.5 * stone.tilt.y;
    float patches = noise(1.3 * p, u_seed + 2u) + 0.5 * noise(vec3(4.5, 2.5, 4.5) * p, u_seed + 3u);
    float thriving = 0.75 * upward + 0.5 * patches + 0.3 * (0.5 - stone.height) +
                     0.6 * (moss.height - 0.5) - 1.2 * max(0.35 - open, 0.0);
    // The last term leaves none at a cover of 0, and nothing else at 1.
    float bias = 2.0 * u_moss_cover - 1.0;
    return thriving - 0.3 + bias + 2.0 * bias * bias * bias * bias * bias;
}

Finish material(Surface surface)
{
    vec3 weights = triplanar_weights(surface.normal), p = surface.position / u_scale;
    float footprint = surface.footprint / u_scale, facing = dot(surface.normal, surface.toward_eye);
    vec3 through =
        (facing * surface.normal - surface.toward_eye) * u_displacement / max(facing, 0.55);

    Coat stone = Coat(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0), moss = stone;
    for (int axis = 0; axis < 3; axis++) {
        mat2x3 axes = triplanar_axes(axis);
        float weight = weights[axis];
        vec2 uv = p * axes + vec2(0.37 * float(axis), 0.0);
        vec2 sunk = displaced(uv, through * axes, footprint, weight > 0.01);
        add_coat(stone, u_stone_color, u_stone_normal, sunk, footprint, axes, weight);
        add_detail(stone, sunk, footprint, axes, weight);
#ifdef MOSS
        add_coat(moss, u_moss_color, u_moss_normal, uv / u_moss_scale, footprint / u_moss_scale,
                 axes, weight);
#endif
    }
    vec3 stain =
        vec3(1.0) * noise(0.9 * p, u_seed) + vec3(0.4, 0.0, -0.55) * noise(0.6 * p, u_seed + 1u);
    stone.color *= max(1.0 + 2.0 * stone.grain, 0.0) * exp(3.3 * u_variation * stain);

    // Vertex colours are taken for occlusion, as volume_occlusion gives it.
    float open = surface.occlusion * grey(surface.color), mossy = 0.0;
#ifdef MOSS
    float thriving = moss_thriving(surface, stone, moss, open);
    float blur = 0.04 + min(4.0 * footprint, 0.2);
    mossy = smoothstep(-blur, blur, thriving);
    // A film of algae stains the stone around it, and it is darkest where it is thin.
    stone.color *= mix(vec3(1.0), vec3(0.6, 0.66, 0.45), smoothstep(-0.3, 0.0, thriving));
    moss.color *= mix(vec3(0.7, 0.65, 0.6), vec3(1.15), smoothstep(0.0, 0.45, thriving));
    moss.color *= exp(2.0 * u_variation * stain.rgg);
#endif
    vec3 tilt = u_bump * mix(stone.tilt, moss.tilt, mossy);
    vec3 normal = normalize(surface.normal + tilt - surface.normal * dot(tilt, surface.normal));
    float spread = min(u_bump * u_bump * mix(stone.spread, moss.spread, mossy), 0.5);
    float raised = mix(stone.height, moss.height, mossy);
    Finish finish = Finish(min(mix(stone.color, moss.color, mossy), 1.0), (1.0 - spread) * normal,
                           open * mix(0.55, 1.0, smoothstep(0.1, 0.55, raised)),
                           mix(u_roughness, 0.9, mossy), 1.0 - 0.7 * mossy);
#ifdef WET
    finish = wetted(finish, surface, mossy, u_seed + 4u);
#endif
    return finish;
}
