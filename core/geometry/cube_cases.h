/* The triangles of marching cubes (Lorensen and Cline, 1987), made from one rule: on each face of
 * the cube, the surface cuts off every run of adjacent solid corners. The rule sees only the face,
 * so two cubes agree on the one that they share, and the surface has no holes. */
#ifndef PT_GEOMETRY_CUBE_CASES_H
#define PT_GEOMETRY_CUBE_CASES_H

#include <stdint.h>

/* Corner c lies at (c & 1, c >> 1 & 1, c >> 2), and bit c of a case is set if it is solid.
 * A point is 4 * corner + place: the corner itself, or the crossing on an edge that leaves it. */
enum pt_cube_place { PT_CUBE_CORNER, PT_CUBE_ALONG_Z, PT_CUBE_ALONG_Y, PT_CUBE_ALONG_X };

enum { PT_CUBE_CASES = 256, PT_CUBE_FACES = 6, PT_CUBE_MAX_TRIANGLES = 5 };

/* Counter-clockwise seen from outside the solid. */
struct pt_cube_triangles {
    int count;
    uint8_t points[PT_CUBE_MAX_TRIANGLES][3];
};

/* The surface within the cube. None of its edges lies in a face, but those of its outline. */
struct pt_cube_triangles pt_cube_surface(int solid);

/* The solid part of a face: -X, +X, -Y, +Y, -Z or +Z. */
struct pt_cube_triangles pt_cube_cap(int solid, int face);

#endif
