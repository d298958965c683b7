// ATTRACTORS is their number, and ATTRACTOR_STORAGE says how they reach the shader.

#ifndef ATTRACTORS
#define ATTRACTORS 1
#endif
#ifndef ATTRACTOR_STORAGE
#define ATTRACTOR_STORAGE uniform
#endif

#if ATTRACTORS > 0
// For each: its position and its softening squared; then its strength, in the place of its falloff.
ATTRACTOR_STORAGE vec4 attractors[2 * ATTRACTORS];
#endif

vec3 attraction_at(vec3 p)
{
    vec3 sum = vec3(0.0);
#if ATTRACTORS > 0
    for (int i = 0; i < ATTRACTORS; i++) {
        vec4 place = attractors[2 * i], strength = attractors[2 * i + 1];
        vec3 way = place.xyz - p;
        float near = inversesqrt(max(dot(way, way) + place.w, 1e-16));
        sum += way * (((strength.x * near + strength.y) * near + strength.z) * near + strength.w);
    }
#endif
    return sum;
}

// The origin stands in if there are none.
vec3 way_to_nearest_attractor(vec3 p)
{
    vec3 nearest = -p;
#if ATTRACTORS > 0
    for (int i = 0; i < ATTRACTORS; i++) {
        vec3 way = attractors[2 * i].xyz - p;
        nearest = i == 0 || dot(way, way) < dot(nearest, nearest) ? way : nearest;
    }
#endif
    return nearest;
}
