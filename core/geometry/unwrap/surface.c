#include "geometry/unwrap/surface.h"

bool pt_surface_select(struct pt_arena *arena, const struct pt_surface *surface,
                       const struct pt_selection *selection, struct pt_surface *piece,
                       struct pt_error *err)
{
    *piece = *surface;
    piece->count = selection->count;
    piece->triangles = PT_NEW(arena, uint32_t, piece->count, err);
    piece->twins = PT_NEW(arena, uint32_t, 3 * (size_t)piece->count, err);
    if (!piece->triangles || !piece->twins)
        return false;
    for (uint32_t t = 0; t < piece->count; t++) {
        piece->triangles[t] = surface->triangles[selection->triangles[t]];
        selection->scratch[selection->triangles[t]] = t;
    }
    for (uint32_t edge = 0; edge < 3 * piece->count; edge++) {
        uint32_t twin = surface->twins[3 * selection->triangles[edge / 3] + edge % 3];
        bool inside =
            twin != PT_UNWRAP_NONE && (selection->labels[twin / 3] == selection->wanted[0] ||
                                       selection->labels[twin / 3] == selection->wanted[1]);
        piece->twins[edge] = inside ? 3 * selection->scratch[twin / 3] + twin % 3 : PT_UNWRAP_NONE;
    }
    return true;
}

bool pt_surface_group(struct pt_arena *arena, const struct pt_surface *surface,
                      const uint32_t *labels, uint32_t label_count, struct pt_groups *groups,
                      struct pt_error *err)
{
    groups->starts = PT_NEW(arena, uint32_t, label_count + (size_t)2, err);
    groups->triangles = PT_NEW(arena, uint32_t, surface->count, err);
    if (!groups->starts || !groups->triangles)
        return false;
    for (uint32_t t = 0; t < surface->count; t++)
        groups->starts[labels[t] + 2]++;
    for (uint32_t label = 0; label < label_count; label++)
        groups->starts[label + 2] += groups->starts[label + 1];
    for (uint32_t t = 0; t < surface->count; t++)
        groups->triangles[groups->starts[labels[t] + 1]++] = t;
    return true;
}
