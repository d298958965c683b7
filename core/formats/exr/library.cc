#include "formats/exr/library.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>

#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <vector>

namespace
{

struct memory_stream : Imf::IStream {
    const char *bytes;
    uint64_t length, at = 0;

    memory_stream(const void *data, size_t size)
        : Imf::IStream(""), bytes(static_cast<const char *>(data)), length(size)
    {
    }

    bool read(char *to, int count) override
    {
        if (count < 0 || at > length || static_cast<uint64_t>(count) > length - at)
            throw std::runtime_error("it ends too soon");
        std::memcpy(to, bytes + at, count);
        at += count;
        return at < length;
    }
    uint64_t tellg() override
    {
        return at;
    }
    void seekg(uint64_t position) override
    {
        at = position;
    }
};

struct opened_file {
    memory_stream stream;
    Imf::MultiPartInputFile file;
    std::vector<const char *> channels;

    opened_file(const void *data, size_t size) : stream(data, size), file(stream, 0, false)
    {
    }
};

pt_exr_window window_of(const Imath::Box2i &box)
{
    return {box.min.x, box.min.y, box.max.x, box.max.y};
}

/* Its messages begin with the name of the file, which is empty here. */
void keep_reason(pt_exr_input *input, const std::exception &error)
{
    const char *name = std::strstr(error.what(), "\"\". ");
    std::snprintf(input->reason, sizeof input->reason, "%s", name ? name + 4 : error.what());
}

} // namespace

pt_exr_input pt_exr_open(const void *bytes, size_t size, int longest_side)
{
    pt_exr_input input = {};
    try {
        Imf::Header::setMaxImageSize(longest_side, longest_side);
        Imf::Header::setMaxTileSize(longest_side, longest_side);
        auto opened = std::make_unique<opened_file>(bytes, size);
        if (!opened->file.partComplete(0))
            throw std::runtime_error("some of its rows were never written");
        const Imf::Header &header = opened->file.header(0);
        for (auto channel = header.channels().begin(); channel != header.channels().end();
             ++channel)
            opened->channels.push_back(channel.name());
        input.data = window_of(header.dataWindow());
        input.display = window_of(header.displayWindow());
        input.parts = opened->file.parts();
        input.channels = opened->channels.data();
        input.channel_count = static_cast<int>(opened->channels.size());
        input.opened = opened.release();
    } catch (const std::exception &error) {
        keep_reason(&input, error);
    }
    return input;
}

void pt_exr_close(pt_exr_input *input)
{
    delete static_cast<opened_file *>(input->opened);
    input->opened = nullptr;
}

bool pt_exr_take(pt_exr_input *input, const char *const *channels, int count, float *pixels)
{
    try {
        Imf::InputPart part(static_cast<opened_file *>(input->opened)->file, 0);
        const Imath::Box2i window = part.header().dataWindow();
        Imf::FrameBuffer buffer;
        for (int i = 0; i < count; i++) {
            float *first = pixels + i;
            buffer.insert(channels[i],
                          Imf::Slice::Make(Imf::FLOAT, first, window, count * sizeof(float)));
        }
        part.setFrameBuffer(buffer);
        part.readPixels(window.min.y, window.max.y);
        return true;
    } catch (const std::exception &error) {
        keep_reason(input, error);
        return false;
    }
}
