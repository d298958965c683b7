// The shader's side of core/physics/colliders.h. COLLIDERS lists the shapes with their
// numbers, as in PLANE(0)BOX(1), so each shader holds code for just the shapes that there are.
#include "physics/shapes.glsl"

#ifdef COLLIDERS
// The axes, each with half the extent along it, and the position.
uniform mat4 u_collider_frames[10];
uniform vec2 u_collider_surfaces[10]; // friction and bounce

// clang-format off
#define PLANE(i)
#define BOX(i)
#define CYLINDER(i)
#define ELLIPSOID(i)
#define HEIGHT_MAP(i) uniform sampler2D u_field##i;
#define VOLUME(i) uniform sampler3D u_field##i; uniform Grid u_field##i##_grid;
COLLIDERS
#undef PLANE
#undef BOX
#undef CYLINDER
#undef ELLIPSOID
#undef HEIGHT_MAP
#undef VOLUME

#define LOCAL(i) (p - u_collider_frames[i][3].xyz) * mat3(u_collider_frames[i]), radius
#define HALF(i) vec3(u_collider_frames[i][0].w, u_collider_frames[i][1].w, u_collider_frames[i][2].w)
#define MEET(i, how) keep_deeper(deepest, how, mat3(u_collider_frames[i]), u_collider_surfaces[i]);
#define PLANE(i) MEET(i, meet_plane(LOCAL(i)))
#define BOX(i) MEET(i, meet_box(LOCAL(i), HALF(i)))
#define CYLINDER(i) MEET(i, meet_cylinder(LOCAL(i), HALF(i)))
#define ELLIPSOID(i) MEET(i, meet_ellipsoid(LOCAL(i), HALF(i)))
#define HEIGHT_MAP(i) MEET(i, meet_height_map(LOCAL(i), HALF(i), u_field##i))
#define VOLUME(i) MEET(i, meet_volume(LOCAL(i), u_field##i, u_field##i##_grid))
// clang-format on
#endif

struct Contact {
    vec3 normal;
    float depth; // negative if the ball is clear
    float friction, bounce;
};

void keep_deeper(inout Contact deepest, vec4 met, mat3 axes, vec2 surface)
{
    if (met.w > deepest.depth)
        deepest = Contact(axes * met.xyz, met.w, surface.x, surface.y);
}

// With whichever collider the ball is deepest in, or else nearest to.
Contact contact_at(vec3 p, float radius)
{
    Contact deepest = Contact(UP, -1e30, 0.0, 0.0);
#ifdef COLLIDERS
    COLLIDERS
#endif
    return deepest;
}

// Moves out of the colliders a ball that has come from `start`. Where they hem it in, it goes back
// there; false if its centre is inside one there too. A velocity that friction takes away counts as
// gone for the last `dt` seconds.
bool collide(inout vec3 p, inout vec3 v, vec3 start, float radius, float dt)
{
#ifdef COLLIDERS
    const int moves = 6;
    radius = max(radius, 1e-6 * length(p)); // or rounding would swallow it
    for (int move = 0; move <= moves + 1; move++) {
        Contact contact = contact_at(p, radius);
        // After a move, rounding and curvature leave it a little short.
        if (contact.depth <= (move == 0 ? 0.0 : move < moves ? 0.1 : 0.9) * radius)
            return true;
        if (move == moves) {
            vec3 stuck = p;
            p = start;
            start = stuck;
            v = vec3(0.0);
        } else if (move < moves) {
            float approach = -dot(v, contact.normal);
            float impulse = (1.0 + contact.bounce) * max(approach, 0.0);
            vec3 slide = v + approach * contact.normal;
            vec3 braked = slide * min(contact.friction * impulse / max(length(slide), 1e-30), 1.0);
            v += impulse * contact.normal - braked;
            // Undoing the braked part of the way keeps what friction holds from creeping.
            p += contact.depth * contact.normal - braked * dt;
        }
    }
    p = start;
    return false;
#else
    return true;
#endif
}
