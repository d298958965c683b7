#include "geometry/mesh_checks.h"

#include "scene/flatten.h"

static struct pt_mesh empty_mesh(uint32_t vertices, uint32_t triangles)
{
    return (struct pt_mesh){.vertex_count = vertices,
                            .triangle_count = triangles,
                            .positions = allocate(vertices, sizeof(struct pt_vec3)),
                            .indices = allocate(triangles, 3 * sizeof(uint32_t))};
}

struct pt_mesh bare_cube(float side)
{
    static const uint32_t indices[] = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                       2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};
    struct pt_mesh mesh = empty_mesh(8, 12);
    memcpy(mesh.indices, indices, sizeof indices);
    for (int i = 0; i < 8; i++)
        mesh.positions[i] = pt_scale((struct pt_vec3){i & 1, i >> 1 & 1, i >> 2}, side);
    return mesh;
}

struct pt_mesh bare_spindle(uint32_t sides, float height)
{
    struct pt_mesh mesh = empty_mesh(sides + 2, 2 * sides);
    mesh.positions[0].y = height;
    mesh.positions[1].y = -height;
    for (uint32_t i = 0; i < sides; i++) {
        double angle = 2 * PT_PI * i / sides;
        uint32_t here = 2 + i, next = 2 + (i + 1) % sides;
        mesh.positions[here] = (struct pt_vec3){(float)sin(angle), 0, (float)cos(angle)};
        uint32_t pair[] = {0, here, next, 1, next, here};
        memcpy(mesh.indices + 6 * (size_t)i, pair, sizeof pair);
    }
    return mesh;
}

static struct pt_vec3 area_vector(const struct pt_mesh *mesh, size_t triangle)
{
    const uint32_t *v = mesh->indices + 3 * triangle;
    const struct pt_vec3 *p = mesh->positions;
    return pt_scale(pt_cross(pt_sub(p[v[1]], p[v[0]]), pt_sub(p[v[2]], p[v[0]])), 0.5F);
}

double enclosed_volume(const struct pt_mesh *mesh)
{
    double sum = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        sum += pt_dot(area_vector(mesh, i), mesh->positions[mesh->indices[3 * i]]) / 3.0;
    return sum;
}

double surface_area(const struct pt_mesh *mesh)
{
    double sum = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        sum += pt_length(area_vector(mesh, i));
    return sum;
}

void assert_sound_mesh(const struct pt_mesh *mesh)
{
    uint32_t covered = 0;
    for (uint32_t i = 0; i < pt_mesh_part_count(mesh); i++) {
        assert_int_equal(pt_mesh_part_at(mesh, i).first_triangle, covered);
        covered += pt_mesh_part_at(mesh, i).triangle_count;
    }
    assert_int_equal(covered, mesh->triangle_count);
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        require(mesh->indices[i] < mesh->vertex_count, "corner %u is out of range", i);
    require(mesh->normals, "no normals");
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        struct pt_vec3 normal = mesh->normals[mesh->indices[i]];
        assert_near(pt_length(normal), 1, 1e-5);
        require(pt_dot(normal, pt_mesh_face_normal(mesh, i / 3)) > 0, "corner %u faces back", i);
    }
}

static struct pt_scene latest;

bool read_mesh(const char *path, const struct pt_read_options *options, struct pt_mesh *mesh)
{
    return pt_scene_read(arena, path, options ? options : &(struct pt_read_options){0}, &latest,
                         err) &&
           pt_scene_flatten(arena, &latest, PT_FLAT_WITH_AREA | PT_FLAT_ALL_SETS, mesh, err);
}

bool parse_obj(const char *text, struct pt_mesh *mesh)
{
    write_text("m.obj", text);
    return read_mesh("m.obj", NULL, mesh);
}

const char *material_of(struct pt_mesh_part part)
{
    return latest.materials[part.material].name;
}

struct pt_mesh read_sound_mesh(const char *path, const struct pt_read_options *options)
{
    struct pt_mesh mesh;
    assert_ok(read_mesh(path, options, &mesh));
    assert_sound_mesh(&mesh);
    return mesh;
}

void assert_mesh_refused(const char *path, const char *text, int line, const char *message)
{
    struct pt_mesh mesh;
    write_text(path, text);
    assert_refused(read_mesh(path, NULL, &mesh), message);
    require(strcmp(err->file, path) == 0 && err->line == line, "\"%s\" is placed at %s:%d",
            err->message, err->file, err->line);
}
