/* What we read of files that libraries decode: all of a PLY's layout, the coordinates of FBX and
 * STL, Exif, and the signatures and sizes of images. */
#include "base/limits.h"
#include "formats/assimp/fbx_precision.h"
#include "formats/image_file.h"
#include "formats/jpeg/exif.h"
#include "formats/ply/check.h"
#include "formats/recenter.h"
#include "fuzz/fuzz.h"

static void check_ply(struct pt_file file)
{
    double origin[3];
    if (!pt_ply_check(arena, &file, origin, err)) {
        check_refusal(NULL);
        return;
    }
    /* The copy that Assimp is given passes as it stands. */
    struct pt_file again = file;
    require(strstr(file.data, "end_header") && !file.data[file.size]);
    require(pt_ply_check(arena, &again, origin, err));
}

static void check_exif(const struct pt_file *file)
{
    /* Without the NUL after it, so that a read one byte too far is seen. */
    const uint8_t *marker = pt_copy(arena, file->data, file->size, 1, err);
    int orientation = pt_exif_orientation(marker, file->size);
    require(orientation >= 0 && orientation <= 8);
}

static void check_image(const struct pt_file *file)
{
    struct pt_pixels pixels;
    if (!pt_image_file_verify(file, err))
        check_refusal(NULL);
    if (!pt_image_file_read(arena, file, &pixels, err)) {
        check_refusal(NULL);
        require(!strcmp(err->file, file->path));
        return;
    }
    require(pixels.width >= 1 && pixels.width <= PT_MAX_IMAGE_SIDE);
    require(pixels.height >= 1 && pixels.height <= PT_MAX_IMAGE_SIDE);
    require(pixels.channels >= 1 && pixels.channels <= 4);
    require(pixels.data && (pixels.bits == 8 || pixels.bits == 16));
}

static void check_recentering(struct pt_file file)
{
    struct pt_fbx_precision precision;
    double origin[3];
    if (!pt_fbx_find_precision(arena, &file, &precision, err) ||
        !pt_stl_recenter(arena, &file, origin, err))
        check_refusal(NULL);
    else
        require(isfinite(origin[0] + origin[1] + origin[2]) && isfinite(precision.origin[0]));
}

void fuzz(struct pt_file input)
{
    check_ply(input);
    check_recentering(input);
    check_exif(&input);
    check_image(&input);
}
