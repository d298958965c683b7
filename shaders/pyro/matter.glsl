// What gas does to light, over the grid's height.

uniform float u_smoke, u_intensity, u_glow;

float extinction_of(vec4 gas)
{
    return u_smoke * gas.x;
}

// A flame ends sharply where its fuel does, and its skin is brighter than its inside. Soot glows as
// strongly as it absorbs, by Kirchhoff's law, and with the fourth power of its heat.
float emission_of(vec4 gas)
{
    float squared = gas.y * gas.y;
    float flame = smoothstep(0.0, 0.06, gas.z) * (0.12 + 3.0 * exp(-9.0 * gas.z)) * squared *
                  (0.5 + 1.2 * squared);
    return u_intensity * (30.0 * flame + 5.0 * u_glow * extinction_of(gas) * squared * squared);
}
