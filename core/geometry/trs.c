/* Between a transform and its translation, rotation and scale. */
#include "geometry/transform.h"

/* The cosine between two axes that rounding in a file's floats can explain. */
static const double most_skew = 1e-5;

struct pt_transform pt_transform_of_trs(const struct pt_trs *trs)
{
    const double *t = trs->translation;
    double x = trs->rotation[0], y = trs->rotation[1], z = trs->rotation[2], w = trs->rotation[3];
    struct pt_transform made = {{
        {1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), t[0]},
        {2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), t[1]},
        {2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), t[2]},
    }};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            made.rows[row][column] *= trs->scale[column];
    return made;
}

static double dot_columns(const struct pt_transform *transform, int a, int b)
{
    const double(*m)[4] = transform->rows;
    return m[0][a] * m[0][b] + m[1][a] * m[1][b] + m[2][a] * m[2][b];
}

bool pt_transform_shears(const struct pt_transform *transform)
{
    for (int a = 0; a < 3; a++) {
        int b = (a + 1) % 3;
        if (fabs(dot_columns(transform, a, b)) >
            most_skew * sqrt(dot_columns(transform, a, a) * dot_columns(transform, b, b)))
            return true;
    }
    return false;
}

/* Shepperd, "Quaternion from Rotation Matrix" (1978): of four forms, each the quaternion times one
 * of its own components, the longest is the most exact. */
static void find_rotation(double m[3][3], double rotation[4])
{
    const double forms[4][4] = {
        {1 + m[0][0] - m[1][1] - m[2][2], m[0][1] + m[1][0], m[0][2] + m[2][0], m[2][1] - m[1][2]},
        {m[0][1] + m[1][0], 1 - m[0][0] + m[1][1] - m[2][2], m[1][2] + m[2][1], m[0][2] - m[2][0]},
        {m[0][2] + m[2][0], m[1][2] + m[2][1], 1 - m[0][0] - m[1][1] + m[2][2], m[1][0] - m[0][1]},
        {m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1], 1 + m[0][0] + m[1][1] + m[2][2]},
    };
    int best = 3;
    for (int i = 0; i < 3; i++)
        best = forms[i][i] > forms[best][best] ? i : best;
    const double *q = forms[best];
    const double length = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    for (int i = 0; i < 4; i++)
        rotation[i] = q[i] / length;
}

struct pt_trs pt_transform_to_trs(const struct pt_transform *transform)
{
    struct pt_trs trs;
    double axes[3][3];
    for (int column = 0; column < 3; column++) {
        double length = sqrt(dot_columns(transform, column, column));
        trs.translation[column] = transform->rows[column][3];
        trs.scale[column] = column == 0 && pt_transform_mirrors(transform) ? -length : length;
        for (int row = 0; row < 3; row++)
            axes[row][column] = length > 0 ? transform->rows[row][column] / trs.scale[column] : 0;
    }
    /* An axis that is scaled to nothing lies across the other two. */
    for (int column = 0; column < 3; column++) {
        const int a = (column + 1) % 3, b = (column + 2) % 3;
        for (int row = 0; trs.scale[column] == 0 && row < 3; row++)
            axes[row][column] = axes[(row + 1) % 3][a] * axes[(row + 2) % 3][b] -
                                axes[(row + 2) % 3][a] * axes[(row + 1) % 3][b];
    }
    find_rotation(axes, trs.rotation);
    return trs;
}
