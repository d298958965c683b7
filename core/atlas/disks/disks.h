/* A whole bake by the disks method. */
#ifndef PT_ATLAS_DISKS_DISKS_H
#define PT_ATLAS_DISKS_DISKS_H

#include "atlas/disks/transfer.h"

/* What is wanted beside the lit mesh, which needs no atlas. */
struct pt_disk_wants {
    bool maps, light;
};

/* As pt_ao_bake, but the job's result is filled in only if maps are wanted. Its atlas must be
 * `unshared`. `lit` is the surface, cut finely, with the light that leaves it as its colours; it
 * belongs to that result's arena. */
bool pt_disks_bake(const struct pt_ao_request *request, const struct pt_disk_options *options,
                   struct pt_disk_wants wants, struct pt_mesh *lit, struct pt_error *err);

#endif
