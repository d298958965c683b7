#include "bake/blank.h"

#include "bake/job.h"

#include <string.h>

bool pt_pixels_are_blank(const struct pt_pixels *pixels)
{
    const unsigned char *bytes = pixels->data;
    return !bytes[0] && !memcmp(bytes, bytes + 1, pt_pixels_row_bytes(pixels) * pixels->height - 1);
}

struct contents {
    bool black, shaped; /* by its alpha */
};

static bool look_into(struct pt_graph *graph, const struct pt_image *image,
                      struct contents *contents, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_encoding encoding = {.bits = 8};
    struct pt_packing packing;
    const bool ok = pt_encode_now(graph, &scratch, &encoding, image, &packing, err);
    const size_t channels = ok ? packing.pixels.channels : 1,
                 alpha = channels % 2 ? channels : channels - 1;
    *contents = (struct contents){.black = true};
    for (size_t i = 0; ok && i < pt_pixels_row_bytes(&packing.pixels) * packing.pixels.height;
         i++) {
        const unsigned char *bytes = packing.pixels.data;
        if (i % channels == alpha)
            contents->shaped |= bytes[i] != bytes[alpha];
        else
            contents->black &= !bytes[i];
    }
    pt_free(encoding.packed);
    pt_arena_clear(&scratch);
    return ok;
}

/* Follows black images upstream, for as long as there is one. */
static bool find_cause(const struct pt_node *node, const struct pt_input **cause, bool *shaped,
                       struct pt_error *err)
{
    for (const struct pt_input *input = node->inputs; input; input = input->next) {
        struct contents contents = {0};
        if (input->param->takes == PT_VALUE_IMAGE && input->value.image.texture &&
            !look_into(node->graph, &input->value.image, &contents, err))
            return false;
        if (contents.black) {
            *cause = input;
            *shaped = contents.shaped;
            return contents.shaped || find_cause(input->node, cause, shaped, err);
        }
    }
    return true;
}

bool pt_warn_if_blank(const struct pt_output *output, struct pt_error *err)
{
    const struct pt_node *node = output->from.node;
    const struct pt_input *cause = NULL;
    bool shaped = false;
    if (output->writer->takes != PT_VALUE_IMAGE || output->encoding.shows)
        return true;
    if (!find_cause(node, &cause, &shaped, err))
        return false;
    if (cause)
        pt_say(node->graph->monitor, PT_WARNING, cause->place,
               "\"%s\" is wholly blank, likely because \"%s\" is black everywhere%s", output->path,
               cause->reference,
               shaped ? "; its shape is in its alpha, which a grayscale node with \"channel\": "
                        "\"alpha\" takes"
                      : "");
    else
        pt_say(node->graph->monitor, PT_WARNING, output->place, "\"%s\" is wholly blank; %s",
               output->path,
               node->varies ? "perhaps nothing has happened yet, and it needs more \"steps\", or "
                              "all has died out"
                            : "see that the parameters of its node leave something to show");
    return true;
}
