// The fluid's state. Places are uv, from the top left; lengths and speeds are in image heights.

#ifndef LAYERS
#define LAYERS 1
#define EMITTERS 1
#endif
#ifndef SHEETS
#define SHEETS 1
#endif

uniform sampler2D u_velocity;
uniform sampler2DArray u_gas; // fuel, temperature and smoke
uniform vec2 u_size, u_grid;
uniform float u_dt, u_max_speed;

// The image's width and height.
vec2 extent()
{
    return vec2(u_size.x / u_size.y, 1.0);
}

vec2 velocity_at(vec2 uv)
{
    vec2 at = uv * u_grid;
    return vec2(textureLod(u_velocity, (at + vec2(0.5, 0.0)) / (u_grid + 1.0), 0.0).x,
                textureLod(u_velocity, (at + vec2(0.0, 0.5)) / (u_grid + 1.0), 0.0).y);
}

vec2 limited(vec2 velocity)
{
    return velocity * (u_max_speed / max(length(velocity), u_max_speed));
}

// The way that this velocity goes in a step, in uv.
vec2 stride_of(vec2 velocity)
{
    return limited(velocity) * u_dt / extent();
}

vec3 mean_gas(vec2 uv)
{
    vec3 sum = vec3(0.0);
    for (int layer = 0; layer < LAYERS; layer++)
        sum += textureLod(u_gas, vec3(uv, layer), 0.0).xyz;
    return sum / float(LAYERS);
}
