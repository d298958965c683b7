#include "graph/volume.h"

#include <float.h>

/* Floats between two samples; the isosurface needs some to put a vertex on. */
enum { LEAST_FLOATS_APART = 16 };

bool pt_volume_offer(struct pt_node *node, int port, const struct pt_volume *volume,
                     const int *resolution, struct pt_error *err)
{
    const int *samples = volume->samples;
    struct pt_place place = pt_node_place(node, resolution);
    double count = (double)samples[0] * samples[1] * samples[2];
    if (count > PT_MAX_VOLUME_SAMPLES)
        return pt_refuse(err, place,
                         "a resolution of %d x %d x %d is %.0f samples, but the limit is %d, such "
                         "as 645 on each axis; lower it",
                         samples[0], samples[1], samples[2], count, PT_MAX_VOLUME_SAMPLES);
    float farthest = fmaxf(fabsf(volume->box.low.y), fabsf(volume->box.high.y));
    if (pt_volume_spacing(volume).y < LEAST_FLOATS_APART * FLT_EPSILON * farthest)
        return pt_refuse(err, place,
                         "samples %g apart are too close to tell apart at a height of %g; lower "
                         "the resolution, or move the volume nearer to 0",
                         pt_volume_spacing(volume).y, farthest);
    if (node->wanted[port])
        node->memory.kept += sizeof(float) * count;
    node->values[port].volume = volume;
    return true;
}

const struct pt_volume *pt_volume_expect(const struct pt_input *input, enum pt_volume_kind kind,
                                         struct pt_error *err)
{
    static const char *const mends[] = {
        [PT_VOLUME_DENSITY] = "a density; name a node such as rock or density",
        [PT_VOLUME_OCCLUSION] = "occlusion; name the \"volume\" port of a volume_occlusion node",
        [PT_VOLUME_WETNESS] = "wetness; name the \"wetness\" port of a waterfall node",
    };
    const struct pt_volume *volume = pt_volume_offered(input);
    if (volume->kind == kind)
        return volume;
    pt_error_set(err, PT_BAD_INPUT, input->place, "\"%s\" is not %s", input->reference,
                 mends[kind]);
    return NULL;
}

struct pt_volume pt_volume_over(const struct pt_volume *other, enum pt_volume_kind kind,
                                const int resolution[3])
{
    struct pt_volume volume = {.kind = kind, .box = other->box};
    for (int i = 0; i < 3; i++)
        volume.samples[i] = resolution[i] ? resolution[i] : PT_MAX(other->samples[i] / 2, 2);
    return volume;
}
