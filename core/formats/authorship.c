#include "formats/authorship.h"

#include "formats/png/png.h"

#include <stdint.h>
#include <string.h>

/* Other programs add their name, a colour space or a date to the attributes that the library
 * writes. */
static bool is_our_exr(const struct pt_file *file)
{
    static const char plain[] =
        " channels chunkCount compression dataWindow displayWindow lineOrder "
        "pixelAspectRatio screenWindowCenter screenWindowWidth type ";
    bool typed = false;
    for (size_t at = 8; at < file->size;) {
        const char *name = file->data + at, *listed = strstr(plain, name);
        if (!*name)
            return typed;
        if (!listed || listed == plain || listed[-1] != ' ' || listed[strlen(name)] != ' ')
            return false;
        typed |= !strcmp(name, "type");
        at += strlen(name) + 1;
        at += at < file->size ? strlen(file->data + at) + 1 : 0;
        uint32_t size = 0;
        if (at + sizeof size <= file->size)
            memcpy(&size, file->data + at, sizeof size);
        at += sizeof size + size;
    }
    return false;
}

static bool is_our_mtl(const struct pt_file *file)
{
    int length = 0;
    sscanf(file->data, "newmtl%*[^\n]\nKa 1 1 1\nKd %*[^\n]\nKs 0 0 0\nNs %*[0-9.]\nillum 1%n",
           &length);
    return length > 0;
}

bool pt_is_our_work(const struct pt_file *file)
{
    enum { GLB_JSON = 20 };
    if (pt_file_has(file, 0, "\x89PNG"))
        return pt_png_is_ours(file);
    if (pt_file_has(file, 0, "v/1\x01"))
        return is_our_exr(file);
    if (pt_file_has(file, 0, "glTF"))
        return file->size > GLB_JSON && strstr(file->data + GLB_JSON, "\"generator\":\"proctex");
    if (pt_file_has(file, 0, "{\n  \"os-remap\": {"))
        return strstr(file->data, "\n  \"fps\": ") && strstr(file->data, "\n  \"loop\": ");
    if (pt_file_has(file, 0, "{"))
        return strstr(file->data, "\n  \"meta\": {\n    \"app\": \"proctex\",") != NULL;
    return is_our_mtl(file);
}
