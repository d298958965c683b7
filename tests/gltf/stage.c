#include "gltf/stage.h"

const char *prop_node(const char *name, enum prop prop, double x, double y, double z,
                      const char *members)
{
    return format("{'name':'%s','mesh':%d,'translation':[%g,%g,%g]%s}", name, prop, x, y, z,
                  members);
}

void write_stage(const char *material, const char *members, const char *const *nodes)
{
    struct builder builder = {0};
    const char *square = add_square(&builder, 1), *box = add_box(&builder);
    const char *meshes = NULL, *list = NULL, *roots = NULL;
    for (enum prop prop = SQUARE; prop <= OTHER_BOX; prop++)
        meshes = joined(meshes, format("{'primitives':[{%s,'material':%d}]}",
                                       prop % 2 ? box : square, prop / 2));
    for (int i = 0; nodes[i]; i++) {
        list = joined(list, nodes[i]);
        roots = joined(roots, format("%d", i));
    }
    write_document(&builder, "scene.glb",
                   format("'scenes':[{'nodes':[%s]}],'nodes':[%s],'meshes':[%s],'materials':[{'"
                          "name':'stone'},{%s}]%s",
                          roots, list, meshes, material, members));
}

static bool is_shaded(const struct drawn_triangle *triangle, const char *name)
{
    const char *own = cJSON_GetStringValue(look_up(triangle->node, "name"));
    return triangle->occlusion && own && !strcmp(own, name);
}

int shaded_triangles(struct document document, const char *name)
{
    const struct drawing drawing = draw_document(document);
    int count = 0;
    for (int i = 0; i < drawing.count; i++)
        count += is_shaded(&drawing.triangles[i], name);
    return count;
}

double uv_area(const struct drawn_triangle *triangle)
{
    const double(*uvs)[2] = triangle->uvs;
    return fabs((uvs[1][0] - uvs[0][0]) * (uvs[2][1] - uvs[0][1]) -
                (uvs[2][0] - uvs[0][0]) * (uvs[1][1] - uvs[0][1])) /
           2;
}

double density_of(struct document document, const char *name)
{
    const struct drawing drawing = draw_document(document);
    double area = 0, texels = 0, image_texels = 0;
    for (const struct drawn_triangle *at = drawing.triangles;
         at < drawing.triangles + drawing.count; at++) {
        if (!is_shaded(at, name))
            continue;
        if (area == 0) {
            const struct pt_file image = texture_of(document, at->occlusion);
            write_bytes("shown.png", image.data, image.size);
            const struct picture picture = load_picture("shown.png");
            image_texels = (double)picture.width * picture.height;
        }
        double a[3], b[3];
        for (int k = 0; k < 3; k++) {
            a[k] = at->positions[1][k] - at->positions[0][k];
            b[k] = at->positions[2][k] - at->positions[0][k];
        }
        area += hypot(hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]),
                      a[0] * b[1] - a[1] * b[0]);
        texels += 2 * image_texels * uv_area(at);
    }
    require(area > 0, "\"%s\" shows no occlusion", name);
    return sqrt(texels / area);
}
