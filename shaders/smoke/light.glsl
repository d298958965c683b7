// Light on smoke that fills the space under a relief. Directions are right, up and toward the
// viewer, and lengths are in units of the image's shorter side.

uniform sampler2D u_relief;
layout(r32f) restrict readonly uniform image2D u_relief_texels; // the same; 0 beyond its edges

struct smoke {
    vec2 uv, scale; // the latter turns a length into a step in uv
    float height, optical_depth;
    vec3 normal;
};

float height_at(vec2 uv)
{
    return textureLod(u_relief, uv, 0.0).r;
}

float relief_at(smoke here, vec2 offset)
{
    return height_at(here.uv + offset * here.scale);
}

// For offsets of a hundredth and more. In a FINE image those are some texels, so the nearest will
// do: it is the same way off for every texel, and costs a quarter as much.
float far_relief_at(smoke here, vec2 offset)
{
#ifdef FINE
    vec2 size = vec2(imageSize(u_relief_texels));
    return imageLoad(u_relief_texels,
                     ivec2(here.uv * size) + ivec2(roundEven(offset * here.scale * size)))
        .r;
#else
    return relief_at(here, offset);
#endif
}

smoke smoke_at(vec2 texel, float optical_depth)
{
    vec2 size = vec2(textureSize(u_relief, 0));
    float side = min(size.x, size.y), reach = max(1.0 / side, 0.004);
    smoke here = smoke(texel / size, vec2(side, -side) / size, 0.0, optical_depth, vec3(0.0));
    here.height = texelFetch(u_relief, ivec2(texel), 0).r;
    // Held inside the image, so that its edge is no cliff.
    vec2 low = max(texel - reach * side, 0.5) / size,
         high = min(texel + reach * side, size - 0.5) / size;
    vec2 fall = vec2(height_at(vec2(low.x, here.uv.y)) - height_at(vec2(high.x, here.uv.y)),
                     height_at(vec2(here.uv.x, high.y)) - height_at(vec2(here.uv.x, low.y)));
    here.normal = normalize(vec3(fall, 2.0 * reach));
    return here;
}

// What gets through, when some that is scattered goes on too; after Wrenninge, Kulla and Lundqvist,
// "Oz: The Great and Volumetric" (2013).
float transmitted(float optical_depth)
{
    return dot(vec3(0.65, 0.25, 0.1), exp(-optical_depth * vec3(1.0, 0.22, 0.05)));
}

// The length of smoke on the way to the light, in strides that grow.
float smoke_toward(smoke here, vec3 way)
{
    const int STRIDES = 9;
    float covered = 0.0, gone = 0.0, stride = 0.006;
    for (int i = 0; i < STRIDES; i++) {
        float along = gone + 0.5 * stride;
        float height =
            i < 2 ? relief_at(here, along * way.xy) : far_relief_at(here, along * way.xy);
        float above = height - abs(here.height + along * way.z);
        float blur = 0.006 + 0.25 * along;
        covered += stride * smoothstep(-0.5 * blur, 1.5 * blur, above) * min(height / 0.06, 1.0);
        gone += stride;
        stride *= 1.38;
    }
    return covered;
}

// Thin smoke has no surface to shade, and is lit alike from every side.
float solidity(smoke here)
{
    return 1.0 - exp(-here.optical_depth);
}

// From 0 in a deep fold to 1 in the open.
float openness(smoke here)
{
    const int PAIRS = 5;
    float hidden = 0.0;
    for (int i = 0; i < PAIRS; i++) {
        float reach = 0.012 + 0.01 * float(i), angle = 2.4 * float(i);
        vec2 offset = reach * vec2(cos(angle), sin(angle));
        float above =
            0.5 * (far_relief_at(here, offset) + far_relief_at(here, -offset)) - here.height;
        hidden += above / reach;
    }
    return mix(0.85, clamp(0.8 - 1.2 * hidden / float(PAIRS), 0.2, 1.0), solidity(here));
}

float lit_from_behind(smoke here)
{
    return transmitted(0.8 * here.optical_depth);
}

float facing(smoke here, vec3 way)
{
    return mix(0.8, clamp(0.4 + 0.65 * dot(here.normal, way), 0.0, 1.0), solidity(here));
}

// `thickness` is the optical depth at a density of 1.
float lit_from(smoke here, vec3 way, float thickness)
{
    return facing(here, way) * transmitted(4.0 * thickness * smoke_toward(here, way));
}
