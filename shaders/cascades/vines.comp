#version 450 core
// Crawls one shoot over the rock. A branch first retraces its vine as far as the fork, so that no
// invocation waits for another.
#include "cascades/ground.glsl"
#include "lib/noise.glsl"

layout(local_size_x = 16) in;

// As struct joint of vines.c.
struct Joint {
    vec3 position;
    float reached; // the length from the root; negative where the shoot has no joint
    vec3 normal;
    float unused;
};

layout(std430) writeonly buffer Joints
{
    Joint joints[];
};
uniform uint u_seed;
uniform int u_count, u_branches, u_joint_count;
uniform float u_stride, u_radius, u_curl, u_climb;

// Moves to where a stem rests on the rock. False if there is no such place near by.
bool settle(inout vec3 p, out vec3 normal)
{
    for (int i = 0; i < 3; i++) {
        Ground ground = ground_at(p);
        normal = ground.normal;
        p += normal * clamp(u_radius - ground.height, -u_stride, u_stride);
    }
    return !is_solid(p) && ground_at(p).height < u_radius + 2.0 * u_stride;
}

bool take_root(uint key, out vec3 p)
{
    bool landed = false;
    for (uint attempt = 0u; attempt < 8u && !landed; attempt++) {
        vec3 random = hash_unit3(hash_next(key, attempt));
        landed = land(bearing(360.0 * random.x), random.y, p);
    }
    return landed;
}

void main()
{
    int shoot = int(gl_GlobalInvocationID.x), branch = shoot % (u_branches + 1);
    if (shoot >= u_count * (u_branches + 1))
        return;
    uint key = hash_next(u_seed, uint(shoot / (u_branches + 1)));
    vec3 random = hash_unit3(hash_next(hash(key), uint(branch)));
    int fork = branch == 0 ? 0 : int(0.6 * random.x * float(u_joint_count));
    int end = fork + int(float(u_joint_count) * (branch == 0 ? 1.0 : mix(0.15, 0.4, random.y)));

    vec3 p, normal, heading = random_offset(key) + u_climb * UP;
    bool alive = take_root(key, p);
    for (int i = 0; i < u_joint_count; i++) {
        alive = settle(p, normal) && alive && i < end;
        float reached = float(i) * u_stride;
        joints[shoot * u_joint_count + i] =
            Joint(p, alive && i >= fork ? reached : -1.0, normal, 0.0);

        bool forked = branch > 0 && i >= fork;
        float turn =
            u_curl * u_stride * noise(vec2(9.0 * reached, forked ? branch : 0) + 0.37, key);
        turn += forked && i == fork ? (random.z < 0.5 ? -1.0 : 1.0) : 0.0;
        heading += turn * cross(normal, heading) + 4.0 * u_climb * u_stride * UP;
        heading = direction_or(heading - normal * dot(heading, normal), normal.yzx);
        p += u_stride * heading;
    }
}
