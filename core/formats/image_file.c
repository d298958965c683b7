#include "formats/image_file.h"

#include "formats/bitmaps/read.h"
#include "formats/containers/dds.h"
#include "formats/containers/ktx2.h"
#include "formats/exif.h"
#include "formats/exr/exr.h"
#include "formats/jpeg/jpeg.h"
#include "formats/png/apng_read.h"
#include "formats/png/png.h"
#include "formats/raw_heights.h"
#include "formats/tiff.h"
#include "formats/webp/webp.h"

#include <string.h>

static bool read_png(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                     struct pt_error *err)
{
    const struct pt_file exif = pt_png_find_chunk(file, "eXIf").body;
    *out = (struct pt_decoded){.several = pt_apng_frame_count(file) > 1};
    return pt_png_read(arena, file, &out->pixels, err) &&
           pt_pixels_orient(arena, &out->pixels,
                            pt_exif_orientation((const uint8_t *)exif.data, exif.size), err);
}

static bool read_square_heights(struct pt_arena *arena, const struct pt_file *file,
                                struct pt_decoded *out, struct pt_error *err)
{
    return pt_raw_heights_read(arena, file, 0, out, err);
}

/* Those without a reader are what users may take for an image that we read. */
static const struct image_format {
    const char *kind, *signature;
    size_t offset;
    pt_decoder *read;
} formats[] = {
    {.kind = "a PNG image", .signature = "\x89PNG", .read = read_png},
    {.kind = "a JPEG image", .signature = "\xff\xd8", .read = pt_jpeg_read},
    {.kind = "a WebP image", .signature = "WEBP", .offset = 8, .read = pt_webp_read},
    {.kind = "an OpenEXR image", .signature = "v/1\x01", .read = pt_exr_read},
    {.kind = "a Radiance HDR image", .signature = "#?R", .read = pt_hdr_read},
    {.kind = "a TIFF image", .signature = "II*", .read = pt_tiff_read},
    {.kind = "a TIFF image", .signature = "II+", .read = pt_tiff_read},
    {.kind = "a TIFF image", .signature = "MM", .read = pt_tiff_read},
    {.kind = "a BMP image", .signature = "BM", .read = pt_bmp_read},
    {.kind = "a DDS texture", .signature = "DDS ", .read = pt_dds_read},
    {.kind = "a KTX2 texture", .signature = "KTX 20", .offset = 1, .read = pt_ktx2_read},
    {.kind = "a GIF image", .signature = "GIF8"},
    {.kind = "a Photoshop document", .signature = "8BPS"},
    {.kind = "a KTX texture of version 1", .signature = "KTX ", .offset = 1},
    {.kind = "an AVIF image", .signature = "ftypavif", .offset = 4},
    {.kind = "a HEIC image", .signature = "ftyphei", .offset = 4},
    {.kind = "a JPEG 2000 image", .signature = "jP  ", .offset = 4},
    {.kind = "a JPEG XL image", .signature = "JXL ", .offset = 4},
    {.kind = "a JPEG XL image", .signature = "\xff\x0a"},
    {.kind = "a PDF document", .signature = "%PDF"},
    {.kind = "a Git LFS pointer, whose file was not fetched",
     .signature = "version https://git-lfs"},
    {.kind = "SVG, HTML or other markup", .signature = "<"},
};

/* Raw heights go by their name, and may begin with a short signature by chance. */
static struct image_format format_of(const struct pt_file *file)
{
    const bool raw = file->path && (pt_path_has_extension(file->path, ".r16") ||
                                    pt_path_has_extension(file->path, ".raw"));
    if (!file->size)
        return (struct image_format){.kind = "an empty file"};
    if (!raw && pt_is_tga(file))
        return (struct image_format){.kind = "a TGA image", .read = pt_tga_read};
    for (const struct image_format *format = formats; format < formats + PT_COUNT(formats);
         format++)
        if (pt_file_has(file, format->offset, format->signature) &&
            (!raw || strlen(format->signature) >= 4))
            return *format;
    return raw ? (struct image_format){.kind = "raw heights", .read = read_square_heights}
               : (struct image_format){.kind = "no image of a known format"};
}

const char *pt_image_file_kind(const struct pt_file *file)
{
    return format_of(file).kind;
}

bool pt_image_file_decode(struct pt_arena *arena, const struct pt_file *file,
                          struct pt_decoded *out, struct pt_error *err)
{
    const struct image_format format = format_of(file);
    return format.read ? format.read(arena, file, out, err)
                       : pt_refuse(err, pt_at(file->path, 0, 0),
                                   "this is %s; proctex reads " PT_IMAGE_FORMATS, format.kind);
}

bool pt_image_file_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                        struct pt_error *err)
{
    struct pt_decoded decoded;
    if (!pt_image_file_decode(arena, file, &decoded, err))
        return false;
    if (decoded.compression || decoded.pixels.bits == 32 || decoded.premultiplied)
        return pt_refuse(
            err, pt_at(file->path, 0, 0),
            "this is %s of a kind that only an image node reads; convert it to PNG or JPEG",
            pt_image_file_kind(file));
    *out = decoded.pixels;
    return true;
}
