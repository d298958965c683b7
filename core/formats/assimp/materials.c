#include "formats/assimp/materials.h"

#ifdef PT_HAVE_ASSIMP

#include "formats/textures.h"

#include <assimp/scene.h>
#include <stdlib.h>
#include <string.h>

/* That of a texture's first layer has its kind; any other has 0. NULL if there is none. */
static const struct aiMaterialProperty *find(const struct aiMaterial *material, const char *key,
                                             unsigned kind)
{
    for (unsigned i = 0; i < material->mNumProperties; i++) {
        const struct aiMaterialProperty *property = material->mProperties[i];
        if (property->mSemantic == kind && !property->mIndex && !strcmp(property->mKey.data, key))
            return property;
    }
    return NULL;
}

static const char *text_of(const struct aiMaterial *material, const char *key, unsigned kind)
{
    const struct aiMaterialProperty *property = find(material, key, kind);
    /* It comes after its length. */
    const char *text =
        property && property->mType == aiPTI_String ? property->mData + sizeof(uint32_t) : "";
    return *text ? text : NULL;
}

/* Leaves the values alone unless there are that many, and all are finite. */
static bool read_floats(const struct aiMaterial *material, const char *key, unsigned kind,
                        float *values, size_t count)
{
    const struct aiMaterialProperty *property = find(material, key, kind);
    float given[4];
    if (!property || property->mType != aiPTI_Float ||
        property->mDataLength < count * sizeof *given)
        return false;
    memcpy(given, property->mData, count * sizeof *given);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(given[i]))
            return false;
    return memcpy(values, given, count * sizeof *given);
}

static int whole_of(const struct aiMaterial *material, const char *key, unsigned kind)
{
    const struct aiMaterialProperty *property = find(material, key, kind);
    int32_t value = 0;
    if (property && property->mType == aiPTI_Integer && property->mDataLength >= sizeof value)
        memcpy(&value, property->mData, sizeof value);
    return value;
}

static const char *without_folders(const char *path)
{
    const char *name = pt_path_name(path), *backslash = strrchr(name, '\\');
    return backslash ? backslash + 1 : name;
}

/* It is named by a star and its number, or by the file that it was. */
static void find_embedded(const struct aiScene *source, struct pt_named_texture *texture)
{
    for (unsigned i = 0; i < source->mNumTextures; i++) {
        const struct aiTexture *held = source->mTextures[i];
        const char *file = held->mFilename.data;
        bool meant = texture->name[0] == '*'
                         ? strtoul(texture->name + 1, NULL, 10) == i
                         : !strcmp(without_folders(file), without_folders(texture->name));
        /* Without a height it is a file's bytes. */
        if (meant && !held->mHeight && held->pcData) {
            texture->name = *file ? file : texture->name;
            texture->bytes = held->pcData;
            texture->size = held->mWidth;
            return;
        }
    }
}

static void name_textures(const struct aiScene *source, const struct aiMaterial *material,
                          struct pt_named_texture textures[PT_ROLES])
{
    static const struct {
        enum aiTextureType kind;
        enum pt_texture_role role;
    } kinds[] = {
        {aiTextureType_DIFFUSE, PT_ROLE_COLOR},
        {aiTextureType_BASE_COLOR, PT_ROLE_COLOR},
        {aiTextureType_NORMALS, PT_ROLE_NORMAL},
        {aiTextureType_NORMAL_CAMERA, PT_ROLE_NORMAL},
        {aiTextureType_HEIGHT, PT_ROLE_BUMP},
        {aiTextureType_EMISSIVE, PT_ROLE_EMISSION},
        {aiTextureType_EMISSION_COLOR, PT_ROLE_EMISSION},
        {aiTextureType_AMBIENT, PT_ROLE_AMBIENT},
        {aiTextureType_AMBIENT_OCCLUSION, PT_ROLE_AMBIENT},
        {aiTextureType_DIFFUSE_ROUGHNESS, PT_ROLE_ROUGHNESS},
        {aiTextureType_OPACITY, PT_ROLE_OPACITY},
        {aiTextureType_METALNESS, PT_ROLE_METALNESS},
        {aiTextureType_SPECULAR, PT_ROLE_SPECULAR},
        {aiTextureType_SHININESS, PT_ROLE_GLOSS},
        {aiTextureType_DISPLACEMENT, PT_ROLE_DISPLACEMENT},
        {aiTextureType_REFLECTION, PT_ROLE_REFLECTION},
    };
    for (size_t i = 0; i < PT_COUNT(kinds); i++) {
        const unsigned kind = kinds[i].kind;
        const char *name = text_of(material, "$tex.file", kind);
        if (!name)
            continue;
        float moves[4] = {0, 0, 1, 1};
        read_floats(material, "$tex.uvtrafo", kind, moves, 4);
        textures[kinds[i].role] =
            (struct pt_named_texture){.name = name,
                                      .uv_set = whole_of(material, "$tex.uvwsrc", kind),
                                      .offset = {moves[0], moves[1]},
                                      .scale = {moves[2], moves[3]}};
        find_embedded(source, &textures[kinds[i].role]);
    }
}

