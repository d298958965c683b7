#include "formats/assimp/nodes.h"

#ifdef PT_HAVE_ASSIMP

#include "base/table.h"
#include "formats/assimp/mesh.h"

#include <assimp/scene.h>
#include <string.h>

struct node_visit {
    const struct aiNode *node;
    int32_t parent;              /* ours */
    struct pt_transform world;   /* of that */
    struct pt_transform pending; /* of the nodes since, which were left out */
    bool selected;
};

struct assimp_reader {
    struct pt_arena *arena, *scratch;
    const struct pt_assimp_source *source;
    const struct pt_read_options *options;
    struct pt_scene *scene;
    struct node_visit *stack;
    const char **names;
    unsigned *chosen;       /* of the meshes on the node in hand */
    struct pt_table meshes; /* ours, by the list of Assimp's */
    size_t stack_count, name_count, drawn;
};

/* NULL for the names that Assimp makes up. */
static const char *given_name(const char *name)
{
    bool made_up = !*name || strncmp(name, "<STL_", 5) == 0 || strstr(name, "$AssimpFbx$");
    return made_up ? NULL : name;
}

/* No file gives the root a transform. Some versions of Assimp put an FBX's axes there, and some its
 * unit too, but we apply those ourselves. */
static struct pt_transform transform_of(const struct aiNode *node)
{
    if (!node->mParent)
        return pt_transform_scaling(1);
    const struct aiMatrix4x4 *m = &node->mTransformation;
    return (struct pt_transform){
        {{m->a1, m->a2, m->a3, m->a4}, {m->b1, m->b2, m->b3, m->b4}, {m->c1, m->c2, m->c3, m->c4}}};
}

static bool note_name(struct assimp_reader *reader, const char *name, struct pt_error *err)
{
    if (!PT_RESERVE(reader->scratch, reader->names, reader->name_count + 1, err))
        return false;
    reader->names[reader->name_count++] = name;
    return true;
}

/* It becomes the visit's parent. */
static bool add_node(struct assimp_reader *reader, struct node_visit *visit, const char *name,
                     struct pt_transform transform, struct pt_error *err)
{
    struct pt_scene *scene = reader->scene;
    if ((name && !(name = pt_format(reader->arena, err, "%s", name))) ||
        !PT_RESERVE(reader->arena, scene->nodes, scene->node_count + 1, err))
        return false;
    scene->nodes[scene->node_count] =
        (struct pt_scene_node){.name = name, .parent = visit->parent, .transform = transform};
    visit->parent = (int32_t)scene->node_count++;
    visit->world = pt_transform_compose(&visit->world, &transform);
    visit->pending = pt_transform_scaling(1);
    return true;
}

static bool add_mesh(struct assimp_reader *reader, const char *node_name, unsigned count,
                     struct pt_error *err)
{
    struct pt_scene *scene = reader->scene;
    struct aiMesh *const *all = reader->source->scene->mMeshes;
    struct pt_scene_mesh mesh = {.name = given_name(all[reader->chosen[0]]->mName.data),
                                 .primitives =
                                     PT_NEW(reader->arena, struct pt_primitive, count, err)};
    const struct pt_assimp_style style = {.name = node_name   ? node_name
                                                  : mesh.name ? mesh.name
                                                              : "the mesh",
                                          .uv_set = reader->options->uv_set,
                                          .ignore_normals = reader->source->ignore_normals};
    if (!mesh.primitives ||
        (mesh.name && !(mesh.name = pt_format(reader->arena, err, "%s", mesh.name))) ||
        !PT_RESERVE(reader->arena, scene->meshes, scene->mesh_count + 1, err))
        return false;
    for (unsigned i = 0; i < count; i++) {
        const struct aiMesh *given = all[reader->chosen[i]];
        struct pt_primitive *primitive = &mesh.primitives[mesh.primitive_count];
        primitive->material = PT_MIN(given->mMaterialIndex, scene->material_count - 1);
        if (!pt_assimp_convert(reader->arena, given, &style, &primitive->mesh, err))
            return false;
        mesh.primitive_count += primitive->mesh.triangle_count > 0;
    }
    scene->meshes[scene->mesh_count] = mesh;
    scene->mesh_count += mesh.primitive_count > 0;
    return true;
}

static bool was_recentered(const struct pt_assimp_source *source, unsigned index)
{
    if (!source->unchanged)
        return source->origin[0] != 0 || source->origin[1] != 0 || source->origin[2] != 0;
    const struct aiVector3D *now = source->scene->mMeshes[index]->mVertices;
    const struct aiVector3D *was =
        index < source->unchanged->mNumMeshes ? source->unchanged->mMeshes[index]->mVertices : NULL;
    return now && was && (now->x != was->x || now->y != was->y || now->z != was->z);
}

