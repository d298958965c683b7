// Equirectangular images: the top is +Y, the middle -Z, and three quarters across +X.

const float PI = 3.14159265;

uniform float u_azimuth;

vec3 panorama_direction(vec2 position)
{
    float around = 2.0 * PI * (position.x - 0.5), down = PI * position.y;
    return vec3(sin(down) * sin(around), cos(down), -sin(down) * cos(around));
}

vec2 panorama_position(vec3 direction)
{
    float level = length(direction.xz);
    float around = level > 0.0 ? atan(direction.x, -direction.z) : 0.0;
    return vec2(0.5 + around / (2.0 * PI), atan(level, direction.y) / PI);
}

// Where a direction of the world lies in the image before it is turned.
vec3 unturned(vec3 direction)
{
    float c = cos(radians(u_azimuth)), s = sin(radians(u_azimuth));
    return vec3(c * direction.x - s * direction.z, direction.y, s * direction.x + c * direction.z);
}
