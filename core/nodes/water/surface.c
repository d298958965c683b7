#include "nodes/water/surface.h"

#include <stdio.h>

enum { CELLS_PER_TEXEL = 4 };

/* In radii: beyond this a splash is under a ten-thousandth of its depth. */
static const double SPLASH_REACH = 5.2;

bool pt_surface_start(struct pt_water_surface *surface, const struct pt_texture *initial,
                      struct pt_error *err)
{
    struct pt_node *node = surface->node;
    struct pt_texture_desc desc = {pt_divide_up(surface->size[0], CELLS_PER_TEXEL),
                                   surface->size[1], .format = PT_RGBA32F};
    if (!pt_pair_create(node->graph->gpu, node->arena, &desc, &surface->height, err) ||
        !pt_pair_create(node->graph->gpu, node->arena, &desc, &surface->velocity, err))
        return false;
    return !initial ||
           pt_node_run(
               node,
               &(struct pt_pass){
                   .shader = "water/start.frag",
                   .targets = {surface->height.front},
                   .bindings = PT_BINDINGS(PT_TEXTURE("initial", initial, PT_LINEAR),
                                           PT_SET("cells", surface->size[0], surface->size[1])),
               },
               err);
}

static bool stamp(struct pt_water_surface *surface, struct pt_splash splash, struct pt_error *err)
{
    struct pt_texture *target = surface->height.front;
    double reach = SPLASH_REACH * splash.radius;
    int left = (int)fmax(floor((splash.x - reach) / CELLS_PER_TEXEL), 0);
    int right = (int)fmin(ceil((splash.x + reach) / CELLS_PER_TEXEL), target->width);
    int top = (int)fmax(floor(splash.y - reach), 0);
    int bottom = (int)fmin(ceil(splash.y + reach), target->height);
    return right <= left || bottom <= top ||
           pt_node_run(surface->node,
                       &(struct pt_pass){
                           .shader = "water/splash.frag",
                           .targets = {target},
                           .area = {left, top, right - left, bottom - top},
                           .blend = PT_BLEND_ADD,
                           .bindings = PT_BINDINGS(
                               PT_SET("splash", splash.x, splash.y, splash.radius, splash.depth),
                               PT_SET("bare", splash.bare)),
                       },
                       err);
}

/* Where a point appears in the surface's `tile`th repetition or reflection. */
static double image_of(double at, int tile, int side, bool wrap)
{
    return tile * side + (wrap || tile % 2 == 0 ? at : side - at);
}

bool pt_surface_splash(struct pt_water_surface *surface, struct pt_splash splash,
                       struct pt_error *err)
{
    /* No wider than the surface, so that the next tiles are the only others that it reaches. */
    splash.radius = fmin(splash.radius, PT_MIN(surface->size[0], surface->size[1]) / SPLASH_REACH);
    if (surface->wrap) {
        splash.x -= surface->size[0] * floor(splash.x / surface->size[0]);
        splash.y -= surface->size[1] * floor(splash.y / surface->size[1]);
    }
    for (int i = 0; i < 9; i++) {
        struct pt_splash copy = splash;
        copy.x = image_of(splash.x, i % 3 - 1, surface->size[0], surface->wrap);
        copy.y = image_of(splash.y, i / 3 - 1, surface->size[1], surface->wrap);
        if (!stamp(surface, copy, err))
            return false;
    }
    return true;
}

bool pt_surface_step(struct pt_water_surface *surface, const struct pt_waves *waves,
                     const struct pt_texture *barrier, struct pt_error *err)
{
    char defines[48];
    snprintf(defines, sizeof defines, "FINAL=%d WRAP=%s BARRIER=%s",
             (surface->size[0] - 1) % CELLS_PER_TEXEL, surface->wrap ? "true" : "false",
             barrier ? "true" : "false");
    struct pt_wave_step step = pt_waves_step(waves);
    struct pt_pass pass = {
        .shader = "water/step.frag",
        .vertex = "water/step.vert",
        .count = 3,
        .defines = defines,
        .targets = {surface->height.back, surface->velocity.back},
        .bindings = PT_BINDINGS(
            PT_TEXTURE("height", surface->height.front, PT_NEAREST),
            PT_TEXTURE("velocity", surface->velocity.front, PT_NEAREST),
            PT_TEXTURE("barrier", barrier ? barrier : surface->node->graph->black, PT_LINEAR),
            PT_SET("barrier_height", surface->barrier_height),
            PT_ARRAY("to_velocity", step.to_velocity, 3), PT_ARRAY("to_height", step.to_height, 3),
            PT_SET("cells", surface->size[0], surface->size[1])),
    };
    return pt_node_run(surface->node, &pass, err) && pt_swap(&surface->height) &&
           pt_swap(&surface->velocity);
}

bool pt_surface_show(const struct pt_water_surface *surface, const struct pt_pair *field,
                     struct pt_texture *target, struct pt_error *err)
{
    return pt_node_run(surface->node,
                       &(struct pt_pass){
                           .shader = "water/show.frag",
                           .targets = {target},
                           .bindings = PT_BINDINGS(PT_TEXTURE("field", field->front, PT_NEAREST)),
                       },
                       err);
}
