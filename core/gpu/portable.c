#include "gpu/portable.h"

#include "base/vector.h"

/* What OpenGL 4.5 guarantees to one stage; a whole program is held to that. Images, storage blocks
 * and targets share one limit. */
enum { SAMPLERS = 16, WRITABLES = 8, UNIFORM_COMPONENTS = 1024 };

const char *pt_program_fault(const struct pt_program *program)
{
    int samplers = 0, writables = 0, components = 0;
    for (const struct pt_slot *slot = program->slots; slot < program->slots + program->slot_count;
         slot++) {
        samplers += slot->kind == PT_SLOT_SAMPLER;
        writables += slot->kind == PT_SLOT_IMAGE || slot->kind == PT_SLOT_STORAGE;
        /* A device may give each element of an array a whole vector. */
        components += slot->array_length > 1 ? slot->array_length * PT_MAX(slot->components, 4)
                                             : slot->components;
    }
    for (int i = 0; i < PT_MAX_TARGETS; i++)
        writables += program->outputs[i].components > 0;
    if (samplers > SAMPLERS)
        return "uses more samplers than every device has";
    if (writables > WRITABLES)
        return "uses more images, storage blocks and targets than every device has";
    return components > UNIFORM_COMPONENTS ? "uses more uniforms than every device has" : NULL;
}

/* The samplers and images that can read a texture of each shape. */
static const struct {
    GLenum floats[2], integers[2], shadow;
} readers[] = {
    [PT_TEXTURE_2D] = {{GL_SAMPLER_2D, GL_IMAGE_2D},
                       {GL_UNSIGNED_INT_SAMPLER_2D, GL_UNSIGNED_INT_IMAGE_2D},
                       GL_SAMPLER_2D_SHADOW},
    [PT_TEXTURE_3D] = {{GL_SAMPLER_3D, GL_IMAGE_3D},
                       {GL_UNSIGNED_INT_SAMPLER_3D, GL_UNSIGNED_INT_IMAGE_3D},
                       GL_NONE},
    [PT_TEXTURE_ARRAY] = {{GL_SAMPLER_2D_ARRAY, GL_IMAGE_2D_ARRAY},
                          {GL_UNSIGNED_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_IMAGE_2D_ARRAY},
                          GL_SAMPLER_2D_ARRAY_SHADOW},
    [PT_TEXTURE_CUBE] = {{GL_SAMPLER_CUBE, GL_IMAGE_CUBE},
                         {GL_UNSIGNED_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_IMAGE_CUBE},
                         GL_SAMPLER_CUBE_SHADOW},
    /* A device may offer a multisample texture of integers, or as an image, with one sample only.
     */
    [PT_TEXTURE_MULTISAMPLE] = {.floats = {GL_SAMPLER_2D_MULTISAMPLE}},
    [PT_TEXTURE_LIST] = {{GL_SAMPLER_BUFFER, GL_IMAGE_BUFFER},
                         {GL_UNSIGNED_INT_SAMPLER_BUFFER, GL_UNSIGNED_INT_IMAGE_BUFFER},
                         GL_NONE},
};

const char *pt_texture_fault(const struct pt_pass *pass, const struct pt_slot *slot,
                             const struct pt_binding *binding)
{
    const struct pt_texture *texture = binding->texture;
    if (!texture)
        return "is given no texture";
    bool drawn_to = texture == pass->depth;
    for (int i = 0; i < PT_MAX_TARGETS; i++)
        drawn_to |= texture == pass->targets[i];
    if (drawn_to)
        return "is also drawn to";
    bool integers = pt_format_is_integer(texture->format), image = slot->kind == PT_SLOT_IMAGE;
    if (binding->sampling & PT_COMPARE)
        return slot->type == readers[texture->shape].shadow &&
                       pt_format_info(texture->format)->layout == GL_DEPTH_COMPONENT
                   ? NULL
                   : "compares, but is no shadow sampler of a depth texture";
    if (slot->type !=
        (integers ? readers[texture->shape].integers : readers[texture->shape].floats)[image])
        return "is given a texture of another shape or kind of number";
    return integers && !image && binding->sampling & PT_LINEAR ? "filters integers" : NULL;
}

const char *pt_targets_fault(const struct pt_program *program, const struct pt_pass *pass)
{
    bool draws = !program->compute && (!pass->vertex || pass->count);
    for (int i = 0; draws && i < PT_MAX_TARGETS; i++) {
        const struct pt_texture *target = pass->targets[i];
        if (!target)
            continue;
        const struct pt_format_info *format = pt_format_info(target->format);
        if (format->channels == 3)
            return "draws to three channels, which a device need not offer";
        if (program->outputs[i].components < format->channels)
            return "leaves a channel of a target unwritten";
        if ((program->outputs[i].kind == PT_SLOT_UINTS) != pt_format_is_integer(target->format))
            return "writes another kind of number than its target holds";
    }
    return NULL;
}
