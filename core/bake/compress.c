#include "bake/compress.h"

#include "graph/upload.h"

/* A pass is short enough for a hardware watchdog, and for a signal. */
enum { BLOCKS_A_PASS = 1 << 16 };

void *pt_compress(const struct pt_graph *graph, struct pt_arena *arena,
                  const struct pt_pixels *pixels, enum pt_compression compression,
                  struct pt_error *err)
{
    const bool alpha = pixels->channels % 2 == 0;
    const struct {
        const char *shader, *defines;
    } encoders[] = {
        [PT_BC1] = {"blocks/bc1.frag", alpha ? "CUT_OUT" : NULL},
        [PT_BC3] = {"blocks/bc1.frag", "ALPHA"},
        [PT_BC4] = {"blocks/bc4.frag", NULL},
        [PT_BC5] = {"blocks/bc4.frag", "TWO_CHANNELS"},
        [PT_BC6H] = {"blocks/bc6h.frag", NULL},
        [PT_BC7] = {"blocks/bc7.frag", alpha ? "ALPHA" : NULL},
    };
    const struct pt_texture_desc desc = {.width = pt_divide_up(pixels->width, 4),
                                         .height = pt_divide_up(pixels->height, 4),
                                         .format = pt_block_bytes(compression) == 8 ? PT_RG32UI
                                                                                    : PT_RGBA32UI};
    struct pt_arena scratch = {0};
    const struct pt_texture *image = pt_pixels_upload(graph->gpu, &scratch, pixels, err);
    struct pt_pass pass = {
        .shader = encoders[compression].shader,
        .defines = encoders[compression].defines,
        .bindings = PT_BINDINGS(PT_TEXTURE("image", image, PT_NEAREST)),
        .targets = {image ? pt_texture_create(graph->gpu, &scratch, &desc, err) : NULL}};
    bool ok = pass.targets[0];
    for (int y = 0, rows = BLOCKS_A_PASS / desc.width; ok && y < desc.height; y += rows) {
        pass.area = (struct pt_rect){0, y, desc.width, PT_MIN(rows, desc.height - y)};
        ok = pt_pass_run(graph->gpu, &pass, err) &&
             (!y || (pt_gpu_pace(graph->gpu, err) &&
                     pt_progress(graph->monitor, "compressing", (double)y / desc.height, err)));
    }
    void *blocks = ok ? pt_alloc(arena, pt_texture_bytes(pass.targets[0]), 1, err) : NULL;
    ok = blocks && pt_texture_read(pass.targets[0], blocks, err);
    pt_arena_clear(&scratch);
    return ok ? blocks : NULL;
}
