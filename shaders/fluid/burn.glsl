uniform float u_burn_rate;

const float IGNITION = 0.1;

// Fuel a second.
float burning(vec3 gas)
{
    return u_burn_rate * (0.5 + gas.x) * smoothstep(0.5 * IGNITION, IGNITION, gas.y);
}
