// What holds the sheet. ANCHORS is their number.
#include "cloth/sheet.glsl"

#ifndef ANCHORS
#define ANCHORS 1
#endif

#if ANCHORS > 0
uniform vec4 u_anchors[2 * ANCHORS]; // the two end nodes; then the way that it has moved
#endif

struct Anchor {
    vec2 from, line; // in nodes
    vec2 projection; // from nodes to the share of the line
    vec3 corner;     // the sheet's, moved with the anchor
};

#if ANCHORS > 0
Anchor anchors[ANCHORS];
#endif

void read_anchors(Sheet sheet)
{
#if ANCHORS > 0
    for (int i = 0; i < ANCHORS; i++) {
        vec2 from = u_anchors[2 * i].xy, line = u_anchors[2 * i].zw - from;
        vec2 along = line * sheet.spacing;
        anchors[i] = Anchor(from, line, along * sheet.spacing / max(dot(along, along), 1e-30),
                            sheet.corner + u_anchors[2 * i + 1].xyz);
    }
#endif
}

// Keeps p within its flat distance of each anchor. The inverse mass in w is 0 if it is one.
vec4 tethered(Sheet sheet, vec3 p, vec2 node)
{
    vec4 held = vec4(0.0, 0.0, 0.0, 1.0);
#if ANCHORS > 0
    for (int i = 0; i < ANCHORS; i++) {
        Anchor anchor = anchors[i];
        float share = clamp(dot(node - anchor.from, anchor.projection), 0.0, 1.0);
        vec2 nearest = anchor.from + share * anchor.line;
        vec3 way = p - anchor.corner - sheet.steps * nearest;
        float slack = length((node - nearest) * sheet.spacing) / max(length(way), 1e-30);
        p -= way * max(1.0 - slack, 0.0);
        if (all(lessThanEqual(abs(node - nearest), vec2(0.5))))
            held = vec4(anchor.corner + sheet.steps * node, 0.0);
    }
#endif
    return held.w == 0.0 ? held : vec4(p, 1.0);
}
