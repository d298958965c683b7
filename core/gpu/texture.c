#include "gpu/texture.h"

#include "base/vector.h"
#include "gpu/state.h"

#include <limits.h>

const struct pt_format_info *pt_format_info(enum pt_format format)
{
    static const struct pt_format_info formats[] = {
        [PT_RGBA32F] = {GL_RGBA32F, GL_RGBA, GL_FLOAT, 4, 16},
        [PT_RGB32F] = {GL_RGB32F, GL_RGB, GL_FLOAT, 3, 12},
        [PT_RG32F] = {GL_RG32F, GL_RG, GL_FLOAT, 2, 8},
        [PT_R32F] = {GL_R32F, GL_RED, GL_FLOAT, 1, 4},
        [PT_RGBA16F] = {GL_RGBA16F, GL_RGBA, GL_FLOAT, 4, 16},
        [PT_RG16F] = {GL_RG16F, GL_RG, GL_FLOAT, 2, 8},
        [PT_R16F] = {GL_R16F, GL_RED, GL_FLOAT, 1, 4},
        [PT_RGBA16] = {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, 4, 8},
        [PT_RGB16] = {GL_RGB16, GL_RGB, GL_UNSIGNED_SHORT, 3, 6},
        [PT_RG16] = {GL_RG16, GL_RG, GL_UNSIGNED_SHORT, 2, 4},
        [PT_R16] = {GL_R16, GL_RED, GL_UNSIGNED_SHORT, 1, 2},
        [PT_RGBA8] = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4, 4},
        [PT_SRGBA8] = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4, 4},
        [PT_RGB8] = {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, 3, 3},
        [PT_RG8] = {GL_RG8, GL_RG, GL_UNSIGNED_BYTE, 2, 2},
        [PT_R8] = {GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1, 1},
        [PT_RGBA32UI] = {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 4, 16},
        [PT_RG32UI] = {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 2, 8},
        [PT_R32UI] = {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 1, 4},
        [PT_R16UI] = {GL_R16UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT, 1, 2},
        [PT_R8UI] = {GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, 1, 1},
        [PT_DEPTH32F] = {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, 1, 4},
        [PT_DEPTH16] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, 1, 2},
    };
    return &formats[format];
}

static const GLenum targets[] = {
    [PT_TEXTURE_2D] = GL_TEXTURE_2D,
    [PT_TEXTURE_3D] = GL_TEXTURE_3D,
    [PT_TEXTURE_ARRAY] = GL_TEXTURE_2D_ARRAY,
    [PT_TEXTURE_CUBE] = GL_TEXTURE_CUBE_MAP,
    [PT_TEXTURE_MULTISAMPLE] = GL_TEXTURE_2D_MULTISAMPLE,
    [PT_TEXTURE_LIST] = GL_TEXTURE_BUFFER,
};

static void release_texture(void *memory)
{
    struct pt_texture *texture = memory;
    glDeleteTextures(1, &texture->name);
    glDeleteBuffers(1, &texture->storage);
}

static bool check_limits(const struct pt_texture *texture, struct pt_error *err)
{
    const struct pt_gpu_limits *limits = &texture->gpu->limits;
    int side = limits->texture_side, depth = limits->array_layers;
    if (texture->shape == PT_TEXTURE_3D)
        side = depth = limits->volume_side;
    if (texture->shape == PT_TEXTURE_LIST)
        side = (int)PT_MIN(limits->buffer_texels, (size_t)INT_MAX);
    if (texture->width > side || texture->height > side || texture->depth > depth)
        return pt_fail(err, PT_BAD_INPUT,
                       "this needs a texture of %d x %d x %d, but the device's limit is %d x %d x "
                       "%d; ask for a smaller size",
                       texture->width, texture->height, texture->depth, side, side, depth);
    return true;
}

/* About what the texture takes on the device, with its samples and mips. */
static size_t device_bytes(const struct pt_texture *texture)
{
    const struct pt_format_info *info = pt_format_info(texture->format);
    bool half =
        info->internal == GL_RGBA16F || info->internal == GL_RG16F || info->internal == GL_R16F;
    size_t bytes = pt_texture_bytes(texture) / (half ? 2 : 1);
    if (texture->shape == PT_TEXTURE_MULTISAMPLE)
        return bytes * texture->gpu->limits.samples;
    return texture->levels > 1 ? bytes + bytes / 3 : bytes;
}

