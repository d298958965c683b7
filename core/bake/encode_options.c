/* The options of an image output, and which of them suit its type of file. */
#include "bake/encode.h"
#include "formats/exr/exr.h"
#include "formats/jpeg/jpeg.h"
#include "formats/webp/webp.h"

const struct pt_param pt_encoding_params[] = {
    PT_INT(struct pt_encoding, bits, .absent = "8, or 16 in an EXR", .min = 8, .max = 32,
           .help = "bits to a channel: 8 or 16, or in an EXR 16 or 32"),
    PT_BOOL(struct pt_encoding, premultiply, .absent = "only in an EXR",
            .help = "multiply colour by alpha, in linear light"),
    PT_BOOL(struct pt_encoding, dither, .absent = "only mesh_maps' normals and height",
            .help = "hide the steps of 8 bits in a fine pattern"),
    PT_BOOL(struct pt_encoding, optical_flow, .def = "false",
            .help = "write motion vectors, measured from each frame of the image to the next"),
    PT_FLOAT(struct pt_encoding, motion_scale,
             .absent = "the most that the node can move; else 0.125", .min = 1e-6, .max = 100,
             .unit = "image widths a frame",
             .help = "of motion: the movement that full red or green stands for"),
    PT_CHOICE(struct pt_encoding, motion_green, .def = "\"up\"",
              .choices = PT_CHOICES("up", "down"),
              .help = "of motion: the direction that green stands for"),
    PT_CHOICE(struct pt_encoding, compression, .def = "\"none\"", .choices = PT_COMPRESSION_CHOICES,
              .help = "of a DDS or KTX2: bc7 for colour, bc5 for normals, bc4 for grey, bc6h for "
                      "HDR; bc1 is half the size"),
    PT_BOOL(struct pt_encoding, zstd, .def = "false",
            .help = "of a KTX2: also compress it without loss"),
    PT_BOOL(
        struct pt_encoding, dx10, .absent = "for compressed sRGB",
        .help =
            "of a DDS: the newer header, which can say sRGB; arrays, bc6h and bc7 always have it"),
    PT_INT(struct pt_encoding, quality, .def = "90", .min = 1, .max = 100,
           .help = "of a JPEG or WebP; a WebP of 100 is lossless"),
    {0},
};

static enum pt_file_type type_of(const char *path)
{
    return pt_path_has_extension(path, ".exr")    ? PT_FILE_EXR
           : pt_path_has_extension(path, ".tga")  ? PT_FILE_TGA
           : pt_path_has_extension(path, ".webp") ? PT_FILE_WEBP
           : pt_path_has_extension(path, ".jpg") || pt_path_has_extension(path, ".jpeg")
               ? PT_FILE_JPEG
               : PT_FILE_PNG;
}

static bool check_suited(const struct pt_encoding *encoding, const char *path,
                         const struct pt_given *given, struct pt_error *err)
{
    const struct {
        const void *field;
        bool wrong;
        const char *name, *files;
    } options[] = {
        {&encoding->compression, encoding->compression && !encoding->container, "compression",
         ".dds or .ktx2"},
        {&encoding->zstd, encoding->zstd && encoding->container != &pt_ktx2, "zstd", ".ktx2"},
        {&encoding->dx10, encoding->container != &pt_dds, "dx10", ".dds"},
        {&encoding->quality, encoding->type < PT_FILE_JPEG, "quality", ".jpg or .webp"},
    };
    for (size_t i = 0; i < PT_COUNT(options); i++) {
        const struct pt_given *own = pt_given_find(given, options[i].field);
        if (own && options[i].wrong)
            return pt_refuse(err, own->place, "\"%s\" is for a %s file, not a %s", options[i].name,
                             options[i].files, pt_path_extension(path));
    }
    return true;
}

bool pt_encoding_complete(struct pt_encoding *encoding, const char *path,
                          const struct pt_given *given, struct pt_error *err)
{
    const enum pt_file_type type = encoding->type = type_of(path);
    encoding->container = pt_container_of(path);
    encoding->dither_given = pt_given_find(given, &encoding->dither);
    encoding->dx10_given = pt_given_find(given, &encoding->dx10);
    if (!check_suited(encoding, path, given, err))
        return false;
    if (!pt_given_find(given, &encoding->premultiply))
        encoding->premultiply = type == PT_FILE_EXR;
    const int fewest = type == PT_FILE_EXR || encoding->compression == PT_BC6H ? 16 : 8;
    const struct pt_given *bits = pt_given_find(given, &encoding->bits);
    if (!bits)
        encoding->bits = fewest;
    else if (encoding->bits != fewest && (encoding->compression || type > PT_FILE_EXR))
        return pt_refuse(err, bits->place, "\"bits\" is %d, but must be %d %s", encoding->bits,
                         fewest,
                         encoding->compression ? "with this compression" : "in this type of file");
    else if (encoding->bits != fewest && encoding->bits != 2 * fewest)
        return pt_refuse(err, bits->place, "\"bits\" is %d, but must be %d or %d in a %s file",
                         encoding->bits, fewest, 2 * fewest, pt_path_extension(path));
    encoding->floats = type == PT_FILE_EXR || (encoding->container && encoding->bits == 16);
    return (type != PT_FILE_EXR || pt_exr_available(err)) &&
           (type != PT_FILE_JPEG || pt_jpeg_available(err)) &&
           (type != PT_FILE_WEBP || pt_webp_available(err)) &&
           (!encoding->zstd || pt_zstd_available(err));
}
