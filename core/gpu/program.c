#include "gpu/program.h"

#include "gpu/portable.h"
#include "gpu/source.h"

#include <string.h>

static bool attach_stage(GLuint program, GLenum stage, const struct pt_source *source,
                         struct pt_error *err)
{
    const char *text = source->text;
    GLuint shader = glCreateShader(stage);
    GLint compiled = 0;
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled) {
        glAttachShader(program, shader);
    } else {
        char log[8192] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        pt_source_blame(source, log, err);
    }
    glDeleteShader(shader);
    return compiled;
}

static bool link_stages(struct pt_arena *scratch, const struct pt_program *program,
                        const struct pt_pass *pass, const char *texts[2], struct pt_error *err)
{
    struct pt_source source = {0};
    if (!program->compute &&
        !(pt_source_assemble(scratch, pass->vertex ? pass->vertex : "gpu/cover.vert", pass->defines,
                             NULL, &source, err) &&
          attach_stage(program->name, GL_VERTEX_SHADER, &source, err)))
        return false;
    texts[0] = source.text ? source.text : "";
    GLenum last_stage = program->compute ? GL_COMPUTE_SHADER : GL_FRAGMENT_SHADER;
    if (!pt_source_assemble(scratch, pass->shader ? pass->shader : "gpu/depth.frag", pass->defines,
                            pass->code, &source, err) ||
        !attach_stage(program->name, last_stage, &source, err))
        return false;
    texts[1] = source.text;
    GLint linked = 0;
    glLinkProgram(program->name);
    glGetProgramiv(program->name, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[8192] = "";
        glGetProgramInfoLog(program->name, sizeof log, NULL, log);
        pt_source_blame(&source, log, err);
    }
    return linked;
}

/* GL numbers related types in runs. */
static void classify(GLenum type, struct pt_slot *slot)
{
    static const struct {
        GLenum first, last;
        enum pt_slot_kind kind;
        int components; /* of the first; each later type has one more */
    } runs[] = {
        {GL_FLOAT, GL_FLOAT, PT_SLOT_FLOATS, 1},
        {GL_FLOAT_VEC2, GL_FLOAT_VEC4, PT_SLOT_FLOATS, 2},
        {GL_INT, GL_INT, PT_SLOT_INTS, 1},
        {GL_INT_VEC2, GL_INT_VEC4, PT_SLOT_INTS, 2},
        {GL_BOOL, GL_BOOL_VEC4, PT_SLOT_INTS, 1},
        {GL_UNSIGNED_INT, GL_UNSIGNED_INT, PT_SLOT_UINTS, 1},
        {GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC4, PT_SLOT_UINTS, 2},
        {GL_FLOAT_MAT2, GL_FLOAT_MAT2, PT_SLOT_MATRIX, 4},
        {GL_FLOAT_MAT3, GL_FLOAT_MAT3, PT_SLOT_MATRIX, 9},
        {GL_FLOAT_MAT4, GL_FLOAT_MAT4, PT_SLOT_MATRIX, 16},
        {GL_SAMPLER_1D, GL_SAMPLER_2D_RECT_SHADOW, PT_SLOT_SAMPLER, 0},
        {GL_SAMPLER_1D_ARRAY, GL_SAMPLER_CUBE_SHADOW, PT_SLOT_SAMPLER, 0},
        {GL_INT_SAMPLER_1D, GL_UNSIGNED_INT_SAMPLER_BUFFER, PT_SLOT_SAMPLER, 0},
        {GL_SAMPLER_2D_MULTISAMPLE, GL_SAMPLER_2D_MULTISAMPLE, PT_SLOT_SAMPLER, 0},
        {GL_IMAGE_1D, GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY, PT_SLOT_IMAGE, 0},
    };
    slot->type = type;
    slot->kind = PT_SLOT_UNSUPPORTED;
    for (size_t i = 0; i < PT_COUNT(runs); i++) {
        if (type >= runs[i].first && type <= runs[i].last) {
            slot->kind = runs[i].kind;
            slot->components = runs[i].components + (int)(type - runs[i].first);
        }
    }
}

/* Describes one active resource, and gives it a unit if it needs one. False for GL's own inputs. */
static bool describe(GLuint program, GLenum interface, GLuint index, int units[],
                     struct pt_slot *slot)
{
    *slot = (struct pt_slot){.attribute = interface == GL_PROGRAM_INPUT};
    glGetProgramResourceName(program, interface, index, sizeof slot->name, NULL, slot->name);
    slot->name[strcspn(slot->name, "[")] = '\0';
    if (interface == GL_SHADER_STORAGE_BLOCK) {
        slot->kind = PT_SLOT_STORAGE;
        slot->location = units[slot->kind]++;
        glShaderStorageBlockBinding(program, index, slot->location);
        return true;
    }
    static const GLenum asked[] = {GL_TYPE, GL_LOCATION, GL_ARRAY_SIZE};
    GLint told[3] = {0};
    glGetProgramResourceiv(program, interface, index, 3, asked, 3, NULL, told);
    classify(told[0], slot);
    slot->location = told[1];
    slot->array_length = told[2];
    if (slot->kind == PT_SLOT_SAMPLER || slot->kind == PT_SLOT_IMAGE) {
        slot->location = units[slot->kind]++;
        glProgramUniform1i(program, told[1], slot->location);
    }
    return told[1] >= 0 && strncmp(slot->name, "gl_", 3) != 0 &&
           strncmp(slot->name, PT_ZERO_UNIFORM, strlen(PT_ZERO_UNIFORM)) != 0;
}

