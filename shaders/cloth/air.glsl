// The wind with its gusts, and what it does to a node.

const int GUST_WAVES = 6;

uniform vec3 u_wind;
uniform float u_drag, u_skin_drag;
uniform vec4 u_gusts[2 * GUST_WAVES]; // the wave vector and the phase; then the velocity

struct Air {
    vec3 wind;
    vec4 waves[GUST_WAVES]; // in turns
    vec3 gusts[GUST_WAVES];
    vec2 caught; // the two drags, times the substep
};

Air read_air(float dt)
{
    Air air;
    air.wind = u_wind;
    for (int i = 0; i < GUST_WAVES; i++) {
        air.waves[i] = u_gusts[2 * i] / 6.2831853;
        air.gusts[i] = u_gusts[2 * i + 1].xyz;
    }
    air.caught = vec2(u_drag, u_skin_drag) * dt;
    return air;
}

// To within 0.0001, and unlike sin as true far from 0 as near it.
float sine_of_turns(float turns)
{
    float x = abs(fract(turns - 0.25) - 0.5) - 0.25, squared = x * x;
    return x * (6.28128 + squared * (-41.0953 + squared * 73.5855));
}

// The change of velocity. It is taken implicitly, so the cloth never overtakes the air.
vec3 blown(Air air, vec3 p, vec3 v, vec3 normal)
{
    vec3 airflow = air.wind - v;
    for (int i = 0; i < GUST_WAVES; i++)
        airflow += air.gusts[i] * sine_of_turns(dot(air.waves[i], vec4(p, 1.0)));
    vec3 through = normal * dot(airflow, normal);
    vec2 caught = air.caught * length(airflow);
    caught /= 1.0 + caught;
    return caught.x * through + caught.y * (airflow - through);
}
