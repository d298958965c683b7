#include "gltf/random_document.h"

#include "base/hash.h"
#include "gltf/baking.h"

enum { MESHES = 3, NODES = 7, MATERIALS = 3, MOST_VERTICES = 9 };

static uint32_t random_state;
static struct builder builder;

static int below(int limit)
{
    random_state = pt_hash_next(random_state, 1);
    return (int)(random_state % limit);
}

static double between(double low, double high)
{
    return low + (high - low) * below(1001) / 1000;
}

static const char *maybe(const char *text)
{
    return below(2) ? text : "";
}

/* Members that any object may have, each after a comma. */
static const char *trimmings(void)
{
    const char *name = maybe(format(",'name':'n\\u00e9\\n%d'", below(3)));
    const char *extras = maybe(",'extras':{'mesh':9007199254740993,'a':[null,true,1e-7,{}]}");
    return format("%s%s%s", name, extras, maybe(",'extensions':{'ACME_tag':{'accessor':0}}"));
}

static int add_attribute(const char *type, enum component component, bool normalized,
                         const double *values, int count)
{
    struct storage storage = {component, normalized && component != F32, true, 4 * below(2), false};
    storage.sparse = below(4) == 0;
    return add_accessor(&builder, type, storage, values, count);
}

static int add_noise(const char *type, enum component component, double low, double high, int count)
{
    double values[4 * MOST_VERTICES];
    for (size_t i = 0; i < PT_COUNT(values); i++)
        values[i] = between(low, high);
    return add_attribute(type, component, high <= 1, values, count);
}

static int add_repeated(const char *type, enum component component, bool normalized,
                        const double *element, int count)
{
    double values[4 * MOST_VERTICES];
    for (size_t i = 0; i < PT_COUNT(values); i++)
        values[i] = element[i % width_of(type)];
    return add_attribute(type, component, normalized, values, count);
}

#define ONE_OF(...) \
    ((enum component[]){__VA_ARGS__})[below(PT_COUNT(((enum component[]){__VA_ARGS__})))]

static const char *random_attributes(int count, bool skinned)
{
    const enum component kind = ONE_OF(F32, F32, I8, U8, I16, U16);
    const double high = below(2) ? 1 : 20;
    const char *list =
        format("'POSITION':%d",
               add_noise("VEC3", kind, kind == U8 || kind == U16 ? 0 : -high, high, count));
    if (below(2))
        list = format("%s,'NORMAL':%d", list,
                      add_repeated("VEC3", ONE_OF(F32, I8, I16), true, (double[]){0, 1, 0}, count));
    for (int set = 0; !set || (set < 3 && below(3) == 0); set++)
        list = format("%s,'TEXCOORD_%d':%d", list, set,
                      add_noise("VEC2", ONE_OF(F32, U8, U16), 0, 1, count));
    for (int set = 0; set < 2 && below(2); set++)
        list = format("%s,'COLOR_%d':%d", list, set,
                      add_noise(set ? "VEC3" : "VEC4", ONE_OF(F32, U8, U16), 0, 1, count));
    if (below(2))
        list =
            format("%s,'_HEAT':%d", list, add_noise("SCALAR", ONE_OF(F32, I8, U16), 0, 99, count));
    if (skinned) {
        list = format("%s,'JOINTS_0':%d", list,
                      add_repeated("VEC4", ONE_OF(U8, U16), false, (double[]){1, 0, 0, 0}, count));
        list = format(
            "%s,'WEIGHTS_0':%d", list,
            add_repeated("VEC4", ONE_OF(F32, U8, U16), true, (double[]){0.8, 0.2, 0, 0}, count));
    }
    return list;
}

static const char *random_primitive(bool first, bool skinned, bool morphs)
{
    const int count = 3 * (1 + below(MOST_VERTICES / 3)),
              mode = first || below(4) ? 4 + below(3) : below(4);
    const char *text = format("'attributes':{%s}%s", random_attributes(count, skinned),
                              mode == 4 ? "" : format(",'mode':%d", mode));
    if (below(2)) {
        double indices[12] = {0, 1, 2};
        for (size_t i = 3; i < PT_COUNT(indices); i++)
            indices[i] = below(count);
        text = format("%s,'indices':%d", text,
                      add_accessor(&builder, "SCALAR",
                                   (struct storage){.component = ONE_OF(U8, U16, U32)}, indices,
                                   6 + 6 * below(2)));
    }
    if (morphs) {
        const int one = add_noise("VEC3", F32, -1, 1, count),
                  two = add_noise("VEC3", ONE_OF(F32, I16), -1, 1, count);
        text = format("%s,'targets':[{'POSITION':%d},{'POSITION':%d}]", text, one, two);
    }
    text = format("%s%s", text, maybe(format(",'material':%d", below(MATERIALS))));
    return format("{%s%s}", text, trimmings());
}

