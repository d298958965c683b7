/* Wavefront OBJ, MTL and their numbers, from bytes to a scene, and back through our writers. What
 * follows a first line of "#=" names the objects to read. */
#include "formats/decimal.h"
#include "formats/obj/parse.h"
#include "formats/obj/write.h"
#include "formats/scene_file.h"
#include "fuzz/scene_checks.h"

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
    struct pt_read_options options = {
        .objects = &object, .object_count = picks, .monitor = &monitor};
    /* The text serves as its own library too. */
    if (strstr(text.data, "mtllib"))
        put_file("a.mtl", text.data, text.size);
    struct pt_scene scene;
    if (!pt_scene_parse(arena, &text, &options, &scene, err)) {
        check_refusal(&text);
        require(!strcmp(err->file, text.path));
        return;
    }
    const struct pt_mesh mesh = check_scene(&scene);
    if (mesh.triangle_count)
        check_written_back(&mesh);
    check_written_as_glb(&scene, false, false);
}
