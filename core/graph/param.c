#include "graph/param.h"

#include <strings.h>

const struct pt_param *pt_param_find(const struct pt_param *table, const char *name)
{
    for (const struct pt_param *param = table; param && param->name; param++)
        if (!strcasecmp(param->name, name))
            return param;
    return NULL;
}

const struct pt_given *pt_given_find(const struct pt_given *list, const void *field)
{
    while (list && list->field != field)
        list = list->next;
    return list;
}
