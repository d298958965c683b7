/* Hands a pass's values to the slots of its program. */
#include "gpu/portable.h"

#include "base/budget.h"
#include "base/vector.h"

#include <string.h>

/* The most that a device may ask of a storage block's offset. */
enum { WIDEST_ALIGNMENT = 256 };

/* The one problem with a binding that is the job's, and not the shader's. */
static const char too_large[] = "is too large";

bool pt_binding_find(const void *bindings, const char *name, struct pt_binding *found)
{
    for (const struct pt_binding *binding = bindings; binding && binding->name; binding++) {
        if (!strcmp(binding->name, name)) {
            *found = *binding;
            return true;
        }
    }
    return false;
}

static bool find(const struct pt_pass *pass, const char *name, struct pt_binding *found)
{
    bool prefixed = (name[0] == 'u' || name[0] == 'a') && name[1] == '_';
    const char *bare = prefixed ? name + 2 : name;
    if (pt_binding_find(pass->bindings, bare, found) ||
        pt_binding_find(pass->bindings, name, found))
        return true;
    return pass->look_up && ((prefixed && pass->look_up(pass->context, name, found)) ||
                             pass->look_up(pass->context, bare, found));
}

static GLuint sampler_for(struct pt_gpu *gpu, unsigned how)
{
    GLuint *sampler = &gpu->samplers[how];
    if (*sampler)
        return *sampler;
    GLint edge = how & PT_ZERO_BORDER ? GL_CLAMP_TO_BORDER : GL_CLAMP_TO_EDGE;
    GLint filter = how & PT_LINEAR ? GL_LINEAR : GL_NEAREST;
    GLint mip_filter = how & PT_LINEAR ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST;
    glCreateSamplers(1, sampler);
    glSamplerParameteri(*sampler, GL_TEXTURE_MAG_FILTER, how & PT_BLOCKY ? GL_NEAREST : filter);
    glSamplerParameteri(*sampler, GL_TEXTURE_MIN_FILTER, how & PT_MIPS ? mip_filter : filter);
    glSamplerParameteri(*sampler, GL_TEXTURE_WRAP_S,
                        how & PT_MIRROR_X ? GL_MIRRORED_REPEAT
                        : how & PT_WRAP_X ? GL_REPEAT
                                          : edge);
    glSamplerParameteri(*sampler, GL_TEXTURE_WRAP_T,
                        how & PT_MIRROR_Y ? GL_MIRRORED_REPEAT
                        : how & PT_WRAP_Y ? GL_REPEAT
                                          : edge);
    glSamplerParameteri(*sampler, GL_TEXTURE_WRAP_R, how & PT_WRAP_Z ? GL_REPEAT : edge);
    if (how & PT_COMPARE)
        glSamplerParameteri(*sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    return *sampler;
}

/* This and the next three return what is wrong with the binding, or NULL. */
static const char *bind_texture(struct pt_gpu *gpu, const struct pt_pass *pass,
                                const struct pt_slot *slot, const struct pt_binding *binding)
{
    const struct pt_texture *texture = binding->texture;
    const char *fault = pt_texture_fault(pass, slot, binding);
    if (fault)
        return fault;
    pt_hazards_use(&gpu->hazards, texture->usage,
                   slot->kind == PT_SLOT_IMAGE ? GL_SHADER_IMAGE_ACCESS_BARRIER_BIT
                                               : GL_TEXTURE_FETCH_BARRIER_BIT,
                   slot->stores);
    if (slot->kind == PT_SLOT_IMAGE) {
        glBindImageTexture(slot->location, texture->name, binding->level, GL_TRUE, 0, GL_READ_WRITE,
                           pt_format_info(texture->format)->internal);
    } else {
        glBindTextureUnit(slot->location, texture->name);
        glBindSampler(slot->location, sampler_for(gpu, binding->sampling));
    }
    return NULL;
}

static const char *bind_buffer(struct pt_gpu *gpu, const struct pt_slot *slot,
                               const struct pt_binding *binding)
{
    const struct pt_buffer *buffer = binding->buffer;
    if (!buffer)
        return "is given no buffer";
    pt_hazards_use(&gpu->hazards, buffer->usage,
                   slot->attribute ? GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT
                                   : GL_SHADER_STORAGE_BARRIER_BIT,
                   slot->stores);
    if (!slot->attribute) {
        size_t length = binding->length ? binding->length : buffer->size - binding->offset;
        if (length > gpu->limits.storage_block_bytes)
            return too_large;
        if (binding->offset % WIDEST_ALIGNMENT)
            return "starts at an offset that not every device can bind";
        glBindBufferRange(GL_SHADER_STORAGE_BUFFER, slot->location, buffer->name,
                          (GLintptr)binding->offset, (GLsizeiptr)PT_MAX(length, 4));
        return NULL;
    }
    GLuint array = gpu->vertex_array, at = slot->location;
    if (slot->kind == PT_SLOT_FLOATS)
        glVertexArrayAttribFormat(array, at, slot->components, GL_FLOAT, GL_FALSE, 0);
    else
        glVertexArrayAttribIFormat(array, at, slot->components,
                                   slot->kind == PT_SLOT_INTS ? GL_INT : GL_UNSIGNED_INT, 0);
    glVertexArrayVertexBuffer(array, at, buffer->name, (GLintptr)binding->offset,
                              binding->stride ? binding->stride : 4 * slot->components);
    glVertexArrayBindingDivisor(array, at, binding->divisor);
    glEnableVertexArrayAttrib(array, at);
    return NULL;
}

static const char *set_floats(const struct pt_slot *slot, const float *floats, size_t length)
{
    if (length % slot->components)
        return "is given the wrong count of numbers";
    GLsizei count = (GLsizei)PT_MIN(length / slot->components, (size_t)slot->array_length);
    if (slot->kind == PT_SLOT_MATRIX)
        (slot->components == 4   ? glUniformMatrix2fv
         : slot->components == 9 ? glUniformMatrix3fv
                                 : glUniformMatrix4fv)(slot->location, count, GL_FALSE, floats);
    else
        (PFNGLUNIFORM1FVPROC[]){glUniform1fv, glUniform2fv, glUniform3fv,
                                glUniform4fv}[slot->components - 1](slot->location, count, floats);
    return NULL;
}

static const char *set_numbers(const struct pt_slot *slot, const struct pt_binding *binding)
{
    bool real = slot->kind == PT_SLOT_FLOATS || slot->kind == PT_SLOT_MATRIX;
    if (binding->array)
        return real ? set_floats(slot, binding->array, binding->length) : "is not made of floats";
    if (slot->kind == PT_SLOT_UNSUPPORTED || slot->components > 4)
        return "has a type that its value does not fit";
    float floats[4];
    GLint ints[4];
    GLuint uints[4];
    for (int i = 0; i < 4; i++) {
        floats[i] = (float)binding->numbers[i];
        uints[i] = (GLuint)llround(binding->numbers[i]);
        ints[i] = (GLint)uints[i];
    }
    if (real)
        return set_floats(slot, floats, slot->components);
    if (slot->kind == PT_SLOT_INTS)
        (PFNGLUNIFORM1IVPROC[]){glUniform1iv, glUniform2iv, glUniform3iv,
                                glUniform4iv}[slot->components - 1](slot->location, 1, ints);
    else
        (PFNGLUNIFORM1UIVPROC[]){glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                 glUniform4uiv}[slot->components - 1](slot->location, 1, uints);
    return NULL;
}

bool pt_program_bind(struct pt_gpu *gpu, const struct pt_program *program,
                     const struct pt_pass *pass, struct pt_error *err)
{
    for (int i = 0; i < program->slot_count; i++) {
        const struct pt_slot *slot = &program->slots[i];
        bool opaque = slot->kind == PT_SLOT_SAMPLER || slot->kind == PT_SLOT_IMAGE;
        bool stored = slot->attribute || slot->kind == PT_SLOT_STORAGE;
        struct pt_binding binding = {0};
        const char *problem;
        if (!find(pass, slot->name, &binding))
            /* The user's uniforms may have initialisers. */
            problem = pass->code && !opaque && !stored ? NULL : "is given no value";
        else if (opaque)
            problem = bind_texture(gpu, pass, slot, &binding);
        else
            problem = stored ? bind_buffer(gpu, slot, &binding) : set_numbers(slot, &binding);
        if (problem == too_large)
            return pt_fail(err, PT_BAD_INPUT,
                           "this needs a buffer of %s, but the device's limit is %s; ask for a "
                           "smaller size or count",
                           pt_amount((double)binding.buffer->size).text,
                           pt_amount((double)gpu->limits.storage_block_bytes).text);
        if (problem)
            return pt_pass_fail(pass, slot->name, problem, err);
    }
    return true;
}
