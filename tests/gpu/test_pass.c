#include "support/bake.h"

#include "gpu/source.h"

static struct pt_texture *texture_of(enum pt_format format, enum pt_texture_shape shape,
                                     const void *data)
{
    struct pt_texture_desc desc = {3,      2,     shape == PT_TEXTURE_2D ? 1 : 2,
                                   format, shape, .data = data};
    struct pt_texture *texture = pt_texture_create(test_gpu(), arena, &desc, err);
    assert_ok(texture);
    return texture;
}

TEST(textures_start_as_zeros_or_as_their_data)
{
    uint16_t data[12], back[12];
    for (int i = 0; i < 12; i++)
        data[i] = (uint16_t)(i * 5000);
    assert_ok(pt_texture_read(texture_of(PT_R16, PT_TEXTURE_3D, data), back, err));
    assert_memory_equal(back, data, sizeof data);
    assert_ok(pt_texture_read(texture_of(PT_R16UI, PT_TEXTURE_ARRAY, NULL), back, err));
    assert_memory_equal(back, (uint16_t[12]){0}, sizeof back);
    struct pt_texture_desc huge = {pt_gpu_limits(test_gpu())->texture_side + 1, .height = 1};
    assert_refused(pt_texture_create(test_gpu(), arena, &huge, err), "the device's limit");
}

TEST(a_missing_value_and_a_feedback_loop_are_errors)
{
    struct pt_texture *texture = texture_of(PT_RGBA8, PT_TEXTURE_2D, NULL);
    struct pt_pass pass = {"gpu/copy.frag", .targets = {texture}};
    assert_false(pt_pass_run(test_gpu(), &pass, err));
    assert_contains(err->message, "\"u_image\" is given no value");
    pass.bindings = PT_BINDINGS(PT_TEXTURE("image", texture, PT_NEAREST));
    assert_false(pt_pass_run(test_gpu(), &pass, err));
    assert_contains(err->message, "is also drawn to");
}

TEST(each_vendors_log_points_at_the_users_line)
{
    struct pt_code code = {"\n\nbad", .file = "mine.glsl"};
    struct pt_source source;
    assert_ok(pt_source_assemble(arena, "gpu/copy.frag", NULL, &code, &source, err));
    const char *directive = strrchr(source.text, '#');
    long line = strtol(directive + strlen("#line "), NULL, 10) + 2;
    const char *logs[] = {
        format("0:1(1): warning: fine\n0:%ld(7): error: no such thing\n", line),
        format("0(%ld) : error C1008: no such thing\n", line),
        format("ERROR: 0:%ld: no such thing\nERROR: 1 compilation errors\n", line),
    };
    for (size_t i = 0; i < PT_COUNT(logs); i++) {
        pt_source_blame(&source, logs[i], err);
        assert_string_equal(err->file, "mine.glsl");
        assert_int_equal(err->line, 3);
        assert_string_equal(err->message, "no such thing");
    }
}

RUN_TESTS(CASE(textures_start_as_zeros_or_as_their_data),
          CASE(a_missing_value_and_a_feedback_loop_are_errors),
          CASE(each_vendors_log_points_at_the_users_line))