static void allocate(struct pt_texture *texture)
{
    GLenum internal = pt_format_info(texture->format)->internal;
    glCreateTextures(targets[texture->shape], 1, &texture->name);
    if (texture->shape == PT_TEXTURE_LIST) {
        glCreateBuffers(1, &texture->storage);
        glNamedBufferStorage(texture->storage, (GLsizeiptr)pt_texture_bytes(texture), NULL,
                             GL_DYNAMIC_STORAGE_BIT);
        glTextureBuffer(texture->name, internal, texture->storage);
    } else if (texture->shape == PT_TEXTURE_MULTISAMPLE) {
        glTextureStorage2DMultisample(texture->name, texture->gpu->limits.samples, internal,
                                      texture->width, texture->height, GL_TRUE);
    } else if (texture->shape == PT_TEXTURE_2D || texture->shape == PT_TEXTURE_CUBE) {
        glTextureStorage2D(texture->name, texture->levels, internal, texture->width,
                           texture->height);
    } else {
        glTextureStorage3D(texture->name, texture->levels, internal, texture->width,
                           texture->height, texture->depth);
    }
}

struct pt_texture *pt_texture_create(struct pt_gpu *gpu, struct pt_arena *arena,
                                     const struct pt_texture_desc *desc, struct pt_error *err)
{
    struct pt_texture *texture = PT_NEW(arena, struct pt_texture, 1, err);
    if (!texture)
        return NULL;
    *texture = (struct pt_texture){
        .width = PT_MAX(desc->width, 1),
        .height = PT_MAX(desc->height, 1),
        .depth = desc->shape == PT_TEXTURE_CUBE ? 6 : PT_MAX(desc->depth, 1),
        .levels = PT_MAX(desc->levels, 1),
        .format = desc->format,
        .shape = desc->shape,
        .gpu = gpu,
        .usage = &texture->own_usage,
    };
    if (!check_limits(texture, err) || !pt_charge(texture, device_bytes(texture), err))
        return NULL;
    allocate(texture);
    pt_on_free(texture, release_texture);
    const struct pt_format_info *info = pt_format_info(desc->format);
    if (desc->grey && info->channels <= 2) {
        GLint swizzle[] = {GL_RED, GL_RED, GL_RED, info->channels == 2 ? GL_GREEN : GL_ONE};
        glTextureParameteriv(texture->name, GL_TEXTURE_SWIZZLE_RGBA, swizzle);
    }
    if (!pt_gpu_check(gpu, "making a texture", err))
        return NULL;
    for (int level = 1; level < texture->levels; level++)
        glClearTexImage(texture->name, level, info->layout, info->type, NULL);
    return pt_texture_write(texture, desc->data, err) ? texture : NULL;
}

struct pt_texture *pt_texture_of_blocks(struct pt_gpu *gpu, struct pt_arena *arena,
                                        enum pt_compression compression, int width, int height,
                                        const void *blocks, struct pt_error *err)
{
    static const GLenum formats[] = {[PT_BC1] = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT,
                                     [PT_BC2] = GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                                     [PT_BC3] = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,
                                     [PT_BC4] = GL_COMPRESSED_RED_RGTC1,
                                     [PT_BC4_SIGNED] = GL_COMPRESSED_SIGNED_RED_RGTC1,
                                     [PT_BC5] = GL_COMPRESSED_RG_RGTC2,
                                     [PT_BC5_SIGNED] = GL_COMPRESSED_SIGNED_RG_RGTC2,
                                     [PT_BC6H] = GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,
                                     [PT_BC6H_SIGNED] = GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT,
                                     [PT_BC7] = GL_COMPRESSED_RGBA_BPTC_UNORM};
    const size_t size = pt_blocks_size(compression, width, height);
    struct pt_texture *texture = PT_NEW(arena, struct pt_texture, 1, err);
    if (!texture || !pt_charge(texture, size, err))
        return NULL;
    if ((compression <= PT_BC3 || compression == PT_BC2) &&
        !epoxy_has_gl_extension("GL_EXT_texture_compression_s3tc")) {
        pt_fail(err, PT_BAD_INPUT,
                "this device cannot expand BC1 to BC3; convert the image to PNG");
        return NULL;
    }
    *texture = (struct pt_texture){.width = width,
                                   .height = height,
                                   .depth = 1,
                                   .levels = 1,
                                   .format = PT_RGB8,
                                   .gpu = gpu,
                                   .usage = &texture->own_usage};
    glCreateTextures(GL_TEXTURE_2D, 1, &texture->name);
    pt_on_free(texture, release_texture);
    glTextureStorage2D(texture->name, 1, formats[compression], width, height);
    glCompressedTextureSubImage2D(texture->name, 0, 0, 0, width, height, formats[compression],
                                  (GLsizei)size, blocks);
    if (compression == PT_BC4 || compression == PT_BC4_SIGNED)
        glTextureParameteriv(texture->name, GL_TEXTURE_SWIZZLE_RGBA,
                             (GLint[]){GL_RED, GL_RED, GL_RED, GL_ONE});
    return pt_gpu_check(gpu, "making a compressed texture", err) ? texture : NULL;
}

static size_t layer_bytes(const struct pt_texture *texture)
{
    return (size_t)texture->width * texture->height * pt_format_info(texture->format)->bytes;
}

size_t pt_texture_bytes(const struct pt_texture *texture)
{
    return layer_bytes(texture) * texture->depth;
}

