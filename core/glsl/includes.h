/* Puts the user's own files into their GLSL, in place of #include lines. */
#ifndef PT_GLSL_INCLUDES_H
#define PT_GLSL_INCLUDES_H

#include "graph/node.h"

/* Joins the parts in order; any may lack a text. A name is relative to the file that holds the
 * line, and a file takes effect once. Built-in files, such as "lib/noise.glsl", are left to the GPU
 * layer. */
bool pt_glsl_join(struct pt_node *node, const struct pt_code *parts, int count, struct pt_code *out,
                  struct pt_error *err);

#endif
