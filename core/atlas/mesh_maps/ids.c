#include "atlas/mesh_maps/state.h"
#include "base/hash.h"

/* Each colour that has these levels to a channel is used before any that has finer ones, so a
 * picker tells them apart. Greys are not, since padding and blending make those. */
enum { LEVELS = 5, COARSE = LEVELS * LEVELS * LEVELS };

struct palette {
    struct pt_table numbers; /* by material or instance: the 24 bits of its colour */
    struct pt_table taken;
    int coarse_left;
    uint32_t clashes;
};

static int32_t coarse_color(uint32_t number)
{
    int32_t color = 0;
    for (int c = 0; c < 3; c++, number /= LEVELS)
        color = color << 8 | (int32_t)PT_MIN(number % LEVELS * 256 / (LEVELS - 1), 255);
    return color;
}

static bool pick(struct palette *palette, const char *name, int32_t *color, struct pt_error *err)
{
    for (uint32_t hash = pt_hash_text(0, name);; hash = pt_hash_next(hash, palette->clashes++)) {
        *color = palette->coarse_left ? coarse_color(hash % COARSE) : (int32_t)(hash >> 8);
        int32_t *users = pt_table_at(&palette->taken, color, sizeof *color, err);
        if (!users)
            return false;
        if (++*users == 0 && *color % 0x010101) {
            palette->coarse_left -= palette->coarse_left > 0;
            return true;
        }
    }
}

struct pt_vec3 *pt_mesh_maps_ids(struct pt_arena *arena, const struct pt_instanced_view *view,
                                 enum pt_id_source source, struct pt_error *err)
{
    struct palette palette = {
        .numbers.arena = arena, .taken.arena = arena, .coarse_left = COARSE - LEVELS};
    struct pt_vec3 *ids = PT_NEW(arena, struct pt_vec3, view->piece_count, err);
    for (uint32_t i = 0; ids && i < view->piece_count; i++) {
        const struct pt_piece *piece = &view->pieces[i];
        const uint32_t number = source == PT_ID_OBJECT ? piece->instance : piece->material;
        const char *name = source == PT_ID_OBJECT
                               ? pt_instance_name(view->scene, &view->scene->instances[number])
                               : view->scene->materials[number].name;
        int32_t *color = pt_table_at(&palette.numbers, &number, sizeof number, err);
        if (!color || (*color < 0 && !pick(&palette, name ? name : "", color, err)))
            return NULL;
        ids[i] = pt_scale((struct pt_vec3){(float)(*color >> 16), (float)(*color >> 8 & 255),
                                           (float)(*color & 255)},
                          1 / 255.0F);
    }
    return ids;
}
