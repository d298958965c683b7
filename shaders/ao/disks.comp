#version 450 core
// Adds up how much of each receiver's sky the disks cover, opening the hierarchy only near it.
//
// A disk that hides behind another must not count twice. Bunnell weights each by its own occlusion
// in further passes, which fails where layers stack, as in folded cloth. Here the sky is split into
// 4 x 4 soft bins, none of which can be more than full; and since a ray into a solid meets a front
// and then a back, each bin takes only the larger of the two.
#include "lib/cube.glsl"
#include "lib/direction.glsl"

layout(local_size_x = 64) in;
layout(rgba32f) readonly uniform image2D u_disks, u_receivers;
layout(rgba32f) writeonly uniform image2D u_open, u_arriving;
uniform sampler2D u_environment;
uniform bool u_has_environment, u_sky;
uniform int u_first, u_disk_count;
uniform float u_reach, u_falloff, u_ground;
uniform mat4 u_capacities;

const float PI = 3.14159265;
const float NEAR = 3.0; // radii within which a disk is opened
const vec4 CENTRES = vec4(-0.75, -0.25, 0.25, 0.75);

ivec2 place(int item, int texels, int texel)
{
    return ivec2((item & 2047) * texels + texel, item >> 11);
}

// The bins lie over the sky as seen from above, where equal areas give equal light. A disk
// that looks large is spread over more of them, or it would overfill one and be lost.
vec4 spread(float along, float width)
{
    vec4 shares = max(width - abs(clamp(along, CENTRES.x, CENTRES.w) - CENTRES), 0.0);
    return shares / dot(shares, vec4(1.0));
}

// How much something of this radius counts at this distance.
float in_reach(float distance, float radius)
{
    float fade = pow(max(1.0 - distance / u_reach, 1e-9), u_falloff);
    return fade * clamp(0.5 + (u_reach - distance) / max(radius, 1e-12), 0.0, 1.0);
}

// The share of a bin that the ground, or the horizon of a sky, takes.
float floored(vec3 position, vec3 way)
{
    float height = max(position.y - u_ground, 0.0);
    float hit = u_sky              ? 1.0
                : height < u_reach ? in_reach(height / max(-way.y, 0.1), 0.3 * u_reach)
                                   : 0.0;
    return hit * clamp(0.5 - 1.2 * way.y, 0.0, 1.0);
}

// A receiver on a crease lies in the plane of the wall beside it, where no disk can be seen. So it
// is held to be at least its own spacing in front of whatever stands across its surface.
vec3 stepped_back(vec3 way, vec4 facing, vec3 normal, float spacing)
{
    vec3 outward = facing.xyz / max(facing.w, 1e-30);
    float height = -dot(way, outward),
          across = smoothstep(0.3, 0.8, length(cross(outward, normal)));
    float lacking = max(spacing - height, 0.0) * clamp(1.0 + 3.0 * height / spacing, 0.0, 1.0);
    return way - outward * lacking * across;
}

void main()
{
    int own = u_first + int(gl_GlobalInvocationID.x);
    vec3 position = imageLoad(u_receivers, place(own, 2, 0)).xyz;
    vec4 second = imageLoad(u_receivers, place(own, 2, 1));
    vec3 normal = second.xyz;
    float spacing = second.w;
    mat3 frame = frame_around(normal);

    mat4 fronts = mat4(0.0), backs = mat4(0.0);
    vec4 bounced = vec4(0.0);
    for (int disk = 0; disk < u_disk_count;) {
        vec4 sphere = imageLoad(u_disks, place(disk, 5, 0)),
             squares = imageLoad(u_disks, place(disk, 5, 2));
        vec3 way = sphere.xyz - position;
        float distance = max(length(way), 1e-9);
        int next = int(squares.w);
        bool seen = dot(way, normal) > -sphere.w && distance - sphere.w < u_reach;
        if (seen && distance < NEAR * sphere.w && next > disk + 1) {
            disk++;
            continue;
        }
        vec4 facing = imageLoad(u_disks, place(disk, 5, 1));
        vec3 products = imageLoad(u_disks, place(disk, 5, 3)).xyz;
        vec3 light = imageLoad(u_disks, place(disk, 5, 4)).xyz;
        disk = next;

        way = stepped_back(way, facing, normal, spacing);
        distance = max(length(way), 1e-9);
        way /= distance;
        vec3 local = way * frame;
        // The area that it shows, both sides together, and by how much the fronts exceed the backs.
        float shown = sqrt(max(
            facing.w * (dot(squares.xyz, way * way) + 2.0 * dot(products, way * way.yzx)), 0.0));
        float excess = clamp(-dot(facing.xyz, way), -shown, shown);
        float cover = 0.5 * max(local.z, 0.0) * in_reach(distance, sphere.w) /
                      (PI * distance * distance + 0.5 * shown);
        float width = 0.5 + 2.0 * max(sphere.w / distance - 1.0 / NEAR, 0.0);
        mat4 bins = outerProduct(spread(local.x, width), spread(local.y, width));
        fronts += bins * (cover * (shown + excess));
        backs += bins * (cover * (shown - excess));
        // What is nearer is less likely to be hidden, and a back is seen only on a thin sheet.
        bounced += vec4(light, 1.0) * cover * (shown + 0.95 * excess) / (distance + 0.5);
    }

    vec4 open = vec4(0.0);
    float covered = 0.0;
    for (int i = 0; i < 16; i++) {
        vec2 at = vec2(CENTRES[i & 3], CENTRES[i >> 2]);
        at *= min(1.0, 0.88 / length(at));
        vec3 way = frame * vec3(at, sqrt(1.0 - dot(at, at)));
        float capacity = u_capacities[i >> 2][i & 3];
        float taken = min(max(fronts[i >> 2][i & 3], backs[i >> 2][i & 3]), capacity);
        covered += taken;
        open += vec4(way, 1.0) * (capacity - taken) * (1.0 - floored(position, way));
    }
    open.xyz += 1e-3 * normal + vec3(0.0, 1e-9, 0.0);
    vec3 direct = u_has_environment ? cube_sample(u_environment, open.xyz).rgb : vec3(1.0);
    imageStore(u_open, place(own, 1, 0), vec4(normalize(open.xyz), min(open.w, 1.0)));
    imageStore(u_arriving, place(own, 1, 0),
               vec4(direct * open.w + covered * bounced.rgb / max(bounced.a, 1e-20), 1.0));
}
