/* Wavefront OBJ and its numbers, from bytes to a finished mesh, and back through our writer. What
 * follows a first line of "#=" names the objects to read. */
#include "formats/decimal.h"
#include "formats/mesh_file.h"
#include "formats/obj/parse.h"
#include "formats/obj/write.h"
#include "fuzz/fuzz.h"

/* strtod reads hexadecimal too, which no mesh holds. */
static void check_numbers(const char *text)
{
    for (const char *at = text; (at = strchr(at, ' '));) {
        double value;
        char *expected_end;
        const char *end = pt_decimal_read(++at, &value);
        double expected = strtod(at, &expected_end);
        if (end && (*end | 0x20) != 'x')
            require(end == expected_end && (isnan(expected) || value == expected ||
                                            fabs(value - expected) <= 5e-16 * fabs(expected)));
    }
}

static bool is_finite(struct pt_vec3 vector)
{
    return isfinite(vector.x) && isfinite(vector.y) && isfinite(vector.z);
}

static void check_mesh(const struct pt_mesh *mesh)
{
    require(mesh->triangle_count && mesh->triangles_without_uvs <= mesh->triangle_count);
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        require(mesh->indices[i] < mesh->vertex_count);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        require(is_finite(mesh->positions[i]));
        require(fabsf(pt_length(mesh->normals[i]) - 1) < 1e-3F);
        require(!mesh->uvs || (isfinite(mesh->uvs[i].x) && isfinite(mesh->uvs[i].y)));
        require(!mesh->colors || (mesh->colors[i].x >= 0 && mesh->colors[i].w <= 1));
    }
    uint32_t covered = 0;
    for (uint32_t i = 0; i < pt_mesh_part_count(mesh); i++) {
        require(pt_mesh_part_at(mesh, i).first_triangle == covered);
        covered += pt_mesh_part_at(mesh, i).triangle_count;
    }
    require(covered == mesh->triangle_count);
}

/* No name may turn into a statement, or swallow one. */
static void check_written_back(const struct pt_mesh *mesh)
{
    struct capture capture;
    capture_begin(&capture);
    require(pt_obj_write(capture.stream, mesh, &(struct pt_obj_options){0}, err));
    struct pt_file written = capture_end(&capture, "written.obj");
    struct pt_obj_content content;
    require(pt_obj_parse(arena, &written, &monitor, &content, err));
    require(content.face_count == mesh->triangle_count);
}

void fuzz(struct pt_file input)
{
    struct pt_file text = {"mesh.obj", input.data, input.size};
    if (!decode(&text))
        return;
    check_numbers(text.data);
    bool picks = !strncmp(text.data, "#=", 2);
    const char *object =
        picks ? pt_format(arena, err, "%.*s", (int)strcspn(text.data + 2, "\n"), text.data + 2)
              : "";
    struct pt_mesh_options options = {
        .objects = &object, .object_count = picks, .monitor = &monitor};
    struct pt_mesh mesh;
    if (!pt_mesh_parse(arena, &text, &options, &mesh, err)) {
        check_refusal(&text);
        require(!strcmp(err->file, text.path));
        return;
    }
    check_mesh(&mesh);
    check_written_back(&mesh);
}
