#include "graph/upload.h"

#include "gpu/pass.h"

struct pt_texture *pt_pixels_upload(struct pt_gpu *gpu, struct pt_arena *arena,
                                    const struct pt_pixels *pixels, struct pt_error *err)
{
    static const enum pt_format formats[3][4] = {{PT_R8, PT_RG8, PT_RGB8, PT_RGBA8},
                                                 {PT_R16, PT_RG16, PT_RGB16, PT_RGBA16},
                                                 {PT_R32F, PT_RG32F, PT_RGB32F, PT_RGBA32F}};
    const struct pt_texture_desc desc = {.width = pixels->width,
                                         .height = pixels->height,
                                         .grey = true,
                                         .data = pixels->data,
                                         .format =
                                             formats[pixels->bits / 16][pixels->channels - 1]};
    return pt_texture_create(gpu, arena, &desc, err);
}

static bool unpack_face(const struct pt_decoded *decoded, int face, bool straighten,
                        const struct pt_image *image, struct pt_error *err)
{
    const struct pt_pixels *pixels = &decoded->pixels;
    const enum pt_compression compression = decoded->compression;
    const int width = compression && decoded->cube ? pixels->height : pixels->width;
    struct pt_gpu *gpu = image->texture->gpu;
    struct pt_arena scratch = {0};
    const struct pt_texture *from =
        compression
            ? pt_texture_of_blocks(gpu, &scratch, compression, width, pixels->height,
                                   (const char *)pixels->data +
                                       face * pt_blocks_size(compression, width, pixels->height),
                                   err)
            : pt_pixels_upload(gpu, &scratch, pixels, err);
    const bool ok =
        from &&
        pt_pass_run(
            gpu,
            &(struct pt_pass){
                .shader = "graph/unpack.frag",
                .bindings = PT_BINDINGS(
                    PT_TEXTURE("image", from, PT_NEAREST), PT_SET("left", face * width),
                    PT_SET("signed", compression == PT_BC4_SIGNED || compression == PT_BC5_SIGNED),
                    PT_SET("normal", compression == PT_BC5 || compression == PT_BC5_SIGNED),
                    PT_SET("straighten", straighten), PT_SET("srgb", image->kind == PT_IMAGE_SRGB)),
                .targets = {image->texture},
                .area = {face * width, 0, width, pixels->height}},
            err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_decoded_upload(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_decoded *decoded,
                       bool data, struct pt_image *image, struct pt_error *err)
{
    const struct pt_pixels *pixels = &decoded->pixels;
    const bool straighten = decoded->premultiplied && !data && pixels->channels % 2 == 0;
    *image = (struct pt_image){.channels = pixels->channels,
                               .kind = data                 ? PT_IMAGE_DATA
                                       : pixels->bits == 32 ? PT_IMAGE_LIGHT
                                                            : PT_IMAGE_SRGB,
                               .verbatim = !straighten,
                               .cube = decoded->cube};
    if (!decoded->compression && !straighten && pixels->bits != 32)
        return (image->texture = pt_pixels_upload(gpu, arena, pixels, err)) != NULL;
    const struct pt_texture_desc desc = {.width = pixels->width,
                                         .height = pixels->height,
                                         .grey = true,
                                         .format = pixels->channels == 1 ? PT_R32F : PT_RGBA32F};
    bool ok = (image->texture = pt_texture_create(gpu, arena, &desc, err));
    for (int face = 0; ok && face < (decoded->compression && decoded->cube ? 6 : 1); face++)
        ok = unpack_face(decoded, face, straighten, image, err);
    return ok;
}