/* A mesh that was given an origin hangs below its node, at that place. */
static bool add_instance(struct assimp_reader *reader, struct node_visit visit, unsigned count,
                         struct pt_error *err)
{
    struct pt_scene *scene = reader->scene;
    const char *name = scene->nodes[visit.parent].name;
    int32_t *mesh =
        pt_table_at(&reader->meshes, reader->chosen, count * sizeof *reader->chosen, err);
    const uint32_t next = scene->mesh_count;
    if (!mesh || (*mesh < 0 && !add_mesh(reader, name, count, err)))
        return false;
    if (*mesh < 0 && scene->mesh_count == next)
        return true;
    *mesh = *mesh < 0 ? (int32_t)next : *mesh;
    for (uint32_t p = 0; p < scene->meshes[*mesh].primitive_count; p++)
        reader->drawn += scene->meshes[*mesh].primitives[p].mesh.triangle_count;
    if (was_recentered(reader->source, reader->chosen[0]) &&
        !add_node(reader, &visit, name, pt_transform_translation(reader->source->origin), err))
        return false;
    const struct pt_instance instance = {
        .node = visit.parent, .mesh = *mesh, .copy = -1, .world = visit.world};
    return pt_mesh_check_size(reader->drawn, err) &&
           pt_scene_add_instance(reader->arena, scene, instance, err);
}

static bool draw_meshes(struct assimp_reader *reader, const struct node_visit *visit,
                        struct pt_error *err)
{
    const struct aiScene *source = reader->source->scene;
    const struct aiNode *node = visit->node;
    unsigned count = 0;
    if (!PT_RESERVE(reader->scratch, reader->chosen, node->mNumMeshes, err))
        return false;
    for (unsigned i = 0; i < node->mNumMeshes && node->mMeshes[i] < source->mNumMeshes; i++) {
        const char *name = given_name(source->mMeshes[node->mMeshes[i]]->mName.data);
        if (name && strcmp(name, node->mName.data) != 0 && !note_name(reader, name, err))
            return false;
        if (visit->selected || pt_read_options_select(reader->options, name))
            reader->chosen[count++] = node->mMeshes[i];
    }
    return !count || add_instance(reader, *visit, count, err);
}

/* The nodes that Assimp makes up, for the root and for pivots, are folded into their children; but
 * no node may be left with a shear, which glTF does not allow. */
static bool visit_node(struct assimp_reader *reader, struct node_visit visit, struct pt_error *err)
{
    const struct aiNode *node = visit.node;
    const char *name = given_name(node->mName.data);
    struct pt_transform own = transform_of(node);
    double by[3] = {own.rows[0][3], own.rows[1][3], own.rows[2][3]};
    pt_fbx_refine(&reader->source->precision, node->mName.data, by);
    for (int axis = 0; axis < 3; axis++)
        own.rows[axis][3] = by[axis];
    const struct pt_transform folded = pt_transform_compose(&visit.pending, &own);
    if (pt_transform_shears(&folded) && !add_node(reader, &visit, NULL, visit.pending, err))
        return false;
    visit.pending = pt_transform_compose(&visit.pending, &own);
    visit.selected |= pt_read_options_select(reader->options, name);
    const bool stays = node->mNumMeshes || (name && node->mParent);
    if (!note_name(reader, name, err) ||
        (stays && !add_node(reader, &visit, name, visit.pending, err)) ||
        !draw_meshes(reader, &visit, err) ||
        !PT_RESERVE(reader->scratch, reader->stack, reader->stack_count + node->mNumChildren, err))
        return false;
    for (unsigned i = node->mNumChildren; i-- > 0;) {
        visit.node = node->mChildren[i];
        reader->stack[reader->stack_count++] = visit;
    }
    return true;
}

bool pt_assimp_read_nodes(struct pt_arena *arena, const struct pt_assimp_source *source,
                          const struct pt_read_options *options, struct pt_scene *scene,
                          struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct assimp_reader reader = {.arena = arena,
                                   .scratch = &scratch,
                                   .source = source,
                                   .options = options,
                                   .scene = scene,
                                   .meshes.arena = &scratch};
    const struct node_visit root = {.node = source->scene->mRootNode,
                                    .parent = -1,
                                    .world = pt_transform_scaling(1),
                                    .pending = source->root};
    bool ok = visit_node(&reader, root, err);
    while (ok && reader.stack_count)
        ok = visit_node(&reader, reader.stack[--reader.stack_count], err);
    ok = ok && pt_read_options_check_names(options, reader.names, reader.name_count, err);
    pt_arena_clear(&scratch);
    return ok;
}

#endif
