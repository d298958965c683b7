#include "formats/png/apng.h"

#include "base/vector.h"
#include "formats/png/chunk.h"

#include <assert.h>

/* The seconds of a frame, with the numerator in the high half and the denominator in the low: the
 * last convergent of the continued fraction that fits. */
static uint32_t frame_delay(double fps)
{
    double rest = PT_CLAMP(1 / fps, 1.0 / UINT16_MAX, UINT16_MAX);
    double numerator = 1, denominator = 0, older_numerator = 0, older_denominator = 1;
    for (;;) {
        double whole = floor(rest + 1e-9);
        double next_numerator = whole * numerator + older_numerator;
        double next_denominator = whole * denominator + older_denominator;
        if (next_numerator > UINT16_MAX || next_denominator > UINT16_MAX)
            return (uint32_t)numerator << 16 | (uint32_t)denominator;
        older_numerator = numerator;
        older_denominator = denominator;
        numerator = next_numerator;
        denominator = next_denominator;
        rest = 1 / fmax(rest - whole, 1e-9);
    }
}

bool pt_apng_begin(struct pt_apng *apng, struct pt_error *err)
{
    assert(apng->frames > 0 && apng->fps > 0);
    uint8_t control[8];
    pt_png_store(control, apng->frames);
    pt_png_store(control + 4, apng->loop ? 0 : 1);
    return pt_png_write_header(apng->stream, &apng->shape, apng->srgb, err) &&
           pt_png_write_chunk(apng->stream, "acTL", NULL, control, sizeof control, err);
}

bool pt_apng_append(struct pt_apng *apng, const struct pt_png_data *frame, struct pt_error *err)
{
    assert(apng->appended < apng->frames);
    /* The zeros mean no offset, no disposal and no blending. */
    uint8_t control[22] = {0};
    pt_png_store(control, apng->shape.width);
    pt_png_store(control + 4, apng->shape.height);
    pt_png_store(control + 16, frame_delay(apng->fps));
    bool first = apng->appended++ == 0;
    return pt_png_write_chunk(apng->stream, "fcTL", &apng->sequence, control, sizeof control,
                              err) &&
           pt_png_write_data(apng->stream, frame, first ? NULL : &apng->sequence, err);
}

bool pt_apng_end(struct pt_apng *apng, struct pt_error *err)
{
    assert(apng->appended == apng->frames);
    return pt_png_write_chunk(apng->stream, "IEND", NULL, NULL, 0, err);
}
