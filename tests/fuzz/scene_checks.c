#include "fuzz/scene_checks.h"

#include "formats/gltf/write.h"
#include "formats/scene_file.h"
#include "scene/edit.h"
#include "scene/flatten.h"

/* Instances multiply a few bytes into more than a run has time for. */
enum { MOST_TRIANGLES = 2000 };

static bool is_finite(struct pt_vec3 vector)
{
    return isfinite(vector.x) && isfinite(vector.y) && isfinite(vector.z);
}

static void check_mesh(const struct pt_mesh *mesh)
{
    require(mesh->triangle_count && mesh->triangles_without_uvs <= mesh->triangle_count);
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        require(mesh->indices[i] < mesh->vertex_count);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        require(is_finite(mesh->positions[i]));
        require(fabsf(pt_length(mesh->normals[i]) - 1) < 1e-3F);
        require(!mesh->uvs || (isfinite(mesh->uvs[i].x) && isfinite(mesh->uvs[i].y)));
        require(!mesh->colors || (mesh->colors[i].x >= 0 && mesh->colors[i].w <= 1));
    }
    uint32_t covered = 0;
    for (uint32_t i = 0; i < pt_mesh_part_count(mesh); i++) {
        require(pt_mesh_part_at(mesh, i).first_triangle == covered);
        covered += pt_mesh_part_at(mesh, i).triangle_count;
    }
    require(covered == mesh->triangle_count);
}

struct pt_mesh check_scene(const struct pt_scene *scene)
{
    struct pt_mesh mesh = {0};
    if (pt_scene_drawn_triangles(scene) > MOST_TRIANGLES)
        return mesh;
    require(pt_scene_flatten(arena, scene, PT_FLAT_WITH_AREA | PT_FLAT_ALL_SETS, &mesh, err));
    check_mesh(&mesh);
    return mesh;
}

static bool add_map(struct pt_scene *scene, bool unwrap)
{
    /* The writer looks only at the bytes. */
    static const char png[] = "\x89PNG";
    const struct pt_unwrap_options options = {.width = 256, .height = 256, .padding = 1};
    if (unwrap && !pt_scene_unwrap(arena, scene, &(struct pt_scene_layout){.adaptive = true},
                                   options, &(struct pt_unwrap_result){0}, err))
        return false;
    require(pt_scene_set_map(arena, scene, PT_MAP_OCCLUSION,
                             &(const struct pt_image *){(const void *)png}, 1, err));
    scene->images[scene->image_count - 1].bytes = png;
    scene->images[scene->image_count - 1].size = sizeof png;
    return true;
}

void check_written_as_glb(const struct pt_scene *given, bool unwrap, bool collapse)
{
    struct pt_scene scene = *given, again;
    struct pt_mesh flat;
    if (pt_scene_drawn_triangles(given) > MOST_TRIANGLES)
        return;
    if (!add_map(&scene, unwrap)) {
        check_refusal(NULL);
        return;
    }
    require(!collapse || (pt_scene_flatten(arena, &scene, PT_FLAT_ALL_SETS, &flat, err) &&
                          pt_scene_collapse(arena, &scene, &flat, err)));
    struct capture capture;
    capture_begin(&capture);
    const bool written =
        pt_gltf_write(capture.stream, &scene, &(struct pt_gltf_options){.monitor = &monitor}, err);
    const struct pt_file file = capture_end(&capture, "written.glb");
    if (!written) {
        check_refusal(NULL);
        return;
    }
    /* Rounding may take the last area from a sliver. */
    if (!pt_scene_parse(arena, &file, &(struct pt_read_options){0}, &again, err))
        require(strstr(err->message, "zero area"));
    else
        require(pt_scene_drawn_triangles(&again) == pt_scene_drawn_triangles(given));
}
