#include "formats/assimp/mesh.h"

#ifdef PT_HAVE_ASSIMP

#include "formats/mesh_options.h"
#include "formats/vertex_color.h"
#include "geometry/polygon.h"
#include "geometry/weld.h"

#include <assimp/mesh.h>

struct vertex {
    struct pt_vec3 position, normal;
    struct pt_vec2 uv, material_uv;
    struct pt_vec4 color;
};

static struct pt_vec3 vector_of(struct aiVector3D v)
{
    return (struct pt_vec3){v.x, v.y, v.z};
}

static const char *name_of(const struct pt_assimp_instance *instance)
{
    return instance->part.name ? instance->part.name : "the mesh";
}

static bool survey_faces(struct pt_assimp_instance *instance, struct pt_error *err)
{
    const struct aiMesh *mesh = instance->mesh;
    size_t triangles = 0;
    for (unsigned i = 0; mesh->mFaces && i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        if (face->mNumIndices == 0 || !face->mIndices)
            return pt_fail(err, PT_BAD_INPUT,
                           "face %u of %s has no corners; the file may have been cut short", i,
                           name_of(instance));
        for (unsigned k = 0; k < face->mNumIndices; k++)
            if (face->mIndices[k] >= mesh->mNumVertices)
                return pt_fail(err, PT_BAD_INPUT,
                               "face %u of %s uses vertex %u, but there are %u, counted from 0", i,
                               name_of(instance), face->mIndices[k], mesh->mNumVertices);
        triangles += PT_MAX(face->mNumIndices, 2) - 2;
    }
    instance->part.triangle_count = (uint32_t)triangles;
    return pt_mesh_check_size(triangles, err);
}

bool pt_assimp_survey(struct pt_assimp_instance *instance, struct pt_extent *extent,
                      struct pt_error *err)
{
    const struct aiMesh *mesh = instance->mesh;
    if (!mesh->mVertices)
        return true;
    if (!survey_faces(instance, err))
        return false;
    for (unsigned i = 0; instance->part.triangle_count && i < mesh->mNumVertices; i++) {
        double point[3];
        pt_transform_point(&instance->transform, vector_of(mesh->mVertices[i]), point);
        if (!(fabs(point[0]) + fabs(point[1]) + fabs(point[2]) <= PT_MAX_COORDINATE))
            return pt_fail(err, PT_BAD_INPUT,
                           "vertex %u of %s is NaN, infinite or beyond %g; mend or delete it, or "
                           "mend its object's transform",
                           i, name_of(instance), PT_MAX_COORDINATE);
        pt_extent_add(extent, point);
    }
    return true;
}

/* Assimp has already turned glTF's V to point up. */
static bool read_uv(const struct aiVector3D *uvs, unsigned index, struct pt_vec2 *uv)
{
    if (uvs)
        *uv = (struct pt_vec2){uvs[index].x, uvs[index].y};
    return fabsf(uv->x) + fabsf(uv->y) <= PT_MAX_COORDINATE;
}

static void read_colors(const struct aiMesh *mesh, bool srgb, struct vertex *vertices)
{
    const struct aiColor4D *colors = mesh->mColors[0];
    /* Assimp leaves alpha at zero when a glTF's colours have none. */
    bool has_alpha = false;
    for (unsigned i = 0; i < mesh->mNumVertices; i++)
        has_alpha |= colors[i].a > 0;
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        struct pt_vec4 color = {colors[i].r, colors[i].g, colors[i].b, has_alpha ? colors[i].a : 1};
        vertices[i].color = srgb ? pt_vertex_color_decode(color) : pt_vertex_color_clamp(color);
    }
}

static bool read_vertices(const struct pt_assimp_instance *instance,
                          const struct pt_assimp_style *style, struct vertex *vertices,
                          struct pt_error *err)
{
    const struct aiMesh *mesh = instance->mesh;
    struct pt_transform for_normals = pt_transform_for_normals(&instance->transform);
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        double point[3];
        pt_transform_point(&instance->transform, vector_of(mesh->mVertices[i]), point);
        vertices[i].position = pt_relative_to(style->origin, point);
        if (mesh->mNormals && !style->ignore_normals)
            vertices[i].normal = pt_transform_normal(&for_normals, vector_of(mesh->mNormals[i]));
        if (!read_uv(mesh->mTextureCoords[style->uv_set], i, &vertices[i].uv) ||
            !read_uv(mesh->mTextureCoords[0], i, &vertices[i].material_uv))
            return pt_fail(err, PT_BAD_INPUT,
                           "the UV of vertex %u of %s is NaN or infinite; unwrap it again", i,
                           name_of(instance));
    }
    if (mesh->mColors[0])
        read_colors(mesh, style->srgb_colors, vertices);
    return true;
}

