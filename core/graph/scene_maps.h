/* A scene's maps as textures with mips. */
#ifndef PT_GRAPH_SCENE_MAPS_H
#define PT_GRAPH_SCENE_MAPS_H

#include "base/table.h"
#include "graph/node.h"

/* A file's images are decoded once. Start with zeros. */
struct pt_decoded_images {
    struct pt_arena *arena; /* holds them; NULL for the node's */
    struct pt_table numbers;
    struct pt_texture **textures;
    size_t count;
    bool warned_of_tiles;
};

/* For one scene. Start with `baked` as zeros, one to an image. */
struct pt_map_loader {
    struct pt_node *node;
    const struct pt_scene *scene;
    struct pt_decoded_images *decoded;
    struct pt_arena *arena; /* for the copies of baked maps */
    struct pt_texture **baked;
    int32_t atlas; /* whose baked maps are loaded */
};

/* Colour samples as linear light, and an `opacity_map` in alpha. A map that cannot be read draws
 * one warning, and gives NULL. */
bool pt_map_load(const struct pt_map_loader *loader, const struct pt_map *map,
                 struct pt_texture **texture, struct pt_error *err);

/* As PT_TEXTURE takes it. */
unsigned pt_map_sampling(const struct pt_map *map);

#endif
