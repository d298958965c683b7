/* link_shaders DEVICE FILE...: links each program that Mesa has captured, on a device that need not
 * be able to run it. */
#include "base/file.h"
#include "gpu/device.h"

#include <epoxy/gl.h>
#include <stdio.h>
#include <string.h>

/* A stage's text runs from its heading to the next. */
static int attach(GLuint program, const char *text, const char *heading, GLenum stage)
{
    if (!(text = strstr(text, heading)))
        return 0;
    text += strlen(heading);
    const char *next = strstr(text, " shader]\n");
    while (next && *next != '[')
        next--;
    const GLint length = (GLint)(next ? (size_t)(next - text) : strlen(text));
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, &length);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return 1;
}

static bool links(const struct pt_file *file)
{
    const GLuint program = glCreateProgram();
    const int stages = attach(program, file->data, "[vertex shader]\n", GL_VERTEX_SHADER) +
                       attach(program, file->data, "[fragment shader]\n", GL_FRAGMENT_SHADER) +
                       attach(program, file->data, "[compute shader]\n", GL_COMPUTE_SHADER);
    GLint linked = 0;
    char log[4096] = "";
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (!linked || !stages)
        fprintf(stderr, "%s does not link: %s\n", file->path, log);
    return linked && stages;
}

int main(int argc, char **argv)
{
    struct pt_arena arena = {0};
    struct pt_error err = {0};
    struct pt_gpu *gpu =
        argc > 2 ? pt_gpu_open(&arena, &(struct pt_device_request){argv[1], true}, &err) : NULL;
    int linked = 0;
    for (int i = 2; gpu && i < argc; i++) {
        struct pt_file file;
        linked += pt_file_read(&arena, argv[i], (size_t)1 << 20, &file, &err) && links(&file);
    }
    const bool ok = gpu && linked == argc - 2 && pt_gpu_finish(gpu, &err);
    printf("%d of %d programs link on %s\n%s", linked, argc - 2,
           gpu ? pt_gpu_device(gpu)->name : "no device", err.message);
    pt_arena_clear(&arena);
    return !ok;
}
