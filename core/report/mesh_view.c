#include "report/mesh_view.h"

#include "base/srgb.h"
#include "formats/image_file.h"
#include "report/thumbnail.h"

/* The camera is 35 degrees round and 25 up, without perspective. */
static const struct pt_vec3 RIGHT = {0.819F, 0, -0.574F}, UP = {-0.242F, 0.906F, -0.346F},
                            BACK = {0.520F, 0.423F, 0.742F}, LIGHT = {-0.2F, 0.75F, 0.63F};
static const float FILLED = 0.96F, CLAY = 0.85F;

struct fragment {
    float nearness, shares[2]; /* those of its triangle's second and third corners */
    uint32_t triangle;         /* from 1; 0 for none */
};

struct canvas {
    const struct pt_mesh_view *view;
    struct pt_arena *arena;
    int side;
    struct pt_vec3 *spots; /* of the vertices: right and down in texels, and toward the eye */
    struct fragment *fragments;
    struct pt_pixels
        *images; /* the scene's; the width is 0 until one is wanted, or -1 if it fails */
};

static void project(const struct canvas *canvas)
{
    const struct pt_mesh *mesh = &canvas->view->flat;
    struct pt_box box = pt_box_empty();
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        const struct pt_vec3 p = mesh->positions[i];
        canvas->spots[i] = (struct pt_vec3){pt_dot(p, RIGHT), -pt_dot(p, UP), pt_dot(p, BACK)};
        box = pt_box_with(box, canvas->spots[i]);
    }
    const float half = (float)canvas->side / 2,
                scale = 2 * half * FILLED /
                        fmaxf(fmaxf(box.high.x - box.low.x, box.high.y - box.low.y), 1e-30F);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        canvas->spots[i] = pt_add(pt_scale(pt_sub(canvas->spots[i], pt_box_centre(box)), scale),
                                  (struct pt_vec3){half, half, 0});
}

static size_t draw_triangle(const struct canvas *canvas, uint32_t triangle, bool both_sides)
{
    const uint32_t *corners = canvas->view->flat.indices + 3 * (size_t)triangle;
    const struct pt_vec3 a = canvas->spots[corners[0]], b = pt_sub(canvas->spots[corners[1]], a),
                         c = pt_sub(canvas->spots[corners[2]], a);
    const float area = b.x * c.y - b.y * c.x, last = (float)canvas->side - 1;
    if (!(area < 0 || (area > 0 && both_sides)))
        return 0;
    const int left = (int)fmaxf(a.x + fminf(fminf(b.x, c.x), 0), 0),
              right = (int)fminf(a.x + fmaxf(fmaxf(b.x, c.x), 0), last),
              top = (int)fmaxf(a.y + fminf(fminf(b.y, c.y), 0), 0),
              bottom = (int)fminf(a.y + fmaxf(fmaxf(b.y, c.y), 0), last);
    size_t drawn = 0;
    for (int y = top; y <= bottom; y++) {
        for (int x = left; x <= right; x++) {
            const float dx = (float)x + 0.5F - a.x, dy = (float)y + 0.5F - a.y,
                        s = (dx * c.y - dy * c.x) / area, t = (b.x * dy - b.y * dx) / area,
                        nearness = a.z + s * b.z + t * c.z;
            struct fragment *fragment = &canvas->fragments[(size_t)y * canvas->side + x];
            if (s >= -1e-5F && t >= -1e-5F && s + t <= 1 + 1e-5F &&
                (!fragment->triangle || nearness > fragment->nearness)) {
                *fragment = (struct fragment){
                    .nearness = nearness, .shares = {s, t}, .triangle = triangle + 1};
                drawn++;
            }
        }
    }
    return drawn;
}

static size_t draw_parts(const struct canvas *canvas, bool both_sides)
{
    const struct pt_mesh *mesh = &canvas->view->flat;
    size_t drawn = 0;
    for (uint32_t p = 0; p < pt_mesh_part_count(mesh); p++) {
        const struct pt_mesh_part part = pt_mesh_part_at(mesh, p);
        for (uint32_t i = 0; i < part.triangle_count; i++)
            drawn += draw_triangle(canvas, part.first_triangle + i,
                                   both_sides ||
                                       canvas->view->scene->materials[part.material].double_sided);
    }
    return drawn;
}

/* Of a vertex attribute with this many floats. */
static struct pt_vec3 interpolate(const struct pt_mesh *mesh, const struct fragment *fragment,
                                  const void *items, size_t floats)
{
    const uint32_t *corners = mesh->indices + 3 * (size_t)(fragment->triangle - 1);
    const float shares[] = {1 - fragment->shares[0] - fragment->shares[1], fragment->shares[0],
                            fragment->shares[1]};
    float sum[3] = {0};
    for (size_t k = 0; k < 3; k++)
        for (size_t c = 0; c < PT_MIN(floats, 3); c++)
            sum[c] += shares[k] * ((const float *)items)[corners[k] * floats + c];
    return pt_vector(sum);
}

