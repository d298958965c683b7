#include "gltf/viewer.h"

#include "support/picture.h"

/* By columns, as in a file. */
struct matrix {
    double at[16];
};

static const struct matrix identity = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};

static struct matrix product(struct matrix a, const double *b)
{
    struct matrix c = {0};
    for (int i = 0; i < 16; i++)
        for (int k = 0; k < 4; k++)
            c.at[i] += a.at[4 * k + i % 4] * b[i / 4 * 4 + k];
    return c;
}

static void read_numbers(const cJSON *owner, const char *key, double *numbers)
{
    const cJSON *list = look_up(owner, key), *item;
    cJSON_ArrayForEach(item, list) *numbers++ = item->valuedouble;
}

static struct matrix local_matrix(const cJSON *node)
{
    struct matrix m = identity;
    double q[4] = {0, 0, 0, 1}, scale[3] = {1, 1, 1};
    read_numbers(node, "rotation", q);
    read_numbers(node, "scale", scale);
    read_numbers(node, "translation", m.at + 12);
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        m.at[4 * a + a] = scale[a] * (1 - 2 * (q[b] * q[b] + q[c] * q[c]));
        m.at[4 * a + b] = scale[a] * 2 * (q[a] * q[b] + q[c] * q[3]);
        m.at[4 * a + c] = scale[a] * 2 * (q[a] * q[c] - q[b] * q[3]);
    }
    read_numbers(node, "matrix", m.at);
    return m;
}

struct viewer {
    struct document document;
    struct matrix *worlds;
    bool *shown;
    struct drawing drawing;
};

static void place(struct viewer *viewer, const cJSON *list, struct matrix parent)
{
    const cJSON *number;
    cJSON_ArrayForEach(number, list)
    {
        const cJSON *node = item_of(viewer->document, "nodes", number);
        viewer->worlds[number->valueint] = product(parent, local_matrix(node).at);
        viewer->shown[number->valueint] = true;
        place(viewer, look_up(node, "children"), viewer->worlds[number->valueint]);
    }
}

static struct numbers morphed(struct document document, const cJSON *node, const cJSON *primitive)
{
    const struct numbers positions = accessor_of(document, find(primitive, "attributes.POSITION"));
    const cJSON *weights = look_up(node, "weights"), *targets = look_up(primitive, "targets");
    weights =
        weights ? weights : look_up(item_of(document, "meshes", find(node, "mesh")), "weights");
    for (int t = 0; weights && t < cJSON_GetArraySize(targets); t++) {
        const cJSON *moves = look_up(cJSON_GetArrayItem(targets, t), "POSITION");
        const double *by = moves ? accessor_of(document, moves).values : NULL;
        for (int i = 0; by && i < 3 * positions.count; i++)
            positions.values[i] += cJSON_GetArrayItem(weights, t)->valuedouble * by[i];
    }
    return positions;
}

/* One for each vertex. */
static struct matrix *skinning(const struct viewer *viewer, const cJSON *skin,
                               const cJSON *primitive, int count)
{
    const struct document document = viewer->document;
    const cJSON *given = look_up(skin, "inverseBindMatrices"), *joints;
    const double *binds = given ? accessor_of(document, given).values : NULL;
    struct matrix *matrices = allocate(count, sizeof *matrices);
    for (int set = 0; (joints = look_up(primitive, format("attributes.JOINTS_%d", set))); set++) {
        const double *which = accessor_of(document, joints).values;
        const double *weights =
            accessor_of(document, find(primitive, format("attributes.WEIGHTS_%d", set))).values;
        for (int i = 0; i < 4 * count; i++) {
            const size_t joint = (size_t)which[i];
            const int node = cJSON_GetArrayItem(find(skin, "joints"), (int)joint)->valueint;
            const struct matrix m =
                product(viewer->worlds[node], binds ? binds + 16 * joint : identity.at);
            for (int k = 0; k < 16; k++)
                matrices[i / 4].at[k] += weights[i] * m.at[k];
        }
    }
    return matrices;
}

static bool is_mirrored(const double *m)
{
    return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8]) +
               m[2] * (m[4] * m[9] - m[5] * m[8]) <
           0;
}

static const double *occlusion_uvs(struct document document, const cJSON *primitive,
                                   const cJSON *info)
{
    const cJSON *transform = look_up(info, "extensions.KHR_texture_transform");
    const int set = (int)number_or(transform, "texCoord", number_or(info, "texCoord", 0));
    const struct numbers uvs =
        accessor_of(document, find(primitive, format("attributes.TEXCOORD_%d", set)));
    double offset[2] = {0}, scale[2] = {1, 1}, turn = number_or(transform, "rotation", 0);
    read_numbers(transform, "offset", offset);
    read_numbers(transform, "scale", scale);
    for (double *uv = uvs.values; uv < uvs.values + 2 * (size_t)uvs.count; uv += 2) {
        const double u = uv[0] * scale[0], v = uv[1] * scale[1];
        uv[0] = offset[0] + cos(turn) * u + sin(turn) * v;
        uv[1] = offset[1] - sin(turn) * u + cos(turn) * v;
    }
    return uvs.values;
}

