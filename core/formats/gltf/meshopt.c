#include "formats/gltf/meshopt.h"

#ifdef PT_HAVE_MESHOPTIMIZER

#include "formats/gltf/accessor.h"

#include <meshoptimizer.h>
#include <string.h>

/* No stream grows more than this, so a few bytes cannot make us allocate much. */
enum { BEST_RATIO = 1024, MAX_STRIDE = 256 };

bool pt_meshopt_available(void)
{
    return true;
}

struct meshopt_stream {
    const char *mode, *filter;
    size_t count, stride;
};

static bool is(const char *text, const char *word)
{
    return text && !strcmp(text, word);
}

/* The library asserts these. */
static bool is_sound(const struct meshopt_stream *stream)
{
    const size_t stride = stream->stride;
    const bool unfiltered = !stream->filter || is(stream->filter, "NONE");
    if (is(stream->mode, "TRIANGLES") || is(stream->mode, "INDICES"))
        return unfiltered && (stride == 2 || stride == 4) &&
               (is(stream->mode, "INDICES") || stream->count % 3 == 0);
    if (!is(stream->mode, "ATTRIBUTES") || !stride || stride % 4)
        return false;
    if (is(stream->filter, "OCTAHEDRAL") || is(stream->filter, "COLOR"))
        return stride <= 8;
    return is(stream->filter, "QUATERNION") ? stride == 8
                                            : unfiltered || is(stream->filter, "EXPONENTIAL");
}

static bool unpack(const struct meshopt_stream *stream, const struct pt_gltf_view *view, void *out)
{
    const size_t count = stream->count, stride = stream->stride;
    if (is(stream->mode, "TRIANGLES"))
        return !meshopt_decodeIndexBuffer(out, count, stride, view->bytes, view->size);
    if (is(stream->mode, "INDICES"))
        return !meshopt_decodeIndexSequence(out, count, stride, view->bytes, view->size);
    if (view->size && view->bytes[0] == PT_MESHOPT_VERSION_1
            ? !pt_meshopt_decode_version_1(out, count, stride, view->bytes, view->size)
            : meshopt_decodeVertexBuffer(out, count, stride, view->bytes, view->size) != 0)
        return false;
    if (is(stream->filter, "OCTAHEDRAL"))
        meshopt_decodeFilterOct(out, count, stride);
    else if (is(stream->filter, "QUATERNION"))
        meshopt_decodeFilterQuat(out, count, stride);
    else if (is(stream->filter, "EXPONENTIAL"))
        meshopt_decodeFilterExp(out, count, stride);
    else if (is(stream->filter, "COLOR"))
        pt_meshopt_decode_colors(out, count, stride);
    return true;
}

bool pt_meshopt_decode(struct pt_gltf *gltf, const struct pt_json *extension,
                       struct pt_gltf_view *view)
{
    struct meshopt_stream stream = {.mode = pt_json_text(extension, "mode"),
                                    .filter = pt_json_text(extension, "filter")};
    stream.count = pt_gltf_whole(gltf, extension, "count", PT_GLTF_REQUIRED, PT_GLTF_MAX_ELEMENTS);
    stream.stride = pt_gltf_whole(gltf, extension, "byteStride", PT_GLTF_REQUIRED, MAX_STRIDE);
    if (!is_sound(&stream))
        return pt_gltf_refuse(gltf, extension,
                              "its mode, filter, byteStride and count do not go together");
    const size_t size = stream.count * stream.stride;
    /* Older versions of the filters work on four elements at a time. */
    uint8_t *out = size / BEST_RATIO <= view->size
                       ? pt_gltf_alloc(gltf, stream.count + 3, stream.stride)
                       : NULL;
    if (!out || !unpack(&stream, view, out))
        return pt_gltf_refuse(gltf, extension, "its data is damaged; copy or export it again");
    view->bytes = out;
    view->size = size;
    return true;
}

#else

bool pt_meshopt_available(void)
{
    return false;
}

bool pt_meshopt_decode(struct pt_gltf *gltf, const struct pt_json *extension,
                       struct pt_gltf_view *view)
{
    (void)view;
    return pt_gltf_refuse(gltf, extension,
                          "this build cannot decode %s; install libmeshoptimizer-dev and build "
                          "again, or export the file uncompressed",
                          extension->key);
}

#endif
