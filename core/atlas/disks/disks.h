/* A whole bake by the disks method. */
#ifndef PT_ATLAS_DISKS_DISKS_H
#define PT_ATLAS_DISKS_DISKS_H

#include "atlas/disks/transfer.h"

/* What is wanted beside the lit mesh, which needs no atlas. */
struct pt_disk_wants {
    bool maps, light;
};

struct pt_disk_result {
    struct pt_image light;
    struct pt_mesh lit; /* cut finely, with the light that leaves it as its colours */
};

/* As pt_ao_bake, whose `result` is filled in only if maps are wanted. */
bool pt_disks_bake(struct pt_arena *arena, const struct pt_ao_request *request,
                   const struct pt_disk_options *options, struct pt_disk_wants wants,
                   struct pt_ao_result *result, struct pt_disk_result *lighting,
                   struct pt_error *err);

#endif