static const struct pt_pixels *image_of(const struct canvas *canvas, const struct pt_map *map)
{
    const struct pt_scene_image *source = &canvas->view->scene->images[map->image];
    struct pt_pixels *image = &canvas->images[map->image];
    struct pt_error unreadable; /* the asset is then shown without it */
    const struct pt_file file = {.path = source->name, .data = source->bytes, .size = source->size};
    if (!image->width && !pt_image_file_read(canvas->arena, &file, image, &unreadable))
        image->width = -1;
    return image->width > 0 ? image : NULL;
}

static int wrapped(float place, enum pt_wrap wrap, int size)
{
    const float within = wrap == PT_WRAP_CLAMP    ? place
                         : wrap == PT_WRAP_MIRROR ? fabsf(remainderf(place, 2))
                                                  : place - floorf(place);
    return (int)fminf(fmaxf(within * (float)size, 0), (float)size - 1);
}

/* White where there is no map. The image is the scene's unless one is given. */
static struct pt_vec4 sample(const struct canvas *canvas, const struct fragment *fragment,
                             const struct pt_map *map, const struct pt_pixels *image)
{
    const struct pt_mesh *mesh = &canvas->view->flat;
    if (!map || map->uv_set < 0 || map->uv_set >= PT_MAX_UV_SETS || !mesh->uv_sets[map->uv_set] ||
        !(image || (image = image_of(canvas, map))))
        return (struct pt_vec4){1, 1, 1, 1};
    const struct pt_vec3 at = interpolate(mesh, fragment, mesh->uv_sets[map->uv_set], 2);
    const struct pt_vec2 uv = pt_uv_transform_apply(&map->transform, (struct pt_vec2){at.x, at.y});
    return pt_pixels_texel(image, wrapped(uv.x, map->wrap[0], image->width),
                           wrapped(1 - uv.y, map->wrap[1], image->height));
}

static struct pt_vec4 shade(const struct canvas *canvas, const struct fragment *fragment)
{
    const struct pt_mesh_view *view = canvas->view;
    const struct pt_mesh *mesh = &view->flat;
    const uint32_t triangle = fragment->triangle - 1;
    const struct pt_material *material =
        &view->scene->materials[pt_mesh_part_at(mesh, pt_mesh_part_of(mesh, triangle)).material];
    const struct pt_map given = {.uv_set = view->lightmap_set},
                        *occlusion =
                            view->lightmap ? &given : pt_material_map(material, PT_MAP_OCCLUSION);
    const struct pt_vec3 face = pt_mesh_face_normal(mesh, triangle),
                         normal =
                             mesh->normals ? interpolate(mesh, fragment, mesh->normals, 3) : face;
    const float lit = fmaxf(pt_dot(normal, LIGHT) * copysignf(1, pt_dot(face, BACK)), 0),
                open = sample(canvas, fragment, occlusion, view->lightmap).x;
    if (view->clay && occlusion) {
        const float grey = CLAY * open * (0.7F + 0.3F * lit);
        return (struct pt_vec4){grey, grey, grey, 1};
    }
    const struct pt_vec4 texel =
        sample(canvas, fragment, pt_material_map(material, PT_MAP_COLOR), NULL);
    const struct pt_vec3 tint =
        mesh->colors ? interpolate(mesh, fragment, mesh->colors, 4) : (struct pt_vec3){1, 1, 1};
    const float light = open * (0.25F + 0.65F * lit);
    return (struct pt_vec4){light * material->color[0] * tint.x * pt_srgb_decode(texel.x),
                            light * material->color[1] * tint.y * pt_srgb_decode(texel.y),
                            light * material->color[2] * tint.z * pt_srgb_decode(texel.z), 1};
}

bool pt_mesh_view_draw(struct pt_arena *arena, const struct pt_mesh_view *view, int side,
                       struct pt_pixels *picture, struct pt_error *err)
{
    const size_t count = (size_t)side * side;
    struct canvas canvas = {.view = view, .arena = arena, .side = side};
    struct pt_vec4 *texels = PT_NEW(arena, struct pt_vec4, count, err);
    if (!texels || !(canvas.spots = PT_NEW(arena, struct pt_vec3, view->flat.vertex_count, err)) ||
        !(canvas.fragments = PT_NEW(arena, struct fragment, count, err)) ||
        !(canvas.images = PT_NEW(arena, struct pt_pixels, view->scene->image_count, err)))
        return false;
    project(&canvas);
    /* As in an engine, a room is seen through its near walls; but a lone sheet must not vanish. */
    if (!draw_parts(&canvas, false))
        draw_parts(&canvas, true);
    for (size_t i = 0; i < count; i++)
        if (canvas.fragments[i].triangle)
            texels[i] = shade(&canvas, &canvas.fragments[i]);
    *picture = (struct pt_pixels){
        .width = side, .height = side, .channels = 4, .bits = 32, .data = texels};
    return true;
}
