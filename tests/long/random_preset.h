/* Presets made up from the parameter tables, so that a new node or key is tried without a word
 * here. Values keep to their tables' ranges and favour the ends; they need not make sense. */
#ifndef TESTS_LONG_RANDOM_PRESET_H
#define TESTS_LONG_RANDOM_PRESET_H

#include "graph/node.h"

/* The text of a small preset, in which ' stands for ", that writes ports of a node of this type. */
const char *random_preset(const struct pt_node_type *type, uint32_t seed);

#endif
