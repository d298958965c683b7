#include "formats/assimp/read.h"

#ifdef PT_HAVE_ASSIMP

#include "base/text.h"
#include "formats/assimp/library.h"
#include "formats/assimp/mesh.h"
#include "formats/ply/check.h"

#include <assimp/scene.h>
#include <endian.h>
#include <string.h>

struct visit {
    const struct aiNode *node;
    struct pt_transform transform; /* its parent's */
    bool selected;
};

struct assimp_reader {
    struct pt_arena *arena;
    const struct pt_mesh_options *options;
    const struct aiScene *scene;
    struct visit *stack;
    struct pt_assimp_instance *instances;
    const char **names;
    size_t stack_count, instance_count, name_count, triangle_count;
    struct pt_extent extent;
    int uv_set_count;
};

/* NULL for the names that Assimp makes up. */
static const char *given_name(const char *name)
{
    bool made_up = !*name || strncmp(name, "<STL_", 5) == 0 || strstr(name, "$AssimpFbx$") ||
                   strcmp(name, AI_DEFAULT_MATERIAL_NAME) == 0;
    return made_up ? NULL : name;
}

static const char *material_name(const struct aiScene *scene, unsigned index)
{
    const struct aiMaterial *material =
        index < scene->mNumMaterials ? scene->mMaterials[index] : NULL;
    for (unsigned i = 0; material && i < material->mNumProperties; i++) {
        const struct aiMaterialProperty *property = material->mProperties[i];
        if (property->mType == aiPTI_String && strcmp(property->mKey.data, "?mat.name") == 0)
            return given_name(property->mData + sizeof(uint32_t)); /* after its length */
    }
    return NULL;
}

static double setting(const struct aiMetadata *settings, const char *key, double otherwise)
{
    for (unsigned i = 0; settings && i < settings->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &settings->mValues[i];
        if (strcmp(settings->mKeys[i].data, key) != 0)
            continue;
        if (entry->mType == AI_INT32)
            return *(const int32_t *)entry->mData;
        if (entry->mType == AI_FLOAT)
            return *(const float *)entry->mData;
        if (entry->mType == AI_DOUBLE)
            return *(const double *)entry->mData;
    }
    return otherwise;
}

static struct pt_transform transform_of(const struct aiNode *node)
{
    const struct aiMatrix4x4 *m = &node->mTransformation;
    return (struct pt_transform){
        {{m->a1, m->a2, m->a3, m->a4}, {m->b1, m->b2, m->b3, m->b4}, {m->c1, m->c2, m->c3, m->c4}}};
}

/* An FBX file states its axes, and its unit in centimetres. */
static struct pt_transform fbx_transform(const struct aiScene *scene)
{
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    struct pt_transform root = transform_of(scene->mRootNode), transform = {0};
    /* Newer versions of Assimp have put both into the root. */
    if (root.rows[0][0] != 1 || root.rows[1][1] != 1 || root.rows[2][2] != 1)
        return pt_transform_scaling(0.01);
    double metres = setting(scene->mMetaData, "UnitScaleFactor", 1) / 100;
    for (int row = 0; row < 3; row++) {
        double axis = setting(scene->mMetaData, keys[row][0], row);
        transform.rows[row][axis >= 0 && axis <= 2 ? (int)axis : row] =
            copysign(metres, setting(scene->mMetaData, keys[row][1], 1));
    }
    return transform;
}

static bool add_name(struct assimp_reader *reader, const char *name, struct pt_error *err)
{
    if (!PT_RESERVE(reader->arena, reader->names, reader->name_count + 1, err))
        return false;
    reader->names[reader->name_count++] = name;
    return true;
}

static bool add_instance(struct assimp_reader *reader, const struct visit *visit,
                         const struct aiMesh *mesh, struct pt_error *err)
{
    const char *node_name = given_name(visit->node->mName.data);
    const char *mesh_name = given_name(mesh->mName.data);
    bool is_another_name = mesh_name && (!node_name || strcmp(mesh_name, node_name) != 0);
    if (is_another_name && !add_name(reader, mesh_name, err))
        return false;
    if (!visit->selected && !pt_mesh_options_select(reader->options, mesh_name))
        return true;
    struct pt_assimp_instance instance = {
        .mesh = mesh,
        .transform = visit->transform,
        .part.name = node_name ? node_name : mesh_name,
        .part.material = material_name(reader->scene, mesh->mMaterialIndex),
    };
    if (!pt_assimp_survey(&instance, &reader->extent, err))
        return false;
    if (!instance.part.triangle_count)
        return true;
    reader->triangle_count += instance.part.triangle_count;
    for (int set = reader->uv_set_count; set < AI_MAX_NUMBER_OF_TEXTURECOORDS; set++)
        if (mesh->mTextureCoords[set])
            reader->uv_set_count = set + 1;
    if (!pt_mesh_check_size(reader->triangle_count, err) ||
        !PT_RESERVE(reader->arena, reader->instances, reader->instance_count + 1, err))
        return false;
    reader->instances[reader->instance_count++] = instance;
    return true;
}

