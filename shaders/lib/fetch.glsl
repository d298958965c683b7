// One texel, through a sampler that is bound to take the nearest. Unlike texelFetch, this honours
// the sampler's wrapping, and on llvmpipe it costs a third less. A texture of a known format is
// cheaper still to read as an image, with imageLoad.

vec4 nearest(sampler2D image, vec2 centre)
{
    return textureLod(image, centre / vec2(textureSize(image, 0)), 0.0);
}
