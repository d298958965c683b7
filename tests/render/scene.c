#include "render/scene.h"

#include "geometry/ball.h"

const char *scene_mesh(const char *name, const char *obj)
{
    write_text(format("%s.obj", name), obj);
    return format("'%s': {'type': 'mesh', 'path': '%s.obj'}", name, name);
}

const char *scene_wall(const char *name, double left, double bottom, double right, double top,
                       double z)
{
    return scene_mesh(name, format("v %f %f %f\nv %f %f %f\nv %f %f %f\nv %f %f %f\n"
                                   "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n",
                                   left, bottom, z, right, bottom, z, right, top, z, left, top, z));
}

const char *scene_ball(const char *name)
{
    struct pt_mesh ball;
    assert_ok(pt_ball_mesh(arena, 24, &ball, err));
    FILE *file = fopen(format("%s.obj", name), "w");
    require(file, "cannot write %s.obj", name);
    for (uint32_t i = 0; i < ball.vertex_count; i++)
        fprintf(file, "v %f %f %f\n", ball.positions[i].x, ball.positions[i].y,
                ball.positions[i].z);
    for (const uint32_t *at = ball.indices; at < ball.indices + 3 * (size_t)ball.triangle_count;
         at += 3)
        fprintf(file, "f %u %u %u\n", at[0] + 1, at[1] + 1, at[2] + 1);
    fclose(file);
    return format("'%s': {'type': 'mesh', 'path': '%s.obj'}", name, name);
}

struct pt_graph *start_scene(int size, const char *nodes, const char *members)
{
    return start_graph(
        format("'size': %d, 'nodes': {%s, 'r': {'type': 'render', %s}}", size, nodes, members));
}

double covered_area(struct picture picture)
{
    return mean_of(picture, 3) * picture.width * picture.height;
}
