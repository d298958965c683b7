/* What we read of files that libraries decode: all of a PLY's layout, the coordinates of FBX and
 * STL, Exif, the signatures and sizes of images, DDS, KTX2, APNG, a BMP's runs and raw heights. */
#include "base/limits.h"
#include "formats/assimp/fbx_precision.h"
#include "formats/bitmaps/read.h"
#include "formats/exif.h"
#include "formats/image_file.h"
#include "formats/ply/check.h"
#include "formats/png/apng_read.h"
#include "formats/raw_heights.h"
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

static void check_animation(const struct pt_file *file)
{
    struct pt_apng_player player;
    if (pt_apng_frame_count(file) &&
        !(pt_apng_open(arena, file, &player, err) &&
          pt_apng_seek(&player, player.frames - 1, err) && pt_apng_seek(&player, 0, err)))
        check_refusal(NULL);
}

static void check_bitmaps(struct pt_file file)
{
    struct pt_decoded heights;
    if (!pt_raw_heights_read(arena, &file, 0, &heights, err))
        check_refusal(NULL);
    else
        require(pt_decoded_size(&heights) == file.size);
    if (!pt_bmp_expand(arena, &file, err))
        check_refusal(NULL);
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
    check_animation(&input);
    check_bitmaps(input);
}
