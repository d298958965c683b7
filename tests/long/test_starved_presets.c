/* Failed allocations, at every place that a built-in preset reaches. */
#include "faults/starve.h"
#include "preset/builtin.h"
#include "support/bake.h"
#include "support/small.h"

static bool bake(const void *request)
{
    return bake_request(request, "out");
}

TEST(each_failed_allocation_is_told_as_that)
{
    test_gpu();
    test_pool();
    int failures = 0;
    for (struct pt_builtin preset = {0}; pt_builtin_next(&preset);) {
        struct pt_job_request request = small_request(preset.name, 32);
        print_message("%s\n", preset.name);
        failures += starve(bake, &request);
    }
    print_message("%d allocations failed\n", failures);
    assert_between(failures, 500, INFINITY);
}

RUN_TESTS(CASE(each_failed_allocation_is_told_as_that))
