#include "formats/obj/mtl_read.h"

#include "base/text.h"
#include "formats/decimal.h"
#include "formats/textures.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#define BLANKS " \t"

struct mtl_reader {
    struct pt_arena *arena;
    const struct pt_read_options *options;
    const char *path;
    struct pt_table *names;
    struct pt_scene *scene;
    struct pt_material *material; /* NULL while it is one that no face uses */
    struct pt_named_texture textures[PT_ROLES];
    bool has_roughness;
};

/* Cuts the next word off a line. */
static char *take_word(char **line)
{
    char *word = *line, *end = word + strcspn(word, BLANKS);
    *line = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

/* Takes up to `most` numbers, and returns how many. A last word is left, since it may name a file.
 */
static int take_numbers(char **line, float *numbers, int most, bool leave_last)
{
    for (int count = 0;; count++) {
        double value;
        const char *end = count < most ? pt_decimal_read(*line, &value) : NULL;
        if (!end || !(*end ? strchr(BLANKS, *end) != NULL : !leave_last) || !(fabs(value) < 1e30))
            return count;
        numbers[count] = (float)value;
        take_word(line);
    }
}

/* One number stands for a grey. */
static void read_color(char *line, float color[3])
{
    float given[3];
    const int count = take_numbers(&line, given, 3, false);
    for (int i = 0; count && i < 3; i++)
        color[i] = PT_CLAMP(given[count == 3 ? i : 0], 0, 1);
}

static struct pt_named_texture read_texture(char *line)
{
    struct pt_named_texture texture = {.scale = {1, 1}};
    while (*line == '-' && strpbrk(line, BLANKS)) {
        const char *option = take_word(&line);
        float numbers[3];
        const int count = take_numbers(&line, numbers, 3, true);
        float *pair = !strcmp(option, "-o")   ? texture.offset
                      : !strcmp(option, "-s") ? texture.scale
                                              : NULL;
        for (int i = 0; pair && i < PT_MIN(count, 2); i++)
            pair[i] = numbers[i];
        if (!count && strpbrk(line, BLANKS)) {
            const char *word = take_word(&line);
            texture.clamped |= !strcmp(option, "-clamp") && !strcmp(word, "on");
        }
    }
    const size_t length = strlen(line);
    if (length > 1 && *line == '"' && line[length - 1] == '"')
        line++ [length - 1] = '\0';
    texture.name = *line ? line : NULL;
    return texture;
}

static void read_statement(struct mtl_reader *reader, const char *keyword, char *rest)
{
    static const struct {
        const char *keyword;
        enum pt_texture_role role;
    } maps[] = {
        {"map_Kd", PT_ROLE_COLOR},        {"norm", PT_ROLE_NORMAL},
        {"map_Kn", PT_ROLE_NORMAL},       {"map_Bump", PT_ROLE_BUMP},
        {"bump", PT_ROLE_BUMP},           {"map_Ke", PT_ROLE_EMISSION},
        {"map_Ka", PT_ROLE_AMBIENT},      {"map_Pr", PT_ROLE_ROUGHNESS},
        {"map_d", PT_ROLE_OPACITY},       {"map_Pm", PT_ROLE_METALNESS},
        {"map_Ks", PT_ROLE_SPECULAR},     {"map_Ns", PT_ROLE_GLOSS},
        {"disp", PT_ROLE_DISPLACEMENT},   {"refl", PT_ROLE_REFLECTION},
        {"map_refl", PT_ROLE_REFLECTION},
    };
    struct pt_material *material = reader->material;
    for (size_t i = 0; i < PT_COUNT(maps); i++)
        if (!strcasecmp(keyword, maps[i].keyword))
            reader->textures[maps[i].role] = read_texture(rest);
    float value;
    if (!strcasecmp(keyword, "Kd") || !strcasecmp(keyword, "Ke")) {
        read_color(rest, !strcasecmp(keyword, "Kd") ? material->color : material->emission);
    } else if (!take_numbers(&rest, &value, 1, false)) {
        return;
    } else if (!strcasecmp(keyword, "d")) {
        material->color[3] = PT_CLAMP(value, 0, 1);
    } else if (!strcasecmp(keyword, "Tr") && value < 1) { /* some write 1 for opaque */
        material->color[3] = PT_MIN(material->color[3], 1 - value);
    } else if (!strcasecmp(keyword, "Pm")) {
        material->metallic = PT_CLAMP(value, 0, 1);
    } else if (!strcasecmp(keyword, "Pr")) {
        material->roughness = PT_CLAMP(value, 0, 1);
        reader->has_roughness = true;
    } else if (!strcasecmp(keyword, "Ns") && !reader->has_roughness) {
        material->roughness = pt_roughness_of_exponent(value);
    }
}

/* Ends the material in hand, and starts on that of this name, unless it is NULL. */
static bool turn_to(struct mtl_reader *reader, const char *name, struct pt_error *err)
{
    if (reader->material &&
        !pt_add_textures(reader->arena, reader->options, reader->path, reader->textures,
                         reader->scene, reader->material, err))
        return false;
    memset(reader->textures, 0, sizeof reader->textures);
    reader->has_roughness = false;
    const int32_t *number = name ? pt_table_at(reader->names, name, strlen(name), err) : NULL;
    reader->material = number && *number >= 0 ? &reader->scene->materials[*number] : NULL;
    if (reader->material)
        *reader->material = pt_material_plain(reader->material->name);
    return number || !name;
}

/* Of any statement that names a file, in any material. */
static bool note_texture(const struct mtl_reader *reader, const char *keyword, const char *rest,
                         struct pt_error *err)
{
    static const char *const starts[] = {"map_", "bump", "decal", "disp", "norm", "refl"};
    for (size_t i = 0; i < PT_COUNT(starts); i++) {
        if (strncasecmp(keyword, starts[i], strlen(starts[i])) != 0 ||
            !strcasecmp(keyword, "map_aat"))
            continue;
        char *copy = pt_format(reader->names->arena, err, "%s", rest);
        const char *name = copy ? read_texture(copy).name : NULL;
        return copy && (!name || pt_note_texture(reader->options, reader->path, name, err));
    }
    return true;
}

static bool read_text(struct mtl_reader *reader, char *text, struct pt_error *err)
{
    for (char *line; (line = strsep(&text, "\n"));) {
        char *comment = strstr(line, " # "), *end = comment ? comment : line + strlen(line);
        while (end > line && strchr(BLANKS, end[-1]))
            end--;
        *end = '\0';
        line += strspn(line, BLANKS);
        const char *keyword = take_word(&line);
        if (!note_texture(reader, keyword, line, err) ||
            (!strcasecmp(keyword, "newmtl") && !turn_to(reader, line, err)))
            return false;
        if (reader->material)
            read_statement(reader, keyword, line);
    }
    return turn_to(reader, NULL, err);
}

static bool read_library(struct mtl_reader *reader, struct pt_error *err)
{
    struct pt_arena *scratch = reader->names->arena;
    struct pt_file file;
    if (pt_read_referenced(scratch, reader->options, reader->path, &file, err) &&
        pt_text_decode(scratch, &file, err)) {
        char *text = pt_copy(scratch, file.data, file.size + 1, 1, err);
        return text && read_text(reader, text, err);
    }
    const char *loss = err->status != PT_BAD_INPUT
                           ? NULL
                           : pt_format(scratch, err, "materials in \"%s\" (%s)",
                                       pt_path_name(reader->path), err->message);
    return loss && pt_texts_add_once(reader->arena, &reader->scene->unread, loss, err);
}

bool pt_mtl_read(struct pt_arena *arena, const char *obj_path, const char *libraries,
                 const struct pt_read_options *options, struct pt_table *names,
                 struct pt_scene *scene, struct pt_error *err)
{
    struct mtl_reader reader = {.arena = arena, .options = options, .names = names, .scene = scene};
    if (!(reader.path = pt_find_beside(names->arena, obj_path, libraries, err)))
        return false;
    /* Blanks part several files, unless they are in the name of one. */
    if (!access(reader.path, F_OK) || !strcasestr(libraries, ".mtl "))
        return read_library(&reader, err);
    char *rest = pt_format(names->arena, err, "%s", libraries);
    while (rest && *rest)
        if (!(reader.path = pt_find_beside(names->arena, obj_path, take_word(&rest), err)) ||
            !read_library(&reader, err))
            return false;
    return rest != NULL;
}
