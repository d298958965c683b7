#include "rock/fields.h"

const char *field_node(const char *expression, const char *resolution)
{
    return format("'field': {'type': 'density', 'resolution': %s,"
                  " 'source': 'float density(vec3 p) { return %s; }'}",
                  resolution, expression);
}

const char *ball_node(double radius, double x, const char *resolution)
{
    return format("'field': {'type': 'density', 'resolution': %s,"
                  " 'uniforms': {'radius': %g, 'centre': [%g, 0, 0]},"
                  " 'source': 'float density(vec3 p) { return radius - distance(p, centre); }'}",
                  resolution, radius, x);
}

static const char *nodes(const char *field, const char *members, const char *others)
{
    return format("'nodes': {%s, 'surface': {'type': 'isosurface', 'input': 'field'%s}%s}", field,
                  members, others);
}

struct pt_graph *surface_graph(const char *field, const char *members, const char *others)
{
    return start_graph(nodes(field, members, others));
}

const char *surface_preset(const char *field, const char *members, const char *others,
                           const char *from)
{
    return format("{%s, 'outputs': [{'from': '%s', 'path': 'out.obj'}]}",
                  nodes(field, members, others), from);
}

const struct pt_mesh *baked_surface(const char *field, const char *members)
{
    assert_ok(bake_preset(surface_preset(field, members, "", "surface")));
    return written_mesh("out.obj");
}

const struct pt_mesh *mesh_of(struct pt_graph *graph, const char *port)
{
    return mesh_at(graph, port);
}

float volume_sample(const struct pt_volume *volume, int x, int y, int z)
{
    size_t width = volume->texture->width;
    float *layer = allocate(width * volume->texture->height, sizeof *layer);
    assert_ok(pt_texture_read_layers(volume->texture, z, 1, layer, err));
    float value = layer[(y + volume->apron) * width + x];
    pt_free(layer);
    return value;
}