/* Mesh 1 has morph targets, and mesh 2 joints. */
static const char *random_mesh(int number)
{
    const char *list = NULL;
    for (int i = 0; !i || (i < 3 && below(2)); i++)
        list = joined(list, random_primitive(!i, number == 2, number == 1));
    const char *weights = number == 1 ? maybe(",'weights':[0.25,0]") : "";
    return format("{'primitives':[%s]%s%s}", list, weights, trimmings());
}

static const char *random_transform(void)
{
    if (below(4) == 0)
        return format("'matrix':[0,2,0,0,%d,0,0,0,0,0,1,0,3,%d,0,1]", below(2) ? 1 : -1, below(9));
    const double half = between(0, 3), shift = between(-9, 9), scale = between(0.5, 2);
    return format("'translation':[%g,1,2],'rotation':[%.9g,0,%.9g,%.9g],'scale':[%g,1,1.5]", shift,
                  0.6 * sin(half), 0.8 * sin(half), cos(half), below(4) ? scale : -scale);
}

/* Nodes 0 to 4 are a tree, whose first two are the joints. Node 5 is in another scene, and 6 in
 * none. */
static const char *random_node(int number)
{
    static const char *const children[NODES] = {
        ",'children':[1,2]", "", ",'children':[4,3]", "", "", "", ""};
    const int mesh = number == 3 || below(4) ? below(MESHES) : -1;
    const char *text = format("%s%s", number == 1 ? "'translation':[0,3,0]" : random_transform(),
                              children[number]);
    if (mesh >= 0 && (mesh != 2 || number < 5))
        text = format("%s,'mesh':%d%s", text, mesh,
                      mesh == 2   ? ",'skin':0"
                      : mesh == 1 ? maybe(",'weights':[0,-0.5]")
                                  : "");
    text = format("%s%s", text, maybe(",'camera':0"));
    return format("{%s%s}", text, trimmings());
}

static const char *random_material(int number)
{
    const char *occlusion = maybe(",'occlusionTexture':{'index':0}");
    const char *color = maybe(",'baseColorTexture':{'index':0,'extensions':{'KHR_texture_transform'"
                              ":{'scale':[0.5,0.5]}}}");
    return format("{'pbrMetallicRoughness':{'roughnessFactor':0.%d%s}%s%s}", number + 1, color,
                  occlusion, trimmings());
}

static const char *list_of(const char *(*make)(int number), int count)
{
    const char *list = NULL;
    for (int i = 0; i < count; i++)
        list = joined(list, make(i));
    return list;
}

const char *write_random_document(uint32_t seed)
{
    random_state = seed;
    builder = (struct builder){0};
    write_texels("a b.png", 1, (float[]){1, 0.5F, 0, 1});
    const int times = ADD(&builder, "SCALAR", F32, 0, 1),
              moves = ADD(&builder, "VEC3", F32, 0, 0, 0, 1, 2, 3);
    const int binds = ADD(&builder, "MAT4", F32, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 2,
                          0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, -1, 0, 1);
    const char *meshes = list_of(random_mesh, MESHES), *nodes = list_of(random_node, NODES);
    const char *materials = list_of(random_material, MATERIALS),
               *path = below(2) ? "a.glb" : "a.gltf";
    const char *skin = maybe(format(",'inverseBindMatrices':%d", binds));
    write_document(
        &builder, path,
        format("'scene':1,'scenes':[{'nodes':[5]},{'nodes':[0]}],'meshes':[%s],'nodes':[%s],'"
               "materials':[%s],"
               "'skins':[{'joints':[0,1]%s}],'animations':[{'samplers':[{'input':%d,'output':%d}],"
               "'channels':[{'sampler':0,'target':{'node':1,'path':'translation'}}]}],"
               "'cameras':[{'type':'perspective','perspective':{'yfov':1,'znear':0.1}}],"
               "'textures':[{'source':0,'sampler':0}],'samplers':[{'wrapS':33071}],'images':[{'uri'"
               ":'a%%20b.png'}],"
               "'extensionsUsed':['KHR_mesh_quantization','KHR_texture_transform','ACME_tag'],"
               "'extensionsRequired':['KHR_mesh_quantization']%s",
               meshes, nodes, materials, skin, times, moves, trimmings()));
    return path;
}
