#include "formats/assimp/read.h"

#ifdef PT_HAVE_ASSIMP

#include "base/text.h"
#include "formats/assimp/library.h"
#include "formats/assimp/materials.h"
#include "formats/assimp/nodes.h"
#include "formats/ply/check.h"
#include "formats/recenter.h"

#include <assimp/scene.h>
#include <string.h>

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

/* An FBX file states its axes, and its unit in centimetres. */
static struct pt_transform fbx_transform(const struct aiScene *scene)
{
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    struct pt_transform transform = {0};
    double metres = setting(scene->mMetaData, "UnitScaleFactor", 1) / 100;
    for (int row = 0; row < 3; row++) {
        double axis = setting(scene->mMetaData, keys[row][0], row);
        transform.rows[row][axis >= 0 && axis <= 2 ? (int)axis : row] =
            copysign(metres, setting(scene->mMetaData, keys[row][1], 1));
    }
    return transform;
}

/* Deals beforehand with what Assimp would misread. */
static bool prepare(struct pt_arena *scratch, struct pt_file *file, struct pt_assimp_source *source,
                    struct pt_error *err)
{
    if (pt_path_has_extension(file->path, ".ply"))
        return pt_ply_check(scratch, file, source->origin, err);
    if (pt_path_has_extension(file->path, ".fbx"))
        return pt_fbx_find_precision(scratch, file, &source->precision, err);
    bool is_utf16 = file->size > 4 && (memcmp(file->data, "\xff\xfes", 4) == 0 ||
                                       memcmp(file->data, "\xfe\xff\0s", 4) == 0);
    source->ignore_normals = true;
    return (!is_utf16 || pt_text_decode(scratch, file, err)) &&
           pt_stl_recenter(scratch, file, source->origin, err);
}

static bool import(struct pt_arena *scratch, struct pt_file file,
                   const struct pt_read_options *options, struct pt_assimp_source *source,
                   struct pt_error *err)
{
    if (!prepare(scratch, &file, source, err) ||
        !(source->scene = pt_assimp_import(scratch, &file, options, err)))
        return false;
    if (!source->precision.recentered.data)
        return true;
    /* Only by comparing the two can we tell which of Assimp's meshes were the geometries far out.
     */
    source->unchanged = source->scene;
    memcpy(source->origin, source->precision.origin, sizeof source->origin);
    return (source->scene = pt_assimp_import(scratch, &source->precision.recentered, options, err));
}

static bool list_unread(struct pt_arena *arena, const struct pt_assimp_source *source,
                        struct pt_scene *scene, struct pt_error *err)
{
    const struct aiScene *given = source->scene;
    bool skins = false, targets = false, colors = false, lines = false;
    for (unsigned i = 0; i < given->mNumMeshes; i++) {
        const struct aiMesh *mesh = given->mMeshes[i];
        skins |= mesh->mNumBones > 0;
        targets |= mesh->mNumAnimMeshes > 0;
        colors |= mesh->mColors[1] != NULL;
        for (unsigned f = 0; mesh->mFaces && f < mesh->mNumFaces; f++)
            lines |= mesh->mFaces[f].mNumIndices < 3;
    }
    const char *const unread[] = {
        skins ? "skins" : NULL,
        given->mNumAnimations ? "animations" : NULL,
        targets ? "morph targets" : NULL,
        given->mNumCameras ? "cameras" : NULL,
        given->mNumLights ? "lights" : NULL,
        lines ? "points and lines" : NULL,
        colors ? "further sets of vertex colours" : NULL,
        source->precision.lossy ? "full precision far from the origin" : NULL,
    };
    for (size_t i = 0; i < PT_COUNT(unread); i++)
        if (unread[i] && !pt_texts_add(arena, &scene->unread, unread[i], err))
            return false;
    return true;
}

bool pt_assimp_read(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_read_options *options, struct pt_scene *scene,
                    struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_assimp_source source = {.root = pt_transform_scaling(1)};
    *scene = (struct pt_scene){0};
    bool ok = import(&scratch, *file, options, &source, err);
    if (ok && source.scene->mRootNode) {
        if (pt_path_has_extension(file->path, ".fbx"))
            source.root = fbx_transform(source.scene);
        ok = list_unread(arena, &source, scene, err) &&
             pt_assimp_read_materials(arena, source.scene, file->path, options, scene, err) &&
             pt_assimp_read_nodes(arena, &source, options, scene, err) &&
             pt_scene_choose_origin(scene, err);
    }
    pt_arena_clear(&scratch);
    return ok;
}

#else

bool pt_assimp_read(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_read_options *options, struct pt_scene *scene,
                    struct pt_error *err)
{
    (void)arena, (void)options, (void)scene;
    return pt_fail(err, PT_BAD_INPUT,
                   "this build cannot read %s files; install libassimp-dev and build again, or "
                   "export the mesh as glTF or OBJ",
                   pt_path_extension(file->path));
}

#endif
