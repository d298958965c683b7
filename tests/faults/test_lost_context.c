/* No software renderer can be reset, so glGetError stands in for one that is. */
#include "faults/batch.h"
#include "support/bake.h"

#include <epoxy/egl.h>

static struct {
    PFNGLGETERRORPROC real;
    GLenum code;
    int calls_left; /* until the error */
} fault;

static GLenum GLAPIENTRY get_error(void)
{
    /* The error lasts as long as the context, which is marked with a line width. */
    if (fault.calls_left-- == 0)
        glLineWidth(0.5F);
    GLfloat mark = 1;
    glGetFloatv(GL_LINE_WIDTH, &mark);
    return mark < 1 ? fault.code : fault.real();
}

static bool bake_three(GLenum code, int calls, const char *folder)
{
    char *presets[] = {(char[]){"soup.json"}};
    struct pt_override each = {"seed", "1..3"};
    write_preset("soup.json", "{'size': 8, 'frames': 2, 'nodes': {'soup': {'type': 'life'}}, "
                              "'outputs': [{'from': 'soup', 'path': '{name}_{frame}.png'}]}");
    fault.real = (PFNGLGETERRORPROC)eglGetProcAddress("glGetError");
    fault.code = code;
    fault.calls_left = calls;
    epoxy_glGetError = get_error;
    return run_batch((struct pt_batch_request){presets, 1, .each = &each, .each_count = 1,
                                               .folder = folder, .keep_going = true});
}

TEST(a_reset_costs_one_job_and_the_rest_get_a_new_context)
{
    assert_ok(bake_three(GL_NO_ERROR, -1, "sound"));
    int calls_to_a_job = (-1 - fault.calls_left) / 3;
    for (int calls = 1; calls <= calls_to_a_job; calls += 3) {
        const char *folder = format("after%d", calls);
        assert_false(bake_three(GL_CONTEXT_LOST, calls, folder));
        assert_int_equal(err->status, PT_FAILED);
        assert_contains(err->message, "the GPU was reset");
        assert_string_equal(shell("ls %s | tr '\\n' ' '", folder).output,
                            "2_0000.png 2_0001.png 3_0000.png 3_0001.png ");
        assert_true(same_bytes("sound/3_0001.png", format("%s/3_0001.png", folder)));
    }
}

TEST(so_does_a_device_that_runs_out_of_memory)
{
    assert_false(bake_three(GL_OUT_OF_MEMORY, 2, "out"));
    assert_contains(err->message, "the GPU ran out of memory");
    assert_true(file_exists("out/2_0000.png"));
}

RUN_TESTS(CASE(a_reset_costs_one_job_and_the_rest_get_a_new_context),
          CASE(so_does_a_device_that_runs_out_of_memory))
