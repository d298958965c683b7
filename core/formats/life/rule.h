/* The rules of Life-like and Generations automata, as text. */
#ifndef PT_FORMATS_LIFE_RULE_H
#define PT_FORMATS_LIFE_RULE_H

#include "base/error.h"

#include <stdint.h>

enum { PT_MAX_LIFE_STATES = 256 };

enum pt_life_neighborhood {
    PT_MOORE,       /* all eight */
    PT_VON_NEUMANN, /* the four that share an edge */
    PT_HEXAGONAL,   /* as in Golly: all but the upper right and the lower left */
};

struct pt_life_rule {
    uint16_t birth, survival; /* bit n: with n live neighbours */
    int states;               /* dead, alive and those of dying; 2 in a Life-like rule */
    enum pt_life_neighborhood neighborhood;
    bool has_grid; /* it ended in one of Golly's bounded grids, such as ":T100,100" */
};

/* Takes, in either letter case: B3/S23, B3S23, S23/B3 and 23/3 (survival first); Generations as
 * 345/2/4, B2/S345/4, B2/S345/C4, B2/S345/G4 and g4b2s345; any of them with V or H after it; and
 * names such as HighLife. An error is PT_BAD_INPUT without a place. */
bool pt_life_rule_parse(const char *text, struct pt_life_rule *rule, struct pt_error *err);

#endif
