#include "formats/exr/exr.h"

#ifdef PT_HAVE_OPENEXR

#include <assert.h>
#include <errno.h>
#include <openexr.h>
#include <string.h>

/* A letter names each channel, in the order of a pixel's numbers. */
static const char *const channel_names[] = {[1] = "Y", [2] = "YA", [3] = "RGB", [4] = "RGBA"};

struct exr_writer {
    FILE *stream;
    const struct pt_pixels *pixels;
    exr_context_t context;
    exr_result_t result; /* the first failure */
    int stream_errno;
    exr_result_t (*zip)(exr_encode_pipeline_t *encoder); /* the library's own */
};

static bool succeeded(struct exr_writer *writer, exr_result_t result)
{
    if (writer->result == EXR_ERR_SUCCESS)
        writer->result = result;
    return result == EXR_ERR_SUCCESS;
}

static int64_t write_at(exr_const_context_t context, void *user, const void *bytes, uint64_t size,
                        uint64_t offset, exr_stream_error_func_ptr_t report)
{
    (void)context;
    (void)report;
    struct exr_writer *writer = user;
    bool placed = ftello(writer->stream) == (off_t)offset ||
                  fseeko(writer->stream, (off_t)offset, SEEK_SET) == 0;
    if (placed && fwrite(bytes, 1, size, writer->stream) == size)
        return (int64_t)size;
    writer->stream_errno = errno;
    return -1;
}

/* Without this the library prints. */
static void on_error(exr_const_context_t context, exr_result_t code, const char *message)
{
    (void)context;
    (void)code;
    (void)message;
}

static bool write_header(struct exr_writer *writer, exr_pixel_type_t type)
{
    const struct pt_pixels *pixels = writer->pixels;
    exr_context_t context = writer->context;
    int part;
    if (!succeeded(writer, exr_add_part(context, NULL, EXR_STORAGE_SCANLINE, &part)) ||
        !succeeded(writer, exr_initialize_required_attr_simple(
                               context, part, pixels->width, pixels->height, EXR_COMPRESSION_ZIP)))
        return false;
    for (int i = 0; i < pixels->channels; i++) {
        const char name[] = {channel_names[pixels->channels][i], '\0'};
        if (!succeeded(writer, exr_add_channel(context, part, name, type,
                                               EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1)))
            return false;
    }
    return succeeded(writer, exr_write_header(context));
}

/* The file has its channels in the order of the alphabet. */
static void point_at_rows(exr_encode_pipeline_t *encoder, const struct pt_pixels *pixels, int y)
{
    const char *names = channel_names[pixels->channels];
    size_t row_bytes = pt_pixels_row_bytes(pixels);
    for (int i = 0; i < encoder->channel_count; i++) {
        exr_coding_channel_info_t *channel = &encoder->channels[i];
        size_t index = strcspn(names, channel->channel_name);
        channel->user_data_type = EXR_PIXEL_FLOAT;
        channel->user_bytes_per_element = sizeof(float);
        channel->user_pixel_stride = pixels->channels * (int)sizeof(float);
        channel->user_line_stride = (int)row_bytes;
        channel->encode_from_ptr =
            (const uint8_t *)pixels->data + y * row_bytes + index * sizeof(float);
    }
}

/* Readers take a chunk that is as long as its rows to be uncompressed, but OpenEXR 3.1.5 keeps the
 * compressed bytes when they come to just that length. */
static exr_result_t zip_if_shorter(exr_encode_pipeline_t *encoder)
{
    const struct exr_writer *writer = encoder->encoding_user_data;
    exr_result_t result = writer->zip(encoder);
    if (result == EXR_ERR_SUCCESS && encoder->compressed_bytes == encoder->packed_bytes)
        memcpy(encoder->compressed_buffer, encoder->packed_buffer, encoder->packed_bytes);
    return result;
}

static bool write_chunk(struct exr_writer *writer, int y)
{
    exr_context_t context = writer->context;
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
    if (!succeeded(writer, exr_write_scanline_chunk_info(context, 0, y, &chunk)) ||
        !succeeded(writer, exr_encoding_initialize(context, 0, &chunk, &encoder)))
        return false;
    point_at_rows(&encoder, writer->pixels, y);
    bool ok = succeeded(writer, exr_encoding_choose_default_routines(context, 0, &encoder));
    writer->zip = encoder.compress_fn;
    encoder.compress_fn = zip_if_shorter;
    encoder.encoding_user_data = writer;
    ok = ok && succeeded(writer, exr_encoding_run(context, 0, &encoder));
    exr_encoding_destroy(context, &encoder);
    return ok;
}

bool pt_exr_available(struct pt_error *err)
{
    (void)err;
    return true;
}

bool pt_exr_write(FILE *stream, const struct pt_pixels *pixels, int bits, struct pt_error *err)
{
    assert(pixels->bits == 32 && (bits == 16 || bits == 32));
    struct exr_writer writer = {.stream = stream, .pixels = pixels};
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.user_data = &writer;
    setup.write_fn = write_at;
    setup.error_handler_fn = on_error;
    setup.zip_level = 1; /* higher levels gain little on floats */
    if (succeeded(&writer,
                  exr_start_write(&writer.context, "stream", EXR_WRITE_FILE_DIRECTLY, &setup))) {
        int32_t rows = 0;
        bool ok = write_header(&writer, bits == 16 ? EXR_PIXEL_HALF : EXR_PIXEL_FLOAT) &&
                  succeeded(&writer, exr_get_scanlines_per_chunk(writer.context, 0, &rows));
        for (int y = 0; ok && y < pixels->height; y += rows)
            ok = write_chunk(&writer, y);
        succeeded(&writer, exr_finish(&writer.context));
    }
    if (writer.result == EXR_ERR_SUCCESS && !writer.stream_errno)
        return true;
    return pt_fail(err, PT_FAILED, "cannot write the EXR: %s",
                   writer.stream_errno ? strerror(writer.stream_errno)
                                       : exr_get_default_error_message(writer.result));
}

#else

bool pt_exr_available(struct pt_error *err)
{
    return pt_fail(err, PT_BAD_INPUT,
                   "this build cannot write EXR; install libopenexr-dev and build again, or write "
                   "a PNG of 16 bits");
}

bool pt_exr_write(FILE *stream, const struct pt_pixels *pixels, int bits, struct pt_error *err)
{
    (void)stream;
    (void)pixels;
    (void)bits;
    return pt_exr_available(err);
}

#endif
