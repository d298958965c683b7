/* glTF and GLB, from bytes to a scene, which is edited, written and read again. A text's first NUL
 * ends it, and what follows is the file "a.bin". The input's size picks the edits. */
#include "formats/scene_file.h"
#include "fuzz/scene_checks.h"
#include "scene/edit.h"
#include "scene/flatten.h"

static void paint(struct pt_scene *scene, enum pt_paint mode)
{
    struct pt_mesh flat;
    require(pt_scene_flatten(arena, scene, PT_FLAT_TRACED | PT_FLAT_WITH_AREA, &flat, err));
    const float *black = PT_NEW(arena, float, flat.vertex_count, err);
    require(black && pt_scene_paint(arena, scene, &flat, black, mode, err));
}

static void read_and_write(const struct pt_file *file, size_t choice)
{
    const char *object = "*a*";
    const struct pt_read_options options = {
        .objects = &object, .object_count = choice % 11 == 0, .monitor = &monitor};
    struct pt_scene scene;
    if (!pt_scene_parse(arena, file, &options, &scene, err)) {
        check_refusal(NULL);
        require(err->file[0]);
        return;
    }
    if (!check_scene(&scene).triangle_count)
        return;
    if (choice % 3 == 0)
        paint(&scene, choice % 2 ? PT_PAINT_MULTIPLY : PT_PAINT_NEW_SET);
    check_written_as_glb(&scene, choice % 5 < 3, choice % 7 == 0);
}

void fuzz(struct pt_file input)
{
    struct pt_file file = {"scene.glb", input.data, input.size};
    if (strncmp(input.data, "glTF", 4) != 0) {
        const char *text = take_text(&input);
        put_file("a.bin", input.data, input.size);
        file = (struct pt_file){"scene.gltf", text, strlen(text)};
    }
    read_and_write(&file, file.size);
}
