#version 450 core
// Toksvig, "Mipmapping Normal Maps" (2005).

uniform ivec2 u_size;
uniform float u_power;
out vec4 result;

void main()
{
    // Counted back from the last texel, which is then 1 however the division rounds.
    ivec2 at = ivec2(gl_FragCoord.xy), last = u_size - 1;
    vec2 dots = 1.0 - vec2(last - at) / vec2(last);
    float shortened = sqrt(max(dots.y, 1e-12));
    float factor = shortened / (shortened + u_power * (1.0 - shortened));
    float cosine = clamp(dots.x / shortened, 1e-12, 1.0);
    result = vec4(at.x == 0 || at.y == 0 ? 0.0 : factor * pow(cosine, factor * u_power));
}
