/* The sheet as a mesh, with a vertex for each node. */
#ifndef PT_NODES_CLOTH_SHEET_MESH_H
#define PT_NODES_CLOTH_SHEET_MESH_H

#include "nodes/cloth/state.h"

/* Makes the triangles and the UVs, and room for the rest. */
bool pt_cloth_mesh_start(struct pt_arena *arena, struct pt_cloth *cloth, struct pt_error *err);

/* Waits for the GPU, and brings the positions and normals up to date. */
bool pt_cloth_mesh_update(struct pt_cloth *cloth, struct pt_error *err);

#endif
