#include "formats/assimp/mesh.h"

#ifdef PT_HAVE_ASSIMP

#include "formats/read_options.h"
#include "formats/vertex_color.h"
#include "geometry/normals.h"
#include "geometry/polygon.h"
#include "geometry/weld.h"

#include <assimp/mesh.h>

static bool count_triangles(const struct aiMesh *source, const char *name, struct pt_mesh *mesh,
                            struct pt_error *err)
{
    size_t triangles = 0;
    for (unsigned i = 0; source->mVertices && source->mFaces && i < source->mNumFaces; i++) {
        const struct aiFace *face = &source->mFaces[i];
        if (face->mNumIndices == 0 || !face->mIndices)
            return pt_fail(err, PT_BAD_INPUT,
                           "face %u of %s has no corners; the file may have been cut short", i,
                           name);
        for (unsigned k = 0; k < face->mNumIndices; k++)
            if (face->mIndices[k] >= source->mNumVertices)
                return pt_fail(err, PT_BAD_INPUT,
                               "face %u of %s uses vertex %u, but there are %u, counted from 0", i,
                               name, face->mIndices[k], source->mNumVertices);
        triangles += PT_MAX(face->mNumIndices, 2) - 2;
    }
    mesh->triangle_count = (uint32_t)triangles;
    return pt_mesh_check_size(triangles, err);
}

static bool read_frames(struct pt_arena *scratch, const struct aiMesh *source,
                        const struct pt_assimp_style *style, struct pt_mesh *mesh,
                        struct pt_error *err)
{
    const struct aiVector3D *normals = style->ignore_normals ? NULL : source->mNormals;
    if (!(mesh->positions = PT_NEW(scratch, struct pt_vec3, mesh->vertex_count, err)) ||
        (normals && !(mesh->normals = PT_NEW(scratch, struct pt_vec3, mesh->vertex_count, err))))
        return false;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        const struct aiVector3D p = source->mVertices[v];
        if (!((double)fabsf(p.x) + fabsf(p.y) + fabsf(p.z) <= PT_MAX_COORDINATE))
            return pt_fail(err, PT_BAD_INPUT,
                           "vertex %u of %s is NaN, infinite or beyond %g; mend or delete it", v,
                           style->name, PT_MAX_COORDINATE);
        mesh->positions[v] = (struct pt_vec3){p.x, p.y, p.z};
        if (normals)
            mesh->normals[v] =
                pt_direction((const double[]){normals[v].x, normals[v].y, normals[v].z});
    }
    return true;
}

/* A fault in a set that is only carried along costs just that UV. */
static bool read_uvs(struct pt_arena *scratch, const struct aiMesh *source,
                     const struct pt_assimp_style *style, struct pt_mesh *mesh,
                     struct pt_error *err)
{
    for (int set = 0; set < PT_MIN(PT_MAX_UV_SETS, AI_MAX_NUMBER_OF_TEXTURECOORDS); set++) {
        const struct aiVector3D *uvs = source->mTextureCoords[set];
        if (uvs && !(mesh->uv_sets[set] = PT_NEW(scratch, struct pt_vec2, mesh->vertex_count, err)))
            return false;
        for (uint32_t v = 0; uvs && v < mesh->vertex_count; v++) {
            if ((double)fabsf(uvs[v].x) + fabsf(uvs[v].y) <= PT_MAX_COORDINATE)
                mesh->uv_sets[set][v] = (struct pt_vec2){uvs[v].x, uvs[v].y};
            else if (set == style->uv_set)
                return pt_fail(err, PT_BAD_INPUT,
                               "the UV of vertex %u of %s is NaN or infinite; unwrap it again", v,
                               style->name);
        }
    }
    mesh->uvs = mesh->uv_sets[style->uv_set];
    return true;
}

static bool read_colors(struct pt_arena *scratch, const struct aiColor4D *colors,
                        struct pt_mesh *mesh, struct pt_error *err)
{
    /* Assimp may leave alpha at zero when a file's colours have none. */
    bool has_alpha = false;
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        has_alpha |= colors[v].a > 0;
    mesh->colors = PT_NEW(scratch, struct pt_vec4, mesh->vertex_count, err);
    for (uint32_t v = 0; mesh->colors && v < mesh->vertex_count; v++)
        mesh->colors[v] = pt_vertex_color_decode(
            (struct pt_vec4){colors[v].r, colors[v].g, colors[v].b, has_alpha ? colors[v].a : 1});
    return mesh->colors != NULL;
}

static bool read_triangles(struct pt_arena *scratch, const struct aiMesh *source,
                           struct pt_mesh *mesh, struct pt_error *err)
{
    struct pt_triangulator triangulator = {.arena = scratch};
    const uint32_t *first_alike = pt_weld_vertices(scratch, mesh, NULL, err);
    uint32_t *out = mesh->indices =
        first_alike ? PT_NEW(scratch, uint32_t, 3 * (size_t)mesh->triangle_count, err) : NULL;
    for (unsigned i = 0; out && i < source->mNumFaces; i++) {
        const struct aiFace *face = &source->mFaces[i];
        if (face->mNumIndices > 3 &&
            !pt_triangulate(&triangulator, mesh->positions, face->mIndices, face->mNumIndices, err))
            return false;
        for (size_t k = 0; k + 6 < 3 * (size_t)face->mNumIndices; k++)
            *out++ =
                first_alike[face->mIndices[face->mNumIndices > 3 ? triangulator.triangles[k] : k]];
    }
    return mesh->indices != NULL;
}

bool pt_assimp_convert(struct pt_arena *arena, const struct aiMesh *source,
                       const struct pt_assimp_style *style, struct pt_mesh *mesh,
                       struct pt_error *err)
{
    *mesh = (struct pt_mesh){.vertex_count = source->mNumVertices};
    if (!count_triangles(source, style->name, mesh, err))
        return false;
    if (!mesh->triangle_count)
        return true;
    struct pt_arena scratch = {0};
    struct pt_split split;
    const struct pt_smoothing smoothing = {.crease_degrees = PT_CREASE_DEGREES};
    bool ok = read_frames(&scratch, source, style, mesh, err) &&
              read_uvs(&scratch, source, style, mesh, err) &&
              (!source->mColors[0] || read_colors(&scratch, source->mColors[0], mesh, err)) &&
              read_triangles(&scratch, source, mesh, err) &&
              pt_mesh_add_normals(&scratch, mesh, smoothing, mesh, err) &&
              pt_mesh_split(arena, mesh, NULL, &split, mesh, err);
    if (ok)
        pt_split_free_sources(&split);
    pt_arena_clear(&scratch);
    return ok;
}

#endif
