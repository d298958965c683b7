#include "gpu/pass.h"

#include "base/vector.h"
#include "gpu/portable.h"

#include <assert.h>

static void attach(struct pt_gpu *gpu, GLenum point, const struct pt_texture *texture,
                   const struct pt_pass *pass, int layer)
{
    if (texture && texture->shape != PT_TEXTURE_2D && texture->shape != PT_TEXTURE_MULTISAMPLE)
        glNamedFramebufferTextureLayer(gpu->framebuffer, point, texture->name, pass->level, layer);
    else
        glNamedFramebufferTexture(gpu->framebuffer, point, texture ? texture->name : 0,
                                  texture ? pass->level : 0);
}

static void set_targets(struct pt_gpu *gpu, const struct pt_pass *pass)
{
    GLenum points[PT_MAX_TARGETS];
    int count = 0;
    for (int i = 0, layer = 0; i < PT_MAX_TARGETS; i++) {
        layer = i && pass->targets[i] == pass->targets[i - 1] ? layer + 1 : pass->layer;
        attach(gpu, GL_COLOR_ATTACHMENT0 + i, pass->targets[i], pass, layer);
        points[i] = pass->targets[i] ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
        count = pass->targets[i] ? i + 1 : count;
    }
    attach(gpu, GL_DEPTH_ATTACHMENT, pass->depth, pass, pass->layer);
    glNamedFramebufferDrawBuffers(gpu->framebuffer, PT_MAX(count, 1), points);

    const struct pt_texture *first = pass->targets[0] ? pass->targets[0] : pass->depth;
    assert(first);
    struct pt_rect area = pass->area;
    if (!area.width)
        area = (struct pt_rect){0, 0, PT_MAX(first->width >> pass->level, 1),
                                PT_MAX(first->height >> pass->level, 1)};
    glViewport(area.x, area.y, area.width, area.height);
    glScissor(area.x, area.y, area.width, area.height);
}

static void clear_targets(const struct pt_pass *pass)
{
    for (int i = 0; i < PT_MAX_TARGETS; i++) {
        if (!pass->targets[i])
            continue;
        if (pt_format_is_integer(pass->targets[i]->format))
            glClearBufferuiv(GL_COLOR, i, (const GLuint[4]){0});
        else
            glClearBufferfv(GL_COLOR, i, (const GLfloat[4]){0});
    }
    glDepthMask(GL_TRUE);
    if (pass->depth && !pass->keep_depth)
        glClearBufferfv(GL_DEPTH, 0, &(const GLfloat){1});
}

static void enable(GLenum feature, bool on)
{
    (on ? glEnable : glDisable)(feature);
}

static void draw(struct pt_gpu *gpu, const struct pt_pass *pass)
{
    static const GLenum primitives[] = {GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_LINES, GL_POINTS};
    enable(GL_DEPTH_TEST, pass->depth);
    glDepthMask(!pass->keep_depth);
    enable(GL_CULL_FACE, pass->cull != PT_CULL_NONE);
    glCullFace(pass->cull == PT_CULL_COUNTERCLOCKWISE ? GL_FRONT : GL_BACK);
    enable(GL_BLEND, pass->blend != PT_BLEND_REPLACE);
    glBlendFunc(GL_ONE, pass->blend == PT_BLEND_OVER ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
    glBlendEquation(pass->blend == PT_BLEND_MIN   ? GL_MIN
                    : pass->blend == PT_BLEND_MAX ? GL_MAX
                                                  : GL_FUNC_ADD);
    GLenum primitive = primitives[pass->primitive];
    GLsizei instances = PT_MAX(pass->instances, 1);
    if (!pass->vertex) {
        glDrawArrays(GL_TRIANGLES, 0, 3);
    } else if (!pass->indices) {
        glDrawArraysInstanced(primitive, (GLint)pass->first, (GLsizei)pass->count, instances);
    } else {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer
        const void *offset = (const void *)(pass->first * sizeof(GLuint));
        glVertexArrayElementBuffer(gpu->vertex_array, pass->indices->name);
        glDrawElementsInstanced(primitive, (GLsizei)pass->count, GL_UNSIGNED_INT, offset,
                                instances);
    }
}

/* Those of the bindings have been told already. */
static void await_hazards(struct pt_gpu *gpu, const struct pt_pass *pass)
{
    for (int i = 0; i <= PT_MAX_TARGETS; i++) {
        const struct pt_texture *target = i < PT_MAX_TARGETS ? pass->targets[i] : pass->depth;
        if (target)
            pt_hazards_use(&gpu->hazards, target->usage, GL_FRAMEBUFFER_BARRIER_BIT, false);
    }
    if (pass->indices)
        pt_hazards_use(&gpu->hazards, pass->indices->usage, GL_ELEMENT_ARRAY_BARRIER_BIT, false);
    pt_gpu_barrier(gpu);
}

bool pt_pass_run(struct pt_gpu *gpu, const struct pt_pass *pass, struct pt_error *err)
{
    const struct pt_program *program = pt_program_for(gpu, pass, err);
    if (!program)
        return false;
    const char *fault = pt_targets_fault(program, pass);
    if (fault)
        return pt_pass_fail(pass, NULL, fault, err);
    glUseProgram(program->name);
    bool bound = pt_program_bind(gpu, program, pass, err);
    await_hazards(gpu, pass);
    gpu->counts.passes++;
    if (bound && program->compute) {
        glDispatchCompute(PT_MAX(pass->groups[0], 1), PT_MAX(pass->groups[1], 1),
                          PT_MAX(pass->groups[2], 1));
    } else if (bound) {
        set_targets(gpu, pass);
        if (pass->clear)
            clear_targets(pass);
        draw(gpu, pass);
    }
    for (int i = 0; i < program->slot_count; i++)
        if (program->slots[i].attribute)
            glDisableVertexArrayAttrib(gpu->vertex_array, program->slots[i].location);
    return bound && pt_gpu_check(gpu, pass->shader ? pass->shader : pass->vertex, err);
}
