/* Where the camera looks. The flow does not depend on the fine gas, so a rehearsal without that is
 * cheap, and tells all that will ever be seen. */
#include "nodes/pyro/pyro.h"

#include "graph/keys.h"

static const float VISIBLE = 1, SPARE = 1.05F;

struct outline {
    struct pt_vec3 *points; /* the ends of each row of cells that is ever visible, in the world */
    size_t count;
};

static bool is_seen(const struct pt_node *node)
{
    bool seen = node->wanted[PT_PYRO_OVERLAY];
    for (int port = 0; port <= PT_PYRO_MOTION; port++)
        seen |= node->wanted[port] &&
                pt_camera_needs_subject(node, &((const struct pt_pyro *)node->state)->camera);
    return seen;
}

static bool has_moving_inputs(const struct pt_node *node)
{
    const struct pt_input *input = node->inputs;
    while (input && !input->node->varies)
        input = input->next;
    return input != NULL;
}

static bool rehearse(struct pt_node *node, struct pt_texture *reach, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_clock *clock = &node->graph->clock;
    const int64_t last = clock->first_frame + (int64_t)(clock->frames - 1) * clock->steps_per_frame;
    bool ok = true;
    for (clock->step = 1; ok && clock->step <= last; clock->step++) {
        pt_keys_apply(node);
        ok = pt_pyro_step(node, err) && pt_gpu_pace(node->graph->gpu, err) &&
             pt_progress(node->graph->monitor, "framing", (double)clock->step / (double)last, err);
        if (ok && clock->step >= clock->first_frame &&
            (clock->step - clock->first_frame) % clock->steps_per_frame == 0)
            ok = pt_pyro_run(node, &pyro->state, pyro->grids,
                             (struct pt_pass){.shader = "pyro/reach.frag",
                                              .bindings = PT_BINDINGS(PT_TEXTURE(
                                                  "gas", pyro->state.gas[PT_COARSE], PT_NEAREST)),
                                              .targets = {reach},
                                              .blend = PT_BLEND_MAX},
                             err);
    }
    clock->step = 0;
    pt_keys_apply(node);
    return ok;
}

static bool trace(const struct pt_pyro *pyro, struct pt_arena *arena,
                  const struct pt_texture *reach, struct outline *outline, struct pt_error *err)
{
    const float cell = pt_pyro_cell_size(pyro);
    bool ok =
        (outline->points = PT_NEW(arena, struct pt_vec3,
                                  2 * (size_t)pyro->resolution[1] * pyro->resolution[2], err));
    for (int y = 0; ok && y < pyro->resolution[1]; y++) {
        struct pt_slab slab = {0};
        ok = pt_pyro_read(pyro, arena, pyro->grids, reach, y, 1, &slab, err);
        for (int z = 0; ok && z < slab.depth; z++) {
            const struct pt_vec4 *row = slab.cells + (size_t)z * slab.width;
            int ends[] = {0, slab.width - 1};
            while (ends[0] <= ends[1] && row[ends[0]].x < VISIBLE)
                ends[0]++;
            while (ends[0] < ends[1] && row[ends[1]].x < VISIBLE)
                ends[1]--;
            for (int i = 0; i < 2 && ends[0] <= ends[1]; i++)
                outline->points[outline->count++] =
                    pt_add(pt_pyro_box(pyro).low,
                           pt_scale((struct pt_vec3){(float)(slab.x + ends[i]) + 0.5F,
                                                     (float)y + 0.5F, (float)(slab.z + z) + 0.5F},
                                    cell));
        }
        pt_free(slab.cells);
    }
    return ok;
}

struct pt_view pt_pyro_view(const struct pt_node *node)
{
    const struct pt_pyro *pyro = node->state;
    struct pt_camera camera = pyro->camera;
    camera.span = camera.span > 0 ? camera.span : pyro->span;
    return pt_view_of(pt_camera_shot(node, &camera, pyro->subject, 0));
}

static bool holds_still(const struct pt_node *node)
{
    const struct pt_camera *camera = &((const struct pt_pyro *)node->state)->camera;
    for (const struct pt_track *track = node->tracks; track; track = track->next)
        if (track->field >= camera->position && track->field <= &camera->zoom)
            return false;
    return camera->orbit == 0 && camera->span == 0 && !pt_node_given(node, camera->position);
}

/* A box's corners are empty, so the outline itself is fitted. Perspective changes with the fit,
 * hence the rounds. */
static void tighten(struct pt_node *node, const struct outline *outline)
{
    struct pt_pyro *pyro = node->state;
    const bool aimed = pt_node_given(node, pyro->camera.target);
    for (int round = 0; round < 8; round++) {
        const struct pt_view view = pt_pyro_view(node);
        const float distance = pt_length(pt_sub(view.shot.target, view.shot.eye));
        struct pt_box seen = pt_box_empty();
        for (size_t i = 0; i < outline->count; i++) {
            const struct pt_vec3 way = pt_sub(outline->points[i], view.shot.eye);
            const float scale = view.shot.orthographic
                                    ? 1
                                    : distance / fmaxf(pt_dot(way, view.forward), 0.1F * distance);
            const struct pt_vec3 spot = {scale * pt_dot(way, view.right),
                                         scale * pt_dot(way, view.up), 0};
            seen = pt_box_with(pt_box_with(seen, spot), aimed ? pt_scale(spot, -1) : spot);
        }
        const struct pt_vec3 size = pt_sub(seen.high, seen.low), middle = pt_box_centre(seen),
                             shift = pt_add(pt_scale(view.right, middle.x),
                                            pt_scale(view.up, middle.y));
        pyro->subject = (struct pt_box){.low = pt_add(pyro->subject.low, shift),
                                        .high = pt_add(pyro->subject.high, shift)};
        pyro->span = SPARE * fmaxf(size.y, size.x / view.shot.aspect) + 4 * pt_pyro_cell_size(pyro);
    }
}

bool pt_pyro_frame(struct pt_node *node, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    pyro->subject = pyro->overlay.bounds = pt_pyro_box(pyro);
    if (!is_seen(node) || has_moving_inputs(node))
        return true;
    const struct pt_texture_desc desc = pt_pyro_grid_desc(pyro->grids);
    struct pt_arena scratch = {0};
    struct outline outline = {0};
    struct pt_texture *reach = pt_texture_create(node->graph->gpu, &scratch, &desc, err);
    pyro->rehearsing = true;
    const bool ok = reach && pt_pyro_begin(node, &scratch, err) && rehearse(node, reach, err) &&
                    trace(pyro, &scratch, reach, &outline, err);
    pyro->rehearsing = false;
    if (ok && outline.count) {
        const float spare = 2 * pt_pyro_cell_size(pyro);
        const struct pt_vec3 margin = {spare, spare, spare};
        pyro->subject = pt_box_empty();
        for (size_t i = 0; i < outline.count; i++)
            pyro->subject =
                pt_box_with(pt_box_with(pyro->subject, pt_sub(outline.points[i], margin)),
                            pt_add(outline.points[i], margin));
        pyro->overlay.bounds = pyro->subject;
        const float zoom = pyro->camera.zoom;
        pyro->camera.zoom = 1;
        if (holds_still(node))
            tighten(node, &outline);
        pyro->camera.zoom = zoom;
    }
    pt_arena_clear(&scratch);
    return ok;
}
