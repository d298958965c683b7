#include "geometry/transform.h"

struct pt_transform pt_transform_scaling(double scale)
{
    return (struct pt_transform){{{scale, 0, 0, 0}, {0, scale, 0, 0}, {0, 0, scale, 0}}};
}

struct pt_transform pt_transform_compose(const struct pt_transform *outer,
                                         const struct pt_transform *inner)
{
    struct pt_transform product = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++)
            for (int i = 0; i < 3; i++)
                product.rows[row][column] += outer->rows[row][i] * inner->rows[i][column];
        product.rows[row][3] += outer->rows[row][3];
    }
    return product;
}

static double cofactor(const struct pt_transform *transform, int row, int column)
{
    const double *a = transform->rows[(row + 1) % 3], *b = transform->rows[(row + 2) % 3];
    return a[(column + 1) % 3] * b[(column + 2) % 3] - a[(column + 2) % 3] * b[(column + 1) % 3];
}

bool pt_transform_mirrors(const struct pt_transform *transform)
{
    double determinant = 0;
    for (int i = 0; i < 3; i++)
        determinant += transform->rows[0][i] * cofactor(transform, 0, i);
    return determinant < 0;
}

/* Cofactors need no division, so a mesh that is flattened along one axis keeps its normals. */
struct pt_transform pt_transform_for_normals(const struct pt_transform *transform)
{
    double sign = pt_transform_mirrors(transform) ? -1 : 1;
    struct pt_transform result = {0};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            result.rows[row][column] = sign * cofactor(transform, row, column);
    return result;
}

void pt_transform_point(const struct pt_transform *transform, struct pt_vec3 point, double out[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const double *row = transform->rows[axis];
        out[axis] = row[0] * point.x + row[1] * point.y + row[2] * point.z + row[3];
    }
}

struct pt_vec3 pt_transform_normal(const struct pt_transform *for_normals, struct pt_vec3 normal)
{
    double turned[3];
    pt_transform_point(for_normals, normal, turned);
    return pt_direction(turned);
}

struct pt_vec3 pt_direction(const double vector[3])
{
    double x = vector[0], y = vector[1], z = vector[2], length = sqrt(x * x + y * y + z * z);
    if (!isnormal(length))
        return (struct pt_vec3){0};
    return (struct pt_vec3){(float)(x / length), (float)(y / length), (float)(z / length)};
}
