#include "bake/surfaces.h"

static const struct pt_param params[] = {
    PT_BOOL(struct pt_surfaces, cube, .required = true,
            .help = "true writes the image as six faces"),
    PT_GROUP(struct pt_surfaces, mips, .absent = "none", .fields = pt_mip_params,
             .help = "the levels of each face; true writes all of them"),
    {0},
};

/* Of two keys that are on, that of the writer that is listed first decides, so this one takes
 * "mips" as well. */
const struct pt_writer pt_cube_writer = {
    .name = "cube",
    .summary = "a cube map, as one DDS or KTX2, or as six images",
    .description = "Takes six square faces in a row: +X, -X, +Y, -Y, +Z and -Z, as OpenGL and "
                   "Direct3D have them. In place of a.png go a_px.png, a_nx.png, a_py.png, "
                   "a_ny.png, a_pz.png and a_nz.png, and with mips a_px_mip1.png and so on.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".dds", ".ktx2", ".png", ".exr", ".tga"),
    .key = "cube",
    .params = params,
    .state_size = sizeof(struct pt_surfaces),
    .plan = pt_surfaces_plan,
    .check = pt_surfaces_check,
    .write = pt_surfaces_write,
};
