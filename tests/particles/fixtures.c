#include "particles/fixtures.h"

struct pt_graph *start_node(const char *settings, const char *others, const char *type,
                            const char *parameters)
{
    return start_graph(
        format("%s 'nodes': {%s 'it': {'type': '%s', %s}}", settings, others, type, parameters));
}

struct cloud cloud_of(struct pt_graph *graph)
{
    struct cloud cloud;
    assert_ok(
        pt_particles_read(arena, value_of(graph, "it").particles, &cloud.at, &cloud.count, err));
    return cloud;
}

struct cloud read_points(const char *path)
{
    struct pt_file file = read_file(path);
    const char *count = strstr(file.data, "element vertex "),
               *end = strstr(file.data, "end_header\n");
    require(count && end, "%s has no PLY header", path);
    struct cloud cloud = {.count = strtoul(count + strlen("element vertex "), NULL, 10)};
    end += strlen("end_header\n");
    assert_int_equal(file.data + file.size - end, cloud.count * sizeof *cloud.at);
    cloud.at =
        memcpy(allocate(cloud.count + 1, sizeof *cloud.at), end, cloud.count * sizeof *cloud.at);
    return cloud;
}

const char obstacle_nodes[] =
    "'hill': {'type': 'shader', 'size': 64, 'data': true, 'source': 'void mainImage(out vec4 c, "
    "vec2 p) "
    "{ c = vec4(vec3(0.5 + 0.5 * sin(p.x / 64.0 * 6.2831853)), 1); }'},"
    "'lump': {'type': 'density', 'resolution': 48, 'source': 'float density(vec3 p) "
    "{ return 7.0 * (0.35 - length(p)); }'},";

const char obstacles[] =
    "'colliders': [{'shape': 'plane'},"
    "{'shape': 'box', 'position': [-0.5, 0.2, -0.5], 'extent': [0.6, 0.5, 0.4], 'rotation': [0, 0, "
    "30]},"
    "{'shape': 'cylinder', 'position': [0.5, 0.3, -0.5], 'extent': [0.4, 0.8, 0.4], 'rotation': "
    "[90, 0, 0]},"
    "{'shape': 'ellipsoid', 'position': [-0.5, 0.15, 0.5], 'extent': [0.9, 0.7, 0.5], 'bounce': "
    "0.5},"
    "{'shape': 'height_map', 'height': 'hill', 'position': [0, -0.3, 0], 'extent': [3, 0.45, 3]},"
    "{'shape': 'volume', 'volume': 'lump', 'position': [0.5, 0.2, 0.5]}]";

double obstacle_clearance(struct pt_vec3 p, double near, unsigned *touched)
{
    double x = p.x, y = p.y, z = p.z, cosine = sqrt(3) / 2;
    double along = cosine * (x + 0.5) + (y - 0.2) / 2, across = cosine * (y - 0.2) - (x + 0.5) / 2;
    double u = PT_CLAMP(x / 3 + 0.5, 0.5 / 64, 63.5 / 64);
    const double clearances[] = {
        y,
        fmax(fmax(fabs(along) - 0.3, fabs(across) - 0.25), fabs(z + 0.5) - 0.2),
        fmax(hypot(x - 0.5, y - 0.3) - 0.2, fabs(z + 0.5) - 0.4),
        0.25 * (hypot(hypot((x + 0.5) / 0.45, (y - 0.15) / 0.35), (z - 0.5) / 0.25) - 1),
        y + 0.3 - 0.45 * (0.5 + 0.5 * sin(2 * PT_PI * u)),
        hypot(hypot(x - 0.5, y - 0.2), z - 0.5) - 0.35,
    };
    double least = INFINITY;
    for (size_t i = 0; i < PT_COUNT(clearances); i++) {
        least = clearances[i] > least ? least : clearances[i];
        *touched |= (unsigned)(clearances[i] < near) << i;
    }
    return least;
}
