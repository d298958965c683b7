/* Telling the files that proctex wrote, in any release, by their content. */
#ifndef PT_FORMATS_AUTHORSHIP_H
#define PT_FORMATS_AUTHORSHIP_H

#include "base/file.h"

/* It knows the formats of the files that outputs imply: PNG, EXR, JSON, MTL and GLB. In doubt, it
 * says no. */
bool pt_is_our_work(const struct pt_file *file);

#endif
