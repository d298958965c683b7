/* Each thing that llvmpipe forgives and other devices need not is refused. */
#include "gpu/portable.h"
#include "support/test.h"

static const char *fault_of(enum pt_slot_kind kind, int count, int components, int length,
                            int outputs)
{
    struct pt_program program = {.slots = allocate(count, sizeof(struct pt_slot)),
                                 .slot_count = count};
    for (int i = 0; i < count; i++)
        program.slots[i] =
            (struct pt_slot){.kind = kind, .components = components, .array_length = length};
    for (int i = 0; i < outputs; i++)
        program.outputs[i].components = 4;
    const char *fault = pt_program_fault(&program);
    return fault ? fault : "sound";
}

TEST(a_program_keeps_to_the_least_that_a_device_has)
{
    assert_string_equal(fault_of(PT_SLOT_SAMPLER, 16, 0, 1, 8), "sound");
    assert_contains(fault_of(PT_SLOT_SAMPLER, 17, 0, 1, 1), "more samplers");
    assert_string_equal(fault_of(PT_SLOT_IMAGE, 7, 0, 1, 1), "sound");
    assert_contains(fault_of(PT_SLOT_IMAGE, 7, 0, 1, 2), "more images");
    assert_contains(fault_of(PT_SLOT_STORAGE, 9, 0, 1, 0), "more images");
    assert_string_equal(fault_of(PT_SLOT_FLOATS, 1, 1, 256, 1), "sound");
    assert_contains(fault_of(PT_SLOT_FLOATS, 1, 1, 257, 1), "more uniforms");
}

TEST(a_texture_must_suit_what_reads_it)
{
    static const struct {
        enum pt_format format;
        enum pt_texture_shape shape;
        GLenum type;
        unsigned sampling;
        const char *fault;
    } cases[] = {
        {PT_RGBA8, PT_TEXTURE_2D, GL_SAMPLER_2D, PT_LINEAR, "sound"},
        {PT_RGBA8, PT_TEXTURE_3D, GL_SAMPLER_2D, 0, "another shape"},
        {PT_R32UI, PT_TEXTURE_2D, GL_SAMPLER_2D, 0, "kind of number"},
        {PT_R32UI, PT_TEXTURE_2D, GL_UNSIGNED_INT_SAMPLER_2D, PT_LINEAR, "filters integers"},
        {PT_R32UI, PT_TEXTURE_2D, GL_UNSIGNED_INT_IMAGE_2D, PT_LINEAR, "sound"},
        {PT_R32UI, PT_TEXTURE_MULTISAMPLE, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE, 0,
         "another shape"},
        {PT_DEPTH16, PT_TEXTURE_2D, GL_SAMPLER_2D_SHADOW, PT_COMPARE, "sound"},
        {PT_DEPTH16, PT_TEXTURE_2D, GL_SAMPLER_2D, PT_COMPARE, "no shadow sampler"},
        {PT_R32F, PT_TEXTURE_2D, GL_SAMPLER_2D_SHADOW, PT_COMPARE, "no shadow sampler"},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct pt_texture texture = {.format = cases[i].format, .shape = cases[i].shape};
        const struct pt_binding binding = PT_TEXTURE("a", &texture, cases[i].sampling);
        const struct pt_slot slot = {
            .kind = cases[i].type == GL_UNSIGNED_INT_IMAGE_2D ? PT_SLOT_IMAGE : PT_SLOT_SAMPLER,
            .type = cases[i].type};
        const char *fault = pt_texture_fault(&(struct pt_pass){0}, &slot, &binding);
        assert_contains(fault ? fault : "sound", cases[i].fault);
        assert_contains(pt_texture_fault(&(struct pt_pass){.depth = &texture}, &slot, &binding),
                        "also drawn to");
        assert_contains(
            pt_texture_fault(&(struct pt_pass){.targets[3] = &texture}, &slot, &binding),
            "also drawn to");
        assert_contains(pt_texture_fault(&(struct pt_pass){0}, &slot, &(struct pt_binding){0}),
                        "no texture");
    }
}

static const char *target_fault(enum pt_format format, enum pt_slot_kind kind, int components)
{
    const struct pt_program program = {.outputs[1] = {.kind = kind, .components = components}};
    const char *fault = pt_targets_fault(
        &program, &(struct pt_pass){.targets[1] = &(struct pt_texture){.format = format}});
    return fault ? fault : "sound";
}

TEST(a_target_must_be_written_whole_and_in_its_own_kind)
{
    assert_string_equal(target_fault(PT_RG32F, PT_SLOT_FLOATS, 4), "sound");
    assert_contains(target_fault(PT_RGB8, PT_SLOT_FLOATS, 4), "three channels");
    assert_contains(target_fault(PT_RGBA8, PT_SLOT_FLOATS, 3), "unwritten");
    assert_contains(target_fault(PT_R32UI, PT_SLOT_FLOATS, 1), "another kind");
    assert_contains(target_fault(PT_R32F, PT_SLOT_UINTS, 1), "another kind");
}

RUN_TESTS(CASE(a_program_keeps_to_the_least_that_a_device_has),
          CASE(a_texture_must_suit_what_reads_it),
          CASE(a_target_must_be_written_whole_and_in_its_own_kind))
