#include "gltf/baking.h"

struct document bake_asset(const char *path, const char *setting, const char *another)
{
    assert_ok(bake_named("ao", "size=96", format("model.path=%s", path), setting, another, NULL));
    return read_document("ao.glb");
}

void convert(const char *path, const char *nodes, const char *from, const char *members)
{
    assert_ok(bake_preset(format("{'size': 96, 'nodes': {'m': {'type': 'mesh', 'path': '%s'}%s}, "
                                 "'outputs': [{'from': '%s', %s}]}",
                                 path, nodes, from, members)));
}

const char *sample(const char *name)
{
    return source_path(format("tests/gltf/files/%s", name));
}

void write_texels(const char *path, int count, const float *texels)
{
    const struct picture picture = new_picture(count, 1, 4);
    memcpy(picture.values, texels, sizeof(float[4]) * count);
    assert_ok(pt_make_parents(path, err));
    save_picture(path, picture, 8);
}