static bool store_vertices(struct pt_arena *arena, const struct aiMesh *source, int uv_set,
                           const struct vertex *vertices, struct pt_mesh *mesh,
                           struct pt_error *err)
{
    uint32_t count = mesh->vertex_count = source->mNumVertices;
    mesh->positions = PT_NEW(arena, struct pt_vec3, count, err);
    mesh->normals = PT_NEW(arena, struct pt_vec3, count, err);
    struct pt_vec2 *uvs = PT_NEW(arena, struct pt_vec2, 2 * (size_t)count, err);
    struct pt_vec4 *colors = PT_NEW(arena, struct pt_vec4, count, err);
    if (!mesh->positions || !mesh->normals || !uvs || !colors)
        return false;
    mesh->uvs = source->mTextureCoords[uv_set] ? uvs : NULL;
    mesh->material_uvs = uv_set && source->mTextureCoords[0] ? uvs + count : NULL;
    mesh->colors = source->mColors[0] ? colors : NULL;
    for (uint32_t i = 0; i < count; i++) {
        mesh->positions[i] = vertices[i].position;
        mesh->normals[i] = vertices[i].normal;
        uvs[i] = vertices[i].uv;
        uvs[count + i] = vertices[i].material_uv;
        colors[i] = vertices[i].color;
    }
    return true;
}

static bool store_triangles(struct pt_arena *scratch, const struct pt_assimp_instance *instance,
                            const uint32_t *first_alike, struct pt_mesh *mesh, struct pt_error *err)
{
    static const uint32_t whole[3] = {0, 1, 2};
    struct pt_triangulator triangulator = {.arena = scratch};
    int second = pt_transform_mirrors(&instance->transform) ? 2 : 1;
    uint32_t *out = mesh->indices =
        PT_NEW(scratch, uint32_t, 3 * (size_t)mesh->triangle_count, err);
    if (!out)
        return false;
    for (unsigned i = 0; i < instance->mesh->mNumFaces; i++) {
        const struct aiFace *face = &instance->mesh->mFaces[i];
        if (face->mNumIndices > 3 &&
            !pt_triangulate(&triangulator, mesh->positions, face->mIndices, face->mNumIndices, err))
            return false;
        const uint32_t *corners = face->mNumIndices > 3 ? triangulator.triangles : whole;
        for (unsigned k = 2; k < face->mNumIndices; k++, corners += 3) {
            *out++ = first_alike[face->mIndices[corners[0]]];
            *out++ = first_alike[face->mIndices[corners[second]]];
            *out++ = first_alike[face->mIndices[corners[3 - second]]];
        }
    }
    return true;
}

static bool convert(struct pt_arena *arena, struct pt_arena *scratch,
                    const struct pt_assimp_instance *instance, const struct pt_assimp_style *style,
                    struct pt_mesh *mesh, struct pt_error *err)
{
    uint32_t count = instance->mesh->mNumVertices;
    struct vertex *vertices = PT_NEW(scratch, struct vertex, count, err);
    if (!vertices || !read_vertices(instance, style, vertices, err))
        return false;
    uint32_t *first_alike =
        pt_weld(scratch, vertices, count, sizeof *vertices / sizeof(float), err);
    *mesh = (struct pt_mesh){
        .origin = {style->origin[0], style->origin[1], style->origin[2]},
        .triangle_count = instance->part.triangle_count,
        .part_count = 1,
        .parts = pt_copy(arena, &instance->part, 1, sizeof instance->part, err),
    };
    struct pt_split split;
    return first_alike && mesh->parts &&
           store_vertices(scratch, instance->mesh, style->uv_set, vertices, mesh, err) &&
           store_triangles(scratch, instance, first_alike, mesh, err) &&
           pt_mesh_split(arena, mesh, NULL, &split, mesh, err);
}

bool pt_assimp_convert(struct pt_arena *arena, const struct pt_assimp_instance *instance,
                       const struct pt_assimp_style *style, struct pt_mesh *mesh,
                       struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = convert(arena, &scratch, instance, style, mesh, err);
    pt_arena_clear(&scratch);
    return ok;
}

#endif
