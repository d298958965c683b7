#include "ao/scenes.h"

char *quad(struct pt_vec3 corner, struct pt_vec3 across, struct pt_vec3 up, struct patch patch)
{
    char *text = format("%s", "");
    for (int k = 0; k < 4; k++) {
        float right = k == 1 || k == 2 ? 1 : 0, top = k >= 2 ? 1 : 0;
        struct pt_vec3 at = pt_add(corner, pt_add(pt_scale(across, right), pt_scale(up, top)));
        text = format("%sv %.9g %.9g %.9g\nvt %.9g %.9g\n", text, at.x, at.y, at.z,
                      patch.u + right * patch.width, patch.v + top * patch.height);
    }
    return format("%sf -4/-4 -3/-3 -2/-2 -1/-1\n", text);
}

char *box(struct pt_vec3 low, struct pt_vec3 high, bool inward)
{
    struct pt_vec3 size = pt_sub(high, low);
    const struct pt_vec3 sides[] = {V(size.x, 0, 0), V(0, size.y, 0), V(0, 0, size.z)};
    char *text = format("%s", "");
    for (int face = 0; face < 6; face++) {
        int axis = face / 2, far = face % 2, turn = far != inward ? 1 : 2;
        text = format("%s%s", text,
                      quad(far ? pt_add(low, sides[axis]) : low, sides[(axis + turn) % 3],
                           sides[(axis + 3 - turn) % 3], WHOLE));
    }
    return text;
}

char *floor_quad(void)
{
    return quad(V(0, 0, 1), V(1, 0, 0), V(0, 0, -1), WHOLE);
}

char *wall(double x, double height)
{
    return quad(V(x, -1, -30), V(0, height + 1, 0), V(0, 0, 60), WHOLE);
}

struct pt_graph *start_ao(const char *mesh, const char *occluder, int size, const char *members)
{
    write_text("mesh.obj", mesh);
    if (occluder)
        write_text("other.obj", occluder);
    return start_graph(
        format("'size': %d, 'nodes': {'model': {'type': 'mesh', 'path': 'mesh.obj'}, "
               "%s 'ao': {'type': 'ao', 'mesh': 'model'%s%s}}",
               size, occluder ? "'other': {'type': 'mesh', 'path': 'other.obj'}," : "",
               occluder ? ", 'occluders': ['other']" : "", members));
}

struct picture bake_ao(const char *mesh, const char *occluder, int size, const char *members)
{
    return picture_of(start_ao(mesh, occluder, size, members), "ao");
}

double sample_bilinear(struct picture picture, double u, double v)
{
    double x = u * picture.width - 0.5, y = (1 - v) * picture.height - 0.5, sum = 0;
    for (int row = (int)floor(y); row <= (int)floor(y) + 1; row++)
        for (int column = (int)floor(x); column <= (int)floor(x) + 1; column++)
            sum += *pixel(picture, column, row) * (1 - fabs(x - column)) * (1 - fabs(y - row));
    return sum;
}

double beside_wall(double distance, double height)
{
    return (1 + fabs(distance) / hypot(distance, height)) / 2;
}
