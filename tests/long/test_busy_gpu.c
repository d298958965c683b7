/* The CPU does not wait for the GPU within a step of any built-in preset. */
#include "base/glob.h"
#include "support/bake.h"
#include "support/small.h"

TEST(no_step_has_a_blocking_readback)
{
    struct pt_texts paths = {0};
    uint64_t passes = 0;
    assert_ok(pt_glob(arena, source_path("presets/*.json"), &paths, err));
    for (size_t i = 0; i < paths.count; i++) {
        struct pt_arena own = {0};
        struct pt_job_request request = small_request(pt_path_stem(arena, paths.items[i], err), 32);
        /* Enough for what is done only now and then, such as moving a spring. */
        struct pt_override *overrides = allocate(request.override_count + 1, sizeof *overrides);
        memcpy(overrides, request.overrides, request.override_count * sizeof *overrides);
        overrides[request.override_count++] = (struct pt_override){"steps", "130"};
        request.overrides = overrides;
        struct pt_job *job = pt_job_plan(&own, &request, err);
        assert_ok(job && pt_job_prepare(job, test_pool(), err));
        struct pt_stage *stage = pt_stage_create(&own, ".", err);
        assert_ok(stage && pt_job_bake(job, test_gpu(), stage, err));
        require(!job->preset->graph.in_steps.stalls, "%s waits for the GPU", request.preset);
        passes += job->preset->graph.in_steps.passes;
        pt_arena_clear(&own);
    }
    assert_between(passes, 130 * 20, INFINITY);
}

RUN_TESTS(CASE(no_step_has_a_blocking_readback))
