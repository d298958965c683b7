#include "nodes/surfaces/marks.h"

#include "base/hash.h"
#include "base/vector.h"

enum { SCRATCH_STROKES = 24 };

static const float DEGREE = (float)PT_PI / 180;

bool pt_marks_add(struct pt_marks *marks, const struct pt_mark *mark, struct pt_error *err)
{
    if (!PT_RESERVE(marks->arena, marks->items, (size_t)marks->count + 1, err))
        return false;
    marks->items[marks->count++] = *mark;
    return true;
}

double pt_marks_widest_box(const struct pt_marks *marks, int first, int end)
{
    float widest = 0;
    for (int i = first; i < end; i++) {
        const struct pt_mark_end *ends = marks->items[i].ends;
        float length = fmaxf(fabsf(ends[1].x - ends[0].x), fabsf(ends[1].y - ends[0].y));
        widest = fmaxf(widest, length + 4 * fmaxf(ends[0].radius, ends[1].radius));
    }
    return widest;
}

float pt_marks_random(struct pt_marks *marks, float low, float high)
{
    marks->random = pt_hash_next(marks->random, 0);
    return low + (high - low) * pt_hash_unit(marks->random);
}

bool pt_marks_add_stamps(struct pt_marks *marks, const struct pt_stamps *stamps,
                         struct pt_error *err)
{
    for (int i = 0; i < stamps->count; i++) {
        float x = pt_marks_random(marks, 0, marks->extent[0]);
        float y = pt_marks_random(marks, 0, marks->extent[1]);
        float angle = DEGREE * pt_marks_random(marks, -stamps->spread, stamps->spread);
        /* Squared, since small blows are commoner than large ones. */
        float share = powf(pt_marks_random(marks, 0, 1), 2);
        float radius = stamps->radius[0] + share * (stamps->radius[1] - stamps->radius[0]);
        float depth = stamps->depth * radius / fmaxf(stamps->radius[0], stamps->radius[1]);
        float time = ((float)i + pt_marks_random(marks, 0.1F, 0.9F)) / (float)stamps->count;
        struct pt_mark mark = {
            {{x, y, radius, depth}, {x + radius * cosf(angle), y + radius * sinf(angle), 0, 0}},
            {time, time},
            .rim = stamps->rim,
        };
        if (!pt_marks_add(marks, &mark, err))
            return false;
    }
    return true;
}

/* An arc that bites in quickly, chatters, and lifts off slowly. */
static bool add_scratch(struct pt_marks *marks, const struct pt_scratches *scratches, float time,
                        struct pt_error *err)
{
    const float swiftness = 0.05F; /* the time that the longest takes */
    float x = pt_marks_random(marks, 0, marks->extent[0]);
    float y = pt_marks_random(marks, 0, marks->extent[1]);
    float angle = pt_marks_random(marks, -scratches->spread, scratches->spread) - scratches->angle;
    angle += pt_marks_random(marks, 0, 1) < 0.5F ? 180 : 0;
    float turn = pt_marks_random(marks, -scratches->curve, scratches->curve);
    float share = pt_marks_random(marks, 0.2F, 1);
    float force = 0.25F + 0.75F * powf(pt_marks_random(marks, 0, 1), 3);
    float stride = share * scratches->length / SCRATCH_STROKES;
    struct pt_mark mark = {
        {[1] = {.x = x, .y = y}}, {[1] = time * (1 - swiftness)}, .rim = scratches->rim};
    for (int i = 1; i <= SCRATCH_STROKES; i++) {
        float along = (float)i / SCRATCH_STROKES,
              heading = DEGREE * (angle + turn * (along - 0.5F));
        float bite = force * fminf(fminf(6 * along, 1), 2 * (1 - along));
        bite *= pt_marks_random(marks, 0.6F, 1);
        x += stride * cosf(heading);
        y += stride * sinf(heading);
        mark.ends[0] = mark.ends[1];
        mark.ends[1] = (struct pt_mark_end){x, y, 0.5F * scratches->width * sqrtf(bite),
                                            scratches->depth * bite};
        mark.times[0] = mark.times[1];
        mark.times[1] += share * swiftness / SCRATCH_STROKES;
        if (!pt_marks_add(marks, &mark, err))
            return false;
    }
    return true;
}

bool pt_marks_add_scratches(struct pt_marks *marks, const struct pt_scratches *scratches,
                            struct pt_error *err)
{
    for (int i = 0; i < scratches->count; i++)
        if (!add_scratch(marks, scratches, ((float)i + 0.5F) / (float)scratches->count, err))
            return false;
    return true;
}
