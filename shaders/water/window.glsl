// The window of a large_water node over its local surface, which wraps.

uniform ivec2 u_size;
uniform ivec2 u_corner; // the cell of the local surface at the window's top left
uniform float u_margin;

// From 0 on the border's outermost texels to 1 inside it.
float inside(ivec2 in_window)
{
    vec2 distances = vec2(min(in_window, u_size - 1 - in_window) - 2) / vec2(u_size);
    vec2 shares = clamp(distances / u_margin, 0.0, 1.0);
    return shares.x * shares.y;
}
