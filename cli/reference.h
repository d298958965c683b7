/* Prints parameter tables for a terminal, a manual page or the docs. */
#ifndef CLI_REFERENCE_H
#define CLI_REFERENCE_H

#include "graph/node.h"

enum markup { TEXT, MAN, MARKDOWN };

void reference_section(enum markup markup, const char *title);

/* `description` may be NULL. */
void reference_entry(enum markup markup, const char *name, const char *summary,
                     const char *description);

/* Two tables as one; either may be NULL. */
void reference_params(enum markup markup, const struct pt_param *table,
                      const struct pt_param *more);

void reference_ports(enum markup markup, const struct pt_port *ports);

#endif