/* Of every kind and layer. */
static bool note_textures(const struct aiMaterial *material, const char *path,
                          const struct pt_read_options *options, struct pt_error *err)
{
    for (unsigned i = 0; i < material->mNumProperties; i++) {
        const struct aiMaterialProperty *property = material->mProperties[i];
        const char *key = property->mKey.data, *name = property->mData + sizeof(uint32_t);
        if (property->mType == aiPTI_String &&
            (!strcmp(key, "$tex.file") || strstr(key, "|file")) && *name && *name != '*' &&
            !pt_note_texture(options, path, name, err))
            return false;
    }
    return true;
}

static void read_factors(const struct aiMaterial *source, struct pt_material *material)
{
    float exponent;
    read_floats(source, "$clr.diffuse", 0, material->color, 3);
    read_floats(source, "$clr.base", 0, material->color, 3);
    read_floats(source, "$mat.opacity", 0, &material->color[3], 1);
    read_floats(source, "$clr.emissive", 0, material->emission, 3);
    read_floats(source, "$mat.metallicFactor", 0, &material->metallic, 1);
    if (!read_floats(source, "$mat.roughnessFactor", 0, &material->roughness, 1) &&
        read_floats(source, "$mat.shininess", 0, &exponent, 1))
        material->roughness = pt_roughness_of_exponent(exponent);
    /* Some exporters mean by 0 that nothing shows through. */
    material->color[3] = material->color[3] > 0 ? material->color[3] : 1;
    float *const shares[] = {&material->color[0],    &material->color[1],    &material->color[2],
                             &material->color[3],    &material->emission[0], &material->emission[1],
                             &material->emission[2], &material->metallic,    &material->roughness};
    for (size_t i = 0; i < PT_COUNT(shares); i++)
        *shares[i] = PT_CLAMP(*shares[i], 0, 1);
}

bool pt_assimp_read_materials(struct pt_arena *arena, const struct aiScene *source,
                              const char *path, const struct pt_read_options *options,
                              struct pt_scene *scene, struct pt_error *err)
{
    scene->material_count = source->mNumMaterials + 1;
    if (!(scene->materials = PT_NEW(arena, struct pt_material, scene->material_count, err)))
        return false;
    for (uint32_t i = 0; i < scene->material_count; i++) {
        struct pt_material *material = &scene->materials[i];
        *material = pt_material_plain(NULL);
        if (i == source->mNumMaterials)
            break;
        const char *name = text_of(source->mMaterials[i], "?mat.name", 0);
        /* One without a name of its own is Assimp's invention, though a PLY may give it a texture.
         */
        if (name && strcmp(name, AI_DEFAULT_MATERIAL_NAME) != 0) {
            if (!(material->name = pt_format(arena, err, "%s", name)))
                return false;
            read_factors(source->mMaterials[i], material);
        }
        struct pt_named_texture textures[PT_ROLES] = {0};
        name_textures(source, source->mMaterials[i], textures);
        if (!note_textures(source->mMaterials[i], path, options, err) ||
            !pt_add_textures(arena, options, path, textures, scene, material, err))
            return false;
    }
    return true;
}

#endif
