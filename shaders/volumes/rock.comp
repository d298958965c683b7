#version 450 core
// An invocation makes four samples that differ only in Z. They share the uniforms, the random turns
// and whatever depends on the height alone, which would else be a third of the work.
#define FILL_RUNS
#include "lib/stone.glsl"
#include "volumes/fill.glsl"

uniform uint u_seed;
uniform float u_taper;
uniform vec2 u_height_range;
uniform bool u_has_pillars, u_has_channel, u_has_fence, u_has_helix, u_has_shelves, u_has_noise,
    u_has_strata, u_has_facets, u_has_cracks;
uniform float u_pillars_weight, u_pillars_spread, u_pillars_wander, u_pillars_frequency;
uniform float u_channel_weight, u_fence_weight, u_helix_weight, u_helix_frequency;
uniform float u_shelves_weight, u_shelves_frequency, u_noise_depth, u_noise_frequency;
uniform float u_strata_depth, u_strata_frequency, u_strata_tilt;
uniform float u_facets_depth, u_facets_frequency, u_cracks_depth, u_cracks_frequency;
uniform int u_pillars_count, u_noise_octaves, u_facets_octaves;

const float TURN = 6.2831853;
const uint PHASES = 0u, PILLARS = 1u, NOISE = 2u, STRATA = 3u, FACETS = 4u, CRACKS = 5u;

// The samples of a run, as `first + z * along` in some frame.
struct Run {
    vec3 first, along;
    vec4 z;
};

// A term of the column's shape at each sample, with its slopes.
struct Shape {
    vec4 value, along_x, along_z;
};

// Hardware's sine and cosine are accurate only near 0.
vec2 heading(float angle)
{
    angle -= TURN * round(angle / TURN);
    return vec2(cos(angle), sin(angle));
}

// Adds 1 / distance - 1 from an upright line, kept finite on the line itself.
void add_nearness(inout Shape shape, float weight, float x, vec4 z)
{
    vec4 near = inversesqrt(x * x + z * z + 0.01), steepness = weight * near * near * near;
    shape.value += weight * (near - 1.0);
    shape.along_x -= steepness * x;
    shape.along_z -= steepness * z;
}

// Smooth noise in the plane, from -1 to 1.
vec2 stray(float along, uint seed)
{
    float knot = floor(along);
    vec2 from = hash_unit3(hash_next(seed, uint(int(knot)))).xy;
    vec2 to = hash_unit3(hash_next(seed, uint(int(knot) + 1))).xy;
    return 2.0 * mix(from, to, smoothstep(0.0, 1.0, along - knot)) - 1.0;
}

void add_pillars(inout Shape shape, vec2 xy, vec4 z, uint seed)
{
    for (int i = 0; i < u_pillars_count; i++) {
        uint own = hash_next(seed, uint(i));
        vec2 home = heading(TURN * (hash_unit(seed) + float(i) / float(u_pillars_count)));
        vec2 strayed = stray(xy.y * u_pillars_frequency + hash_unit(own), own);
        vec2 centre = u_pillars_spread * home + u_pillars_wander * strayed;
        add_nearness(shape, u_pillars_weight, xy.x - centre.x, z - centre.y);
    }
}

// About the depth below the unweathered surface, so that weathering cuts as deep everywhere.
vec4 column(vec2 xy, vec4 z, vec3 phases)
{
    Shape shape = Shape(vec4(0.0), vec4(0.0), vec4(0.0));
    if (u_has_pillars)
        add_pillars(shape, xy, z, hash_next(u_seed, PILLARS));
    if (u_has_channel)
        add_nearness(shape, -u_channel_weight, xy.x, z);
    if (u_has_fence) {
        vec4 squared = xy.x * xy.x + z * z, rise = u_fence_weight * sqrt(squared);
        shape = Shape(shape.value - rise * squared, shape.along_x - 3.0 * rise * xy.x,
                      shape.along_z - 3.0 * rise * z);
    }
    if (u_has_helix) {
        vec2 bulge = u_helix_weight * heading(xy.y * u_helix_frequency + phases.x);
        shape = Shape(shape.value + xy.x * bulge.x + z * bulge.y, shape.along_x + bulge.x,
                      shape.along_z + bulge.y);
    }
    if (u_has_shelves)
        shape.value += u_shelves_weight * heading(xy.y * u_shelves_frequency + phases.y).x;
    // The constant part keeps the pillars' steep cores deep, where cracks would else break through.
    vec4 steepness = shape.along_x * shape.along_x + shape.along_z * shape.along_z;
    return shape.value * (0.5 * inversesqrt(steepness + 9.0) + 0.065);
}

