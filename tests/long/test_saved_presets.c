/* Every preset of each release bakes, and in at least the memory that was estimated for it. */
#include "bake/estimate.h"
#include "base/glob.h"
#include "support/bake.h"
#include "support/release.h"
#include "support/small.h"

TEST(released_presets_bake_and_no_estimate_is_too_high)
{
    struct pt_texts paths = {0};
    assert_ok(pt_glob(arena, source_path("tests/version*/presets/*.json"), &paths, err));
    assert_int_equal(paths.count, 37 + 47);
    for (size_t i = 0; i < paths.count; i++) {
        const char *older = released_path(1, format("presets/%s", pt_path_name(paths.items[i])));
        if (i >= 37 && file_exists(older) && same_bytes(older, paths.items[i]))
            continue;
        struct pt_arena own = {0};
        struct pt_job_request request = small_request(paths.items[i], 192);
        struct pt_job *job = pt_job_plan(&own, &request, err);
        assert_ok(job && pt_job_prepare(job, test_pool(), err));
        struct pt_stage *stage = pt_stage_create(&own, ".", err);
        assert_ok(stage && pt_job_bake(job, test_gpu(), stage, err) && pt_stage_commit(stage, err));
        int files = 0;
        for (const struct pt_staged *file = pt_stage_files(stage); file; file = file->next)
            files += read_file(file->path).size > 0;
        assert_between(files, job->output_count, INFINITY);
        require(pt_job_estimate(job) <= (double)job->peak_bytes,
                "%s was estimated at %.0f bytes, and took %zu", paths.items[i],
                pt_job_estimate(job), job->peak_bytes);
        pt_arena_clear(&own);
    }
}

RUN_TESTS(CASE(released_presets_bake_and_no_estimate_is_too_high))
