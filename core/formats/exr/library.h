/* OpenEXR's reader, whose own interface is C++; its C library cannot decode DWA before version 3.2.
 * Private to this folder. */
#ifndef PT_FORMATS_EXR_LIBRARY_H
#define PT_FORMATS_EXR_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct pt_exr_window {
    int left, top, right, bottom; /* all four inside it */
};

struct pt_exr_input {
    void *opened; /* NULL after a failure */
    struct pt_exr_window data, display;
    int parts, channel_count;
    const char *const *channels; /* in the order of the alphabet */
    char reason[200];
};

struct pt_exr_input pt_exr_open(const void *bytes, size_t size, int longest_side);
void pt_exr_close(struct pt_exr_input *input);

/* Fills the data window with pixels of `count` floats. A channel that the file lacks is zero. If
 * false, there is a `reason`. */
bool pt_exr_take(struct pt_exr_input *input, const char *const *channels, int count, float *pixels);

#ifdef __cplusplus
}
#endif

#endif
