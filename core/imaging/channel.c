#include "imaging/channel.h"

#include "imaging/filter.h"

bool pt_draw_channel(struct pt_node *node, const struct pt_image *image, int channel,
                     struct pt_error *err)
{
    bool luminance = channel == PT_CHANNEL_LUMINANCE, color = pt_image_is_color(image);
    struct pt_image like = {
        .channels = luminance && pt_image_has_alpha(image) ? 2 : 1,
        .kind = luminance && color ? PT_IMAGE_LIGHT : PT_IMAGE_DATA,
        .cube = image->cube,
    };
    struct pt_pass pass = {"filters/grayscale.frag",
                           .bindings = PT_BINDINGS(PT_TEXTURE("input", image->texture, PT_NEAREST),
                                                   PT_SET("channel", channel),
                                                   PT_SET("encode", color && !luminance))};
    return pt_filter_draw(node, &like, &pass, err);
}
