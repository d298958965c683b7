#include "geometry/transform.h"

struct pt_transform pt_transform_scaling(double scale)
{
    return (struct pt_transform){{{scale, 0, 0, 0}, {0, scale, 0, 0}, {0, 0, scale, 0}}};
}

struct pt_transform pt_transform_translation(const double by[3])
{
    return (struct pt_transform){{{1, 0, 0, by[0]}, {0, 1, 0, by[1]}, {0, 0, 1, by[2]}}};
}

bool pt_transform_equals(const struct pt_transform *a, const struct pt_transform *b)
{
    for (int i = 0; i < 12; i++)
        if (a->rows[i / 4][i % 4] != b->rows[i / 4][i % 4])
            return false;
    return true;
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

double pt_transform_determinant(const struct pt_transform *transform)
{
    double determinant = 0;
    for (int i = 0; i < 3; i++)
        determinant += transform->rows[0][i] * cofactor(transform, 0, i);
    return determinant;
}

bool pt_transform_mirrors(const struct pt_transform *transform)
{
    return pt_transform_determinant(transform) < 0;
}

struct pt_transform pt_transform_inverse_for_vectors(const struct pt_transform *transform)
{
    double determinant = pt_transform_determinant(transform);
    struct pt_transform inverse = {0};
    for (int row = 0; isnormal(determinant) && row < 3; row++)
        for (int column = 0; column < 3; column++)
            inverse.rows[column][row] = cofactor(transform, row, column) / determinant;
    return inverse;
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

void pt_transform_vector(const struct pt_transform *transform, struct pt_vec3 vector, double out[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const double *row = transform->rows[axis];
        out[axis] = row[0] * vector.x + row[1] * vector.y + row[2] * vector.z;
    }
}

void pt_transform_point(const struct pt_transform *transform, struct pt_vec3 point, double out[3])
{
    pt_transform_vector(transform, point, out);
    for (int axis = 0; axis < 3; axis++)
        out[axis] += transform->rows[axis][3];
}

struct pt_vec3 pt_transform_direction(const struct pt_transform *transform,
                                      struct pt_vec3 direction)
{
    double turned[3];
    pt_transform_vector(transform, direction, turned);
    return pt_direction(turned);
}

struct pt_vec3 pt_direction(const double vector[3])
{
    double x = vector[0], y = vector[1], z = vector[2], length = sqrt(x * x + y * y + z * z);
    if (!isnormal(length))
        return (struct pt_vec3){0};
    return (struct pt_vec3){(float)(x / length), (float)(y / length), (float)(z / length)};
}

struct pt_transform pt_transform_inverse(const struct pt_transform *transform)
{
    const double(*rows)[4] = transform->rows;
    const struct pt_transform turn = pt_transform_inverse_for_vectors(transform);
    const struct pt_transform move =
        pt_transform_translation((const double[]){-rows[0][3], -rows[1][3], -rows[2][3]});
    return pt_transform_compose(&turn, &move);
}
