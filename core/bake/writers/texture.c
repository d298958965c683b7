#include "bake/surfaces.h"

const struct pt_writer pt_texture_writer = {
    .name = "dds",
    .summary = "a DDS or KTX2 texture for each frame",
    .description =
        "With 8 bits it holds what a PNG would. With 16 it holds half floats: colour as "
        "linear light, and nothing clamped. \"compression\" makes it blocks that a GPU samples.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".dds", ".ktx2"),
    .state_size = sizeof(struct pt_surfaces),
    .plan = pt_surfaces_plan,
    .check = pt_surfaces_check,
    .write = pt_surfaces_write,
};
