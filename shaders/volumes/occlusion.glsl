// Marches rays through a density. Beyond its box all is open. It follows lib/volume.glsl.

uniform sampler3D u_density;
uniform Grid u_density_grid;
uniform int u_samples, u_steps;
uniform float u_max_distance;

// Points that spread evenly over the unit square's area, as a share and a direction.
float spiral(int ray, out vec2 around)
{
    float angle = 6.2831853 * fract(float(ray) * 0.381966);
    around = vec2(cos(angle), sin(angle));
    return (float(ray) + 0.5) / float(u_samples);
}

// The steps lengthen, since what is near is most often in the way.
bool is_open(vec3 from, vec3 direction)
{
    for (int i = 1; i <= u_steps; i++) {
        float share = float(i) / float(u_steps);
        vec3 p = from + direction * (u_max_distance * share * (0.5 + 0.5 * share));
        if (!grid_contains(u_density_grid, p))
            return true;
        if (volume_value(u_density, u_density_grid, p) > 0.0)
            return false;
    }
    return true;
}