static bool find_slots(struct pt_arena *arena, struct pt_program *program, struct pt_error *err)
{
    static const GLenum interfaces[] = {GL_UNIFORM, GL_SHADER_STORAGE_BLOCK, GL_PROGRAM_INPUT};
    int units[PT_SLOT_UNSUPPORTED] = {0};
    for (size_t i = 0; i < PT_COUNT(interfaces); i++) {
        GLint count = 0;
        glGetProgramInterfaceiv(program->name, interfaces[i], GL_ACTIVE_RESOURCES, &count);
        if (!PT_RESERVE(arena, program->slots, program->slot_count + count, err))
            return false;
        for (int index = 0; index < count; index++)
            program->slot_count += describe(program->name, interfaces[i], index, units,
                                            &program->slots[program->slot_count]);
    }
    return true;
}

static void find_outputs(struct pt_program *program)
{
    GLint count = 0;
    glGetProgramInterfaceiv(program->name, GL_PROGRAM_OUTPUT, GL_ACTIVE_RESOURCES, &count);
    for (int index = 0; index < count; index++) {
        struct pt_slot output;
        int no_units[PT_SLOT_UNSUPPORTED] = {0};
        if (!describe(program->name, GL_PROGRAM_OUTPUT, index, no_units, &output))
            continue;
        for (int i = 0; i < output.array_length && output.location + i < PT_MAX_TARGETS; i++)
            program->outputs[output.location + i] = output;
    }
}

bool pt_pass_fail(const struct pt_pass *pass, const char *name, const char *what,
                  struct pt_error *err)
{
    if (pass->code && name)
        return pt_refuse(err, pt_code_place(pass->code, 0), "\"%s\" %s", name, what);
    const char *shader = pass->shader ? pass->shader : pass->vertex;
    return name
               ? pt_fail(err, PT_FAILED, "in the built-in shader %s, \"%s\" %s", shader, name, what)
               : pt_fail(err, PT_FAILED, "the built-in shader %s %s", shader, what);
}

/* The user's own GLSL may use all that the device has. */
static bool inspect(struct pt_arena *arena, struct pt_program *program, const struct pt_pass *pass,
                    const char *const texts[2], struct pt_error *err)
{
    if (!find_slots(arena, program, err))
        return false;
    for (struct pt_slot *slot = program->slots; slot < program->slots + program->slot_count; slot++)
        slot->stores = (slot->kind == PT_SLOT_IMAGE || slot->kind == PT_SLOT_STORAGE) &&
                       !pt_source_is_readonly(texts, 2, slot->name);
    find_outputs(program);
    const char *fault = pass->code ? NULL : pt_program_fault(program);
    return !fault || pt_pass_fail(pass, NULL, fault, err);
}

static void release_program(void *memory)
{
    glDeleteProgram(((struct pt_program *)memory)->name);
}

static struct pt_program *compile(struct pt_arena *arena, const char *const keys[],
                                  const struct pt_pass *pass, struct pt_error *err)
{
    struct pt_program *program = PT_NEW(arena, struct pt_program, 1, err);
    if (!program)
        return NULL;
    program->compute = pt_path_has_extension(keys[0], ".comp");
    program->name = glCreateProgram();
    pt_on_free(program, release_program);
    struct pt_arena scratch = {0};
    const char *texts[2];
    bool ok = link_stages(&scratch, program, pass, texts, err) &&
              inspect(arena, program, pass, texts, err);
    pt_arena_clear(&scratch);
    for (int i = 0; ok && i < PT_PROGRAM_KEYS; i++)
        ok = (program->keys[i] = pt_format(arena, err, "%s", keys[i])) != NULL;
    return ok ? program : NULL;
}

const struct pt_program *pt_program_for(struct pt_gpu *gpu, const struct pt_pass *pass,
                                        struct pt_error *err)
{
    const char *keys[PT_PROGRAM_KEYS] = {pass->shader, pass->vertex, pass->defines,
                                         pass->code ? pass->code->prelude : NULL,
                                         pass->code ? pass->code->text : NULL};
    for (int i = 0; i < PT_PROGRAM_KEYS; i++)
        keys[i] = keys[i] ? keys[i] : "";
    for (const struct pt_program *known = gpu->programs; known; known = known->next) {
        int same = 0;
        while (same < PT_PROGRAM_KEYS && !strcmp(known->keys[same], keys[same]))
            same++;
        if (same == PT_PROGRAM_KEYS)
            return known;
    }
    struct pt_arena *arena = pt_arena_child(&gpu->arena, err);
    struct pt_program *program = arena ? compile(arena, keys, pass, err) : NULL;
    if (!program) {
        /* Nothing compiles on a device that has been reset, and that is not the GLSL's fault. */
        pt_gpu_check(gpu, "compiling a shader", err);
        pt_free(arena);
        return NULL;
    }
    program->next = gpu->programs;
    gpu->programs = program;
    return program;
}