// About the depth below a dome, which leaves the weathering some room under the top of the box.
vec4 summit(vec2 xy, vec4 z)
{
    vec4 fall = u_taper * (xy.x * xy.x + z * z);
    return (u_height_range.y - 0.2 - xy.y - fall) * inversesqrt(1.0 + 4.0 * u_taper * fall);
}

Run scaled(Run run, vec3 scale)
{
    return Run(run.first * scale, run.along * scale, run.z);
}

Run turned(Run run, mat3 turn)
{
    return Run(turn * run.first, turn * run.along, run.z);
}

// Adds `gain` times a function of lib/stone.glsl at each sample. The samples take turns in x, since
// an index that varies would put the vectors in memory.
// clang-format off
#define ADD_EACH(sum, gain, function, run, seed)                              \
    for (int sample_ = 0; sample_ < 4; sample_++) {                           \
        sum.x += gain * function(run.first + run.z.x * run.along, seed);      \
        sum = sum.yzwx;                                                       \
        run.z = run.z.yzwx;                                                   \
    }
// clang-format on

vec4 octaves(Run run, uint seed)
{
    vec4 sum = vec4(0.0);
    float amplitude = 1.0;
    for (int i = 0; i < u_noise_octaves; i++) {
        uint own = hash_next(seed, uint(i));
        Run octave = turned(run, random_rotation(own));
        octave.first += hash_unit3(own);
        ADD_EACH(sum, amplitude, noise, octave, own)
        run = scaled(run, vec3(2.03));
        amplitude *= 0.5;
    }
    return sum;
}

// Blocks are taller than they are wide, and ever smaller ones have chipped off them.
vec4 blocks(Run run, uint seed)
{
    vec4 sum = vec4(0.0);
    float amplitude = 1.0;
    run = scaled(run, vec3(1.0, 0.7, 1.0));
    for (int i = 0; i < u_facets_octaves; i++) {
        ADD_EACH(sum, amplitude, facets, run, seed)
        run = scaled(run, vec3(2.7));
        amplitude *= 0.33;
        seed = hash(seed);
    }
    return sum;
}

// The turn that makes the beds level.
mat3 bedding(float direction)
{
    vec2 dip = heading(direction), tilt = heading(radians(u_strata_tilt));
    return mat3(tilt * dip.x, -dip.y, -tilt.y, tilt.x, 0.0, tilt * dip.y, dip.x);
}

vec4 weathering(Run run, vec3 phases)
{
    Run level = turned(run, bedding(phases.z));
    vec4 sum = vec4(0.0), beds = sum, joints = sum;
    if (u_has_noise)
        sum +=
            u_noise_depth * octaves(scaled(run, vec3(u_noise_frequency)), hash_next(u_seed, NOISE));
    if (u_has_strata) {
        Run own = scaled(level, vec3(u_strata_frequency));
        uint seed = hash_next(u_seed, STRATA);
        ADD_EACH(beds, 1.0, strata, own, seed)
    }
    if (u_has_facets)
        sum += u_facets_depth *
               blocks(scaled(level, vec3(u_facets_frequency)), hash_next(u_seed, FACETS));
    if (u_has_cracks) {
        Run own = scaled(level, vec3(u_cracks_frequency));
        uint seed = hash_next(u_seed, CRACKS);
        ADD_EACH(joints, 1.0, cracks, own, seed)
    }
    return sum + u_strata_depth * beds + u_cracks_depth * joints;
}

vec4 fill_run(vec2 xy, vec4 z)
{
    vec3 phases = TURN * hash_unit3(hash_next(u_seed, PHASES));
    vec4 shape = column(xy, z, phases);
    if (u_taper > 0.0)
        shape = min(shape, summit(xy, z));
    return shape + weathering(Run(vec3(xy, 0.0), vec3(0.0, 0.0, 1.0), z), phases);
}