static bool visit_node(struct assimp_reader *reader, struct visit visit, struct pt_error *err)
{
    const struct aiNode *node = visit.node;
    const char *name = given_name(node->mName.data);
    struct pt_transform own = transform_of(node);
    visit.transform = pt_transform_compose(&visit.transform, &own);
    visit.selected |= pt_mesh_options_select(reader->options, name);
    if (!add_name(reader, name, err) ||
        !PT_RESERVE(reader->arena, reader->stack, reader->stack_count + node->mNumChildren, err))
        return false;
    for (unsigned i = 0; i < node->mNumMeshes; i++)
        if (node->mMeshes[i] < reader->scene->mNumMeshes &&
            !add_instance(reader, &visit, reader->scene->mMeshes[node->mMeshes[i]], err))
            return false;
    for (unsigned i = node->mNumChildren; i-- > 0;) {
        visit.node = node->mChildren[i];
        reader->stack[reader->stack_count++] = visit;
    }
    return true;
}

static bool find_instances(struct assimp_reader *reader, const char *path, struct pt_error *err)
{
    struct visit root = {reader->scene->mRootNode, pt_transform_scaling(1), false};
    if (!root.node)
        return true;
    if (pt_path_has_extension(path, ".fbx"))
        root.transform = fbx_transform(reader->scene);
    bool ok = visit_node(reader, root, err);
    while (ok && reader->stack_count)
        ok = visit_node(reader, reader->stack[--reader->stack_count], err);
    return ok &&
           pt_mesh_options_check_names(reader->options, reader->names, reader->name_count, err);
}

static bool check_glb(const struct pt_file *file, struct pt_error *err)
{
    uint32_t header[3] = {0}; /* magic, version, length */
    memcpy(header, file->data, PT_MIN(file->size, sizeof header));
    return memcmp(header, "glTF", 4) != 0 || le32toh(header[2]) <= file->size ||
           pt_fail(err, PT_BAD_INPUT,
                   "the file is cut short, at %zu of %u bytes; copy or export it again", file->size,
                   le32toh(header[2]));
}

/* Deals beforehand with what Assimp would misread. */
static bool prepare(struct pt_arena *arena, struct pt_file *file, struct pt_error *err)
{
    bool is_utf16_stl = file->size > 4 && (memcmp(file->data, "\xff\xfes", 4) == 0 ||
                                           memcmp(file->data, "\xfe\xff\0s", 4) == 0);
    if (is_utf16_stl || pt_path_has_extension(file->path, ".gltf"))
        return pt_text_decode(arena, file, err);
    if (pt_path_has_extension(file->path, ".glb"))
        return check_glb(file, err);
    return !pt_path_has_extension(file->path, ".ply") || pt_ply_check(arena, file, err);
}

bool pt_assimp_read(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_mesh_options *options, struct pt_raw_mesh *raw,
                    struct pt_error *err)
{
    struct pt_file content = *file;
    if (!prepare(arena, &content, err))
        return false;
    struct assimp_reader reader = {.arena = arena, .options = options, .extent = pt_extent_empty()};
    reader.scene = pt_assimp_import(arena, &content, options, err);
    if (!reader.scene || !find_instances(&reader, file->path, err))
        return false;
    *raw = (struct pt_raw_mesh){0};
    if (!reader.instance_count)
        return true;
    struct pt_assimp_style style = {
        .uv_set = options->uv_set,
        .srgb_colors = !pt_path_has_extension(file->path, ".gltf") &&
                       !pt_path_has_extension(file->path, ".glb"),
        .ignore_normals = pt_path_has_extension(file->path, ".stl"),
    };
    pt_extent_origin(&reader.extent, style.origin);
    struct pt_mesh *meshes = PT_NEW(arena, struct pt_mesh, reader.instance_count, err);
    if (!meshes || !pt_mesh_options_check_uv_set(options, reader.uv_set_count, err))
        return false;
    for (size_t i = 0; i < reader.instance_count; i++)
        if (!pt_assimp_convert(arena, &reader.instances[i], &style, &meshes[i], err))
            return false;
    return pt_mesh_merge(arena, meshes, reader.instance_count, &raw->mesh, err);
}

#else

bool pt_assimp_read(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_mesh_options *options, struct pt_raw_mesh *raw,
                    struct pt_error *err)
{
    (void)arena, (void)options, (void)raw;
    return pt_fail(err, PT_BAD_INPUT,
                   "this build cannot read %s files; install libassimp-dev and build again, or "
                   "export the mesh as OBJ",
                   pt_path_extension(file->path));
}

#endif
