#include "bake/surfaces.h"

static const struct pt_param params[] = {
    PT_GROUP(struct pt_surfaces, mips, .required = true, .fields = pt_mip_params,
             .help = "the levels; true writes all of them"),
    {0},
};

const struct pt_writer pt_mips_writer = {
    .name = "mips",
    .summary = "an image with its mip levels, in one DDS or KTX2, or in a file for each",
    .description = "Each texel is the mean of the area that it covers, so any size keeps its mean "
                   "and its tiling. Colour is averaged in linear light and weighted by alpha. "
                   "Beside a.png go a_mip1.png, a_mip2.png and so on.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".dds", ".ktx2", ".png", ".exr", ".tga"),
    .key = "mips",
    .params = params,
    .state_size = sizeof(struct pt_surfaces),
    .plan = pt_surfaces_plan,
    .check = pt_surfaces_check,
    .write = pt_surfaces_write,
};
