/* Every writer. */
#ifndef PT_BAKE_WRITERS_LIST_H
#define PT_BAKE_WRITERS_LIST_H

#include "bake/output.h"

/* Ended by NULL. */
extern const struct pt_writer *const pt_writers[];

#endif
