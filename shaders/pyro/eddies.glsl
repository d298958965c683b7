uniform sampler3D u_eddies;
uniform vec4
    u_drift; // how far they have risen and changed, and their repeats to a cell across and up

// A swirl of about unit speed, and a noise from about -1 to 1. `finer` is a whole number.
vec4 eddies_at(vec3 place, float finer, vec3 way)
{
    vec3 at = finer * (place * u_drift.zwz - vec3(0.0, u_drift.x, 0.0)) + way * u_drift.y;
    return (textureLod(u_eddies, at, 0.0) - 0.5) * vec4(5.0, 5.0, 5.0, 3.0);
}
