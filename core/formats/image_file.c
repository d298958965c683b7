#include "formats/image_file.h"

#include "formats/jpeg/jpeg.h"
#include "formats/png/png.h"
#include "formats/webp.h"

#include <string.h>

struct signature {
    size_t offset;
    const char *bytes;
    const char *kind;
};

/* What users may take for an image that we read. */
static const struct signature others[] = {
    {0, "GIF8", "a GIF image"},
    {0, "BM", "a BMP image"},
    {0, "II*", "a TIFF image"},
    {0, "II+", "a TIFF image"},
    {0, "MM", "a TIFF image"},
    {0, "v/1\x01", "an OpenEXR image"},
    {0, "#?R", "a Radiance HDR image"},
    {0, "8BPS", "a Photoshop document"},
    {0, "DDS ", "a DDS texture"},
    {1, "KTX ", "a KTX texture"},
    {4, "ftypavif", "an AVIF image"},
    {4, "ftyphei", "a HEIC image"},
    {4, "jP  ", "a JPEG 2000 image"},
    {4, "JXL ", "a JPEG XL image"},
    {0, "\xff\x0a", "a JPEG XL image"},
    {0, "%PDF", "a PDF document"},
    {0, "<", "SVG, HTML or other markup"},
};

static bool has_bytes(const struct pt_file *file, size_t offset, const char *bytes)
{
    size_t size = strlen(bytes);
    return file->size >= offset + size && !memcmp(file->data + offset, bytes, size);
}

bool pt_image_file_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                        struct pt_error *err)
{
    if (has_bytes(file, 0, "\x89PNG"))
        return pt_png_read(arena, file, out, err);
    if (has_bytes(file, 0, "\xff\xd8"))
        return pt_jpeg_read(arena, file, out, err);
    if (has_bytes(file, 0, "RIFF") && has_bytes(file, 8, "WEBP"))
        return pt_webp_read(arena, file, out, err);
    struct pt_place place = pt_at(file->path, 0, 0);
    if (file->size == 0)
        return pt_refuse(err, place, "the file is empty; a PNG or JPEG image is needed");
    for (size_t i = 0; i < PT_COUNT(others); i++)
        if (has_bytes(file, others[i].offset, others[i].bytes))
            return pt_refuse(err, place, "this is %s; convert it to PNG or JPEG", others[i].kind);
    return pt_refuse(err, place, "this is neither a PNG nor a JPEG image; convert it to one");
}