/* The specification names no one barrier for copies and mips, which a driver may draw. */
static const GLbitfield ANY_ACCESS =
    GL_TEXTURE_UPDATE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT;

static void before_transfer(const struct pt_texture *texture)
{
    pt_gpu_touch(texture->gpu, texture->usage,
                 texture->storage ? GL_BUFFER_UPDATE_BARRIER_BIT : GL_TEXTURE_UPDATE_BARRIER_BIT);
}

bool pt_texture_write(struct pt_texture *texture, const void *data, struct pt_error *err)
{
    const struct pt_format_info *info = pt_format_info(texture->format);
    before_transfer(texture);
    if (texture->storage && data)
        glNamedBufferSubData(texture->storage, 0, (GLsizeiptr)pt_texture_bytes(texture), data);
    else if (texture->storage)
        glClearNamedBufferData(texture->storage, info->internal, info->layout, info->type, NULL);
    else if (!data)
        glClearTexImage(texture->name, 0, info->layout, info->type, NULL);
    else if (texture->shape == PT_TEXTURE_2D)
        glTextureSubImage2D(texture->name, 0, 0, 0, texture->width, texture->height, info->layout,
                            info->type, data);
    else
        glTextureSubImage3D(texture->name, 0, 0, 0, 0, texture->width, texture->height,
                            texture->depth, info->layout, info->type, data);
    return pt_gpu_check(texture->gpu, "filling a texture", err);
}

bool pt_texture_read_layers(const struct pt_texture *texture, int first, int count, void *data,
                            struct pt_error *err)
{
    const struct pt_format_info *info = pt_format_info(texture->format);
    /* In bands, because GL counts the bytes in an int. */
    size_t row_bytes = (size_t)texture->width * info->bytes;
    int band = (int)(INT_MAX / 2 / row_bytes);
    before_transfer(texture);
    texture->gpu->counts.stalls += data != NULL;
    for (int layer = 0; layer < count; layer++) {
        for (int y = 0; y < texture->height; y += band) {
            int rows = PT_MIN(band, texture->height - y);
            size_t offset = layer * layer_bytes(texture) + y * row_bytes;
            /* A readback gives no address, and GL then takes this one as an offset. */
            void *to = (void *)((uintptr_t)data + offset); // NOLINT(performance-no-int-to-ptr)
            glGetTextureSubImage(texture->name, 0, 0, y, first + layer, texture->width, rows, 1,
                                 info->layout, info->type, (GLsizei)(rows * row_bytes), to);
        }
    }
    return pt_gpu_check(texture->gpu, "reading a texture", err);
}

bool pt_texture_read_area(const struct pt_texture *texture, int x, int y, int width, int height,
                          void *data, struct pt_error *err)
{
    const struct pt_format_info *info = pt_format_info(texture->format);
    before_transfer(texture);
    texture->gpu->counts.stalls++;
    glGetTextureSubImage(texture->name, 0, x, y, 0, width, height, 1, info->layout, info->type,
                         width * height * (GLsizei)info->bytes, data);
    return pt_gpu_check(texture->gpu, "reading a texture", err);
}

bool pt_texture_read(const struct pt_texture *texture, void *data, struct pt_error *err)
{
    if (!texture->storage)
        return pt_texture_read_layers(texture, 0, texture->depth, data, err);
    before_transfer(texture);
    texture->gpu->counts.stalls++;
    glGetNamedBufferSubData(texture->storage, 0, (GLsizeiptr)pt_texture_bytes(texture), data);
    return pt_gpu_check(texture->gpu, "reading a texture", err);
}

bool pt_texture_copy(const struct pt_texture *from, struct pt_texture *to, struct pt_error *err)
{
    pt_hazards_use(&to->gpu->hazards, from->usage, ANY_ACCESS, false);
    pt_gpu_touch(to->gpu, to->usage, ANY_ACCESS);
    glCopyImageSubData(from->name, targets[from->shape], 0, 0, 0, 0, to->name, targets[to->shape],
                       0, 0, 0, 0, from->width, from->height, from->depth);
    return pt_gpu_check(from->gpu, "copying a texture", err);
}

int pt_full_mip_count(int width, int height)
{
    return 1 + ilogb(PT_MAX(width, height));
}

bool pt_texture_make_mips(struct pt_texture *texture, struct pt_error *err)
{
    pt_gpu_touch(texture->gpu, texture->usage, ANY_ACCESS);
    glGenerateTextureMipmap(texture->name);
    return pt_gpu_check(texture->gpu, "making mips", err);
}

bool pt_pair_create(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_texture_desc *desc,
                    struct pt_pair *pair, struct pt_error *err)
{
    struct pt_texture_desc blank = *desc;
    blank.data = NULL;
    pair->front = pt_texture_create(gpu, arena, desc, err);
    pair->back = pair->front ? pt_texture_create(gpu, arena, &blank, err) : NULL;
    return pair->back != NULL;
}
