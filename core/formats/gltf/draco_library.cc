#include "formats/gltf/draco_library.h"

#include <cstdio>
#include <draco/compression/decode.h>

namespace
{

template <typename Number>
bool convert(const draco::PointAttribute &attribute, uint32_t count, int width, size_t stride,
             void *out)
{
    for (uint32_t i = 0; i < count; i++) {
        auto *element = reinterpret_cast<Number *>(static_cast<char *>(out) + i * stride);
        if (!attribute.ConvertValue(attribute.mapped_index(draco::PointIndex(i)),
                                    static_cast<int8_t>(width), element))
            return false;
    }
    return true;
}

void decode(const void *bytes, size_t size, pt_draco_geometry &geometry)
{
    draco::DecoderBuffer buffer;
    buffer.Init(static_cast<const char *>(bytes), size);
    const auto kind = draco::Decoder::GetEncodedGeometryType(&buffer);
    auto result = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
    if (!result.ok()) {
        snprintf(geometry.reason, sizeof geometry.reason, "%s", result.status().error_msg());
        return;
    }
    draco::PointCloud *points = std::move(result).value().release();
    geometry.decoded = points;
    geometry.vertex_count = points->num_points();
    if (kind.ok() && kind.value() == draco::TRIANGULAR_MESH)
        geometry.triangle_count = static_cast<draco::Mesh *>(points)->num_faces();
}

} // namespace

pt_draco_geometry pt_draco_open(const void *bytes, size_t size)
{
    pt_draco_geometry geometry{};
    try {
        decode(bytes, size, geometry);
    } catch (const std::bad_alloc &) {
        geometry.out_of_memory = true;
    } catch (const std::exception &failure) {
        snprintf(geometry.reason, sizeof geometry.reason, "%s", failure.what());
    }
    return geometry;
}

void pt_draco_close(pt_draco_geometry *geometry)
{
    delete static_cast<draco::PointCloud *>(geometry->decoded);
    geometry->decoded = nullptr;
}

void pt_draco_indices(const pt_draco_geometry *geometry, uint32_t *indices)
{
    const auto *points = static_cast<const draco::PointCloud *>(geometry->decoded);
    for (uint32_t t = 0; t < geometry->triangle_count; t++)
        for (draco::PointIndex corner :
             static_cast<const draco::Mesh *>(points)->face(draco::FaceIndex(t)))
            *indices++ = corner.value();
}

bool pt_draco_attribute(const pt_draco_geometry *geometry, uint32_t id, int component, int width,
                        size_t stride, void *out)
{
    /* By glTF's numbers, from 5120. */
    static constexpr decltype(&convert<float>) converters[] = {
        convert<int8_t>,  convert<uint8_t>,  convert<int16_t>, convert<uint16_t>,
        convert<int32_t>, convert<uint32_t>, convert<float>};
    const draco::PointAttribute *attribute =
        static_cast<const draco::PointCloud *>(geometry->decoded)->GetAttributeByUniqueId(id);
    return attribute &&
           converters[component - 5120](*attribute, geometry->vertex_count, width, stride, out);
}
