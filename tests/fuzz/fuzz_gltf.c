/* glTF and GLB, from bytes to a scene, which is edited, written and read again. A text's first NUL
 * ends it, and what follows is the file "a.bin". The input's size picks the edits. */
#include "base/hash.h"
#include "formats/scene_file.h"
#include "fuzz/scene_checks.h"
#include "scene/edit.h"
#include "scene/flatten.h"

#include <cJSON.h>

static void paint(struct pt_scene *scene, enum pt_paint mode)
{
    struct pt_mesh flat;
    require(pt_scene_paint_begin(arena, scene, &(struct pt_scene_layout){0}, err));
    require(pt_scene_flatten(arena, scene, PT_FLAT_TRACED | PT_FLAT_WITH_AREA, &flat, err));
    const float *black = PT_NEW(arena, float, flat.vertex_count, err);
    for (uint32_t i = 0; i < flat.part_count; i++)
        require(black && pt_scene_paint(arena, scene, &flat, flat.parts[i], black, mode, err));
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

/* Few changes of bytes leave valid JSON, so most mutations are of its values. */

static cJSON *pick_value(cJSON *root, cJSON **parent, uint32_t *random)
{
    cJSON *value = *parent = root;
    while (value->child && (value == root || (*random = pt_hash_next(*random, 0)) % 6)) {
        *parent = value;
        *random = pt_hash_next(*random, 1);
        value = cJSON_GetArrayItem(value, (int)(*random % cJSON_GetArraySize(value)));
    }
    return value;
}

static void change_value(cJSON *root, uint32_t random)
{
    static const double numbers[] = {0,    0,    1,     1,          2,     3,    4,    5,
                                     6,    12,   -1,    0.5,        5120,  5121, 5122, 5123,
                                     5125, 5126, 65536, 4294967295, 1e-30, 1e17, 1e38};
    cJSON *parent, *unused, *value = pick_value(root, &parent, &random);
    const cJSON *other = pick_value(root, &unused, &random);
    if (value == root)
        return;
    random = pt_hash_next(random, 2);
    if (cJSON_IsNumber(value) && random % 4) {
        cJSON_SetNumberValue(value, numbers[random / 4 % PT_COUNT(numbers)]);
    } else if (random % 3 == 0) {
        cJSON_Delete(cJSON_DetachItemViaPointer(parent, value));
    } else {
        cJSON *copy = cJSON_Duplicate(random % 3 == 1 && !value->string ? value : other, true);
        const char *key = other->string && random % 3 == 1 ? other->string : value->string;
        if (key)
            cJSON_AddItemToObject(parent, key, copy);
        else
            cJSON_AddItemToArray(parent, copy);
    }
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    const size_t start = size > 20 && !memcmp(data, "glTF", 4) ? 20 : 0;
    const char *text = (const char *)data + start, *end = text, *last = (const char *)data + size;
    cJSON *root = seed % 4 ? cJSON_ParseWithLengthOpts(text, size - start, &end, false) : NULL;
    if (!root)
        return LLVMFuzzerMutate(data, size, most);
    change_value(root, seed);
    while (end < last && *end == ' ')
        end++;
    char *printed = cJSON_PrintUnformatted(root);
    const size_t length = strlen(printed), padded = start ? (length + 3) / 4 * 4 : length;
    if (start + padded + (last - end) <= most) {
        size = start + padded + (last - end);
        memmove(data + start + padded, end, last - end);
        memset(mempcpy(data + start, printed, length), ' ', padded - length);
        if (start)
            memcpy(data + 8, (uint32_t[]){(uint32_t)size, (uint32_t)padded}, 8);
    }
    free(printed);
    cJSON_Delete(root);
    return size;
}