static void draw_primitive(struct viewer *viewer, const cJSON *node, const struct matrix *world,
                           const cJSON *primitive)
{
    const struct document document = viewer->document;
    const struct numbers corners = corners_of(document, primitive),
                         positions = morphed(document, node, primitive);
    const cJSON *skin = look_up(node, "skin"), *material = look_up(primitive, "material");
    const cJSON *occlusion =
        material ? look_up(item_of(document, "materials", material), "occlusionTexture") : NULL;
    const struct matrix *skinned =
        skin ? skinning(viewer, item_of(document, "skins", skin), primitive, positions.count)
             : NULL;
    const double *uvs =
        occlusion && corners.count ? occlusion_uvs(document, primitive, occlusion) : NULL;
    struct drawing *drawing = &viewer->drawing;
    assert_ok(PT_RESERVE(arena, drawing->triangles, drawing->count + corners.count + 1, err));
    for (int t = 0; t < corners.count; t++) {
        struct drawn_triangle *triangle = &drawing->triangles[drawing->count++];
        *triangle = (struct drawn_triangle){.node = node, .occlusion = occlusion};
        const bool mirrored =
            is_mirrored((skinned ? &skinned[(int)corners.values[3 * (size_t)t]] : world)->at);
        for (int k = 0; k < 3; k++) {
            const size_t v = (size_t)corners.values[3 * t + (mirrored ? 2 - k : k)];
            const double *m = (skinned ? &skinned[v] : world)->at, *p = positions.values + 3 * v;
            for (int a = 0; a < 3; a++)
                triangle->positions[k][a] =
                    m[a] * p[0] + m[4 + a] * p[1] + m[8 + a] * p[2] + m[12 + a];
            if (uvs)
                memcpy(triangle->uvs[k], uvs + 2 * v, sizeof triangle->uvs[k]);
        }
    }
}

struct drawing draw_document(struct document document)
{
    const cJSON *nodes = find(document.json, "nodes"), *primitive;
    const int count = cJSON_GetArraySize(nodes);
    struct viewer viewer = {document, allocate(count, sizeof identity), allocate(count, 1), {0}};
    place(&viewer,
          find(document.json, format("scenes.%g.nodes", number_or(document.json, "scene", 0))),
          identity);
    for (int i = 0; i < count; i++) {
        const cJSON *node = cJSON_GetArrayItem(nodes, i), *mesh = look_up(node, "mesh");
        const cJSON *list =
            mesh && viewer.shown[i] ? find(item_of(document, "meshes", mesh), "primitives") : NULL;
        cJSON_ArrayForEach(primitive, list)
            draw_primitive(&viewer, node, &viewer.worlds[i], primitive);
    }
    return viewer.drawing;
}

static double bilinear(struct pt_file png, double u, double v)
{
    write_bytes("shown.png", png.data, png.size);
    const struct picture map = load_picture("shown.png");
    const double x = u * map.width - 0.5, y = v * map.height - 0.5;
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        const int column = (int)floor(x) + (i & 1), row = (int)floor(y) + (i >> 1);
        sum += (1 - fabs(x - column)) * (1 - fabs(y - row)) * *pixel(map, column, row);
    }
    return sum;
}

double occlusion_at(struct document document, double x, double y, double z)
{
    const struct drawing drawing = draw_document(document);
    for (const struct drawn_triangle *at = drawing.triangles;
         at < drawing.triangles + drawing.count; at++) {
        double area = 0, height = 0, u = 0, v = 0, least = 1;
        for (int k = 0; k < 3; k++) {
            const double *a = at->positions[(k + 1) % 3], *b = at->positions[(k + 2) % 3];
            const double weight = (a[2] - z) * (b[0] - x) - (a[0] - x) * (b[2] - z);
            least = fmin(least, weight);
            area += weight;
            height += weight * at->positions[k][1];
            u += weight * at->uvs[k][0];
            v += weight * at->uvs[k][1];
        }
        if (least >= 0 && area > 0 && fabs(height / area - y) < 0.01 && at->occlusion)
            return bilinear(texture_of(document, at->occlusion), u / area, v / area);
    }
    fail_at(__FILE__, __LINE__, "%s shows no occlusion at %g, %g, %g", document.path, x, y, z);
}
