#include "support/topology.h"

struct point {
    struct pt_vec3 at;
    uint32_t vertex;
};

static int compare_points(const void *first, const void *second)
{
    struct pt_vec3 a = ((const struct point *)first)->at, b = ((const struct point *)second)->at;
    float order = a.x != b.x ? a.x - b.x : a.y != b.y ? a.y - b.y : a.z - b.z;
    return (order > 0) - (order < 0);
}

static int compare_edges(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

static uint32_t *number_points(const struct pt_mesh *mesh, int *count)
{
    struct point *points = allocate(mesh->vertex_count, sizeof *points);
    uint32_t *numbers = allocate(mesh->vertex_count, sizeof *numbers);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        points[i] = (struct point){mesh->positions[i], i};
    qsort(points, mesh->vertex_count, sizeof *points, compare_points);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        *count += !i || compare_points(&points[i - 1], &points[i]);
        numbers[points[i].vertex] = *count - 1;
    }
    return numbers;
}

static void measure_faces(const struct pt_mesh *mesh, struct topology *found)
{
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        struct pt_vec3 a = mesh->positions[mesh->indices[3 * i]];
        struct pt_vec3 normal = pt_cross(pt_sub(mesh->positions[mesh->indices[3 * i + 1]], a),
                                         pt_sub(mesh->positions[mesh->indices[3 * i + 2]], a));
        found->flat_triangles += !(pt_length(normal) > 0);
        found->volume += pt_dot(a, normal) / 6.0;
    }
}

/* A parent is stored plus one, so that zero marks a root. */
static uint32_t root_of(uint32_t *parents, uint32_t point)
{
    uint32_t root = point;
    while (parents[root])
        root = parents[root] - 1;
    if (root != point)
        parents[point] = root + 1;
    return root;
}

struct topology topology_of(const struct pt_mesh *mesh)
{
    struct topology found = {.triangles = (int)mesh->triangle_count};
    const uint32_t *numbers = number_points(mesh, &found.points);
    size_t count = 3 * (size_t)mesh->triangle_count;
    uint64_t *edges = allocate(count, sizeof *edges);
    uint32_t *parents = allocate(found.points, sizeof *parents);
    found.pieces = found.points;
    for (size_t i = 0; i < count; i++) {
        uint32_t from = numbers[mesh->indices[i]];
        uint32_t to = numbers[mesh->indices[i - i % 3 + (i + 1) % 3]];
        edges[i] = (uint64_t)from << 32 | to;
        uint32_t a = root_of(parents, from), b = root_of(parents, to);
        if (a != b) {
            parents[PT_MAX(a, b)] = PT_MIN(a, b) + 1;
            found.pieces--;
        }
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < count; i++) {
        uint64_t reverse = edges[i] << 32 | edges[i] >> 32;
        found.repeated_edges += i && edges[i] == edges[i - 1];
        found.open_edges += !bsearch(&reverse, edges, count, sizeof *edges, compare_edges);
    }
    measure_faces(mesh, &found);
    return found;
}

struct topology watertight(const struct pt_mesh *mesh)
{
    struct topology found = topology_of(mesh);
    require(!found.open_edges && !found.repeated_edges && !found.flat_triangles && found.volume > 0,
            "%d open edges, %d repeated edges, %d flat triangles and a volume of %g",
            found.open_edges, found.repeated_edges, found.flat_triangles, found.volume);
    return found;
}

const struct pt_mesh *written_mesh(const char *path)
{
    struct pt_file file = read_file(path);
    char *text = allocate(file.size + 1, 1), *rest;
    memcpy(text, file.data, file.size);
    struct pt_mesh *mesh = allocate(1, sizeof *mesh);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *at = line + 1;
        if (!strncmp(line, "v ", 2)) {
            assert_ok(PT_RESERVE(arena, mesh->positions, mesh->vertex_count + 1, err));
            float x = strtof(at, &at), y = strtof(at, &at), z = strtof(at, &at);
            mesh->positions[mesh->vertex_count++] = (struct pt_vec3){x, y, z};
        } else if (!strncmp(line, "f ", 2)) {
            size_t first = 3 * (size_t)mesh->triangle_count++;
            assert_ok(PT_RESERVE(arena, mesh->indices, first + 3, err));
            for (size_t i = first; i < first + 3; i++, at += strcspn(at, " "))
                mesh->indices[i] = strtoul(at, &at, 10) - 1;
        }
    }
    require(mesh->triangle_count && mesh->vertex_count, "%s has no triangles", path);
    return mesh;
}
