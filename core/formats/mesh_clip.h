/* The frames of a mesh whose vertices move while its triangles stay. */
#ifndef PT_FORMATS_MESH_CLIP_H
#define PT_FORMATS_MESH_CLIP_H

#include "geometry/mesh.h"

struct pt_mesh_clip {
    struct pt_mesh rest; /* frame 0 */
    int frames;
    double fps;
    bool loop; /* frame 0 follows the last */
    /* Frame by frame, relative to the rest mesh's origin. The normals are NULL if it has none. */
    struct pt_vec3 *positions, *normals;
};

#endif
