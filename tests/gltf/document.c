#include "gltf/document.h"

static void delete_json(void *root)
{
    cJSON_Delete(*(cJSON **)root);
}

const cJSON *parse_json(const char *text, size_t size)
{
    cJSON **root = allocate(1, sizeof(cJSON *));
    *root = cJSON_ParseWithLength(text, size);
    pt_on_free(root, delete_json);
    require(*root, "bad JSON");
    return *root;
}

const cJSON *look_up(const cJSON *json, const char *path)
{
    char *rest = format("%s", path);
    for (const char *key; json && (key = strsep(&rest, "."));)
        json = cJSON_IsArray(json) ? cJSON_GetArrayItem(json, (int)strtol(key, NULL, 10))
                                   : cJSON_GetObjectItemCaseSensitive(json, key);
    return json;
}

const cJSON *find(const cJSON *json, const char *path)
{
    json = look_up(json, path);
    require(json, "there is no %s", path);
    return json;
}

double number_or(const cJSON *json, const char *path, double otherwise)
{
    json = look_up(json, path);
    return json ? json->valuedouble : otherwise;
}

const cJSON *item_of(struct document document, const char *table, const cJSON *number)
{
    return find(document.json, format("%s.%d", table, number->valueint));
}

const char *json_text(const cJSON *json)
{
    char *printed = cJSON_PrintUnformatted(json), *text = format("%s", printed ? printed : "");
    free(printed);
    for (char *at = text; (at = strchr(at, '"'));)
        *at = '\'';
    return text;
}

static struct pt_file from_base64(const char *text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *bytes = allocate(strlen(text), 1);
    size_t size = 0;
    for (unsigned bits = 0, held = 0; *text && *text != '='; text++) {
        bits = bits << 6 | (unsigned)(strchr(digits, *text) - digits);
        if ((held += 6) >= 8)
            bytes[size++] = (char)(bits >> (held -= 8));
    }
    return (struct pt_file){"data", bytes, size};
}

static struct pt_file read_uri(const char *neighbour, const char *uri)
{
    if (!strncmp(uri, "data:", 5))
        return from_base64(strchr(uri, ',') + 1);
    char *path = format("%.*s%s", (int)(pt_path_name(neighbour) - neighbour), neighbour, uri);
    for (char *at = path; (at = strchr(at, '%')); at++) {
        *at = (char)strtol(format("%.2s", at + 1), NULL, 16);
        memmove(at + 1, at + 3, strlen(at + 3) + 1);
    }
    return read_file(path);
}

struct document read_document(const char *path)
{
    const struct pt_file file = read_file(path);
    struct document document = {.path = path};
    if (memcmp(file.data, "glTF", 4) != 0) {
        document.json = parse_json(file.data, file.size);
        document.binary = read_uri(path, find(document.json, "buffers.0.uri")->valuestring);
        return document;
    }
    uint32_t head[5];
    memcpy(head, file.data, sizeof head);
    require(head[1] == 2 && head[2] == file.size && head[3] % 4 == 0, "%s has a bad header", path);
    document.json = parse_json(file.data + 20, head[3]);
    document.binary = (struct pt_file){path, file.data + 28 + head[3], file.size - 28 - head[3]};
    return document;
}

static struct pt_file view_of(struct document document, const cJSON *owner)
{
    const cJSON *view = item_of(document, "bufferViews", find(owner, "bufferView"));
    const size_t start = (size_t)number_or(view, "byteOffset", 0),
                 size = find(view, "byteLength")->valueint;
    const size_t skipped = (size_t)number_or(owner, "byteOffset", 0);
    require(start + size <= document.binary.size, "a view passes the end of its buffer");
    return (struct pt_file){"view", document.binary.data + start + skipped, size - skipped};
}

static size_t size_of(int component)
{
    return component < 5122 ? 1 : component < 5125 ? 2 : 4;
}

static double number_at(struct pt_file view, size_t offset, int component, bool normalized)
{
    const size_t size = size_of(component);
    union {
        uint32_t whole;
        float real;
    } stored = {0};
    require(offset + size <= view.size, "an accessor passes the end of its view");
    memcpy(&stored, view.data + offset, size);
    if (component == 5126)
        return stored.real;
    const double range = ldexp(1, 8 * (int)size);
    const bool has_sign = component == 5120 || component == 5122;
    const double value =
        has_sign && stored.whole >= range / 2 ? stored.whole - range : stored.whole;
    return normalized ? fmax(value / ((has_sign ? range / 2 : range) - 1), -1) : value;
}

struct numbers accessor_of(struct document document, const cJSON *number)
{
    const cJSON *accessor = item_of(document, "accessors", number),
                *sparse = look_up(accessor, "sparse");
    const char *type = find(accessor, "type")->valuestring;
    const int component = find(accessor, "componentType")->valueint, side = type[3] - '0';
    const bool normalized = cJSON_IsTrue(look_up(accessor, "normalized"));
    struct numbers numbers = {find(accessor, "count")->valueint,
                              type[0] == 'S'   ? 1
                              : type[0] == 'V' ? side
                                               : side * side,
                              NULL};
    const size_t size = size_of(component), width = numbers.width;
    numbers.values = allocate(numbers.count * width, sizeof(double));
    if (look_up(accessor, "bufferView")) {
        const struct pt_file view = view_of(document, accessor);
        const size_t stride =
            (size_t)number_or(item_of(document, "bufferViews", find(accessor, "bufferView")),
                              "byteStride", (double)(size * width));
        for (size_t i = 0; i < numbers.count * width; i++)
            numbers.values[i] =
                number_at(view, i / width * stride + i % width * size, component, normalized);
    }
    for (size_t i = 0; sparse && i < find(sparse, "count")->valueint * width; i++) {
        const int kind = find(sparse, "indices.componentType")->valueint;
        const size_t at = (size_t)number_at(view_of(document, find(sparse, "indices")),
                                            i / width * size_of(kind), kind, false);
        require(at < (size_t)numbers.count, "a sparse index is out of range");
        numbers.values[at * width + i % width] =
            number_at(view_of(document, find(sparse, "values")), i * size, component, normalized);
    }
    return numbers;
}

struct numbers corners_of(struct document document, const cJSON *primitive)
{
    const int mode = (int)number_or(primitive, "mode", 4);
    const cJSON *indices = look_up(primitive, "indices");
    const struct numbers listed =
        accessor_of(document, indices ? indices : find(primitive, "attributes.POSITION"));
    struct numbers corners = {mode < 4    ? 0
                              : mode == 4 ? listed.count / 3
                                          : listed.count - 2,
                              3, NULL};
    corners.values = allocate(corners.count, 3 * sizeof(double));
    for (int t = 0; t < corners.count; t++) {
        const int by_mode[3][3] = {
            {3 * t, 3 * t + 1, 3 * t + 2}, {t, t + 1 + t % 2, t + 2 - t % 2}, {t + 1, t + 2, 0}};
        for (int k = 0; k < 3; k++)
            corners.values[3 * t + k] =
                indices ? listed.values[by_mode[mode - 4][k]] : by_mode[mode - 4][k];
    }
    return corners;
}

struct pt_file image_of(struct document document, const cJSON *image)
{
    const cJSON *uri = look_up(image, "uri");
    return uri ? read_uri(document.path, uri->valuestring) : view_of(document, image);
}

struct pt_file texture_of(struct document document, const cJSON *info)
{
    const cJSON *texture = item_of(document, "textures", find(info, "index"));
    return image_of(document, item_of(document, "images", find(texture, "source")));
}
