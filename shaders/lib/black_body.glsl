// A black body's colour in linear sRGB, with a brightest channel of 1. The curve is that of
// Krystek, "An Algorithm to Calculate Correlated Colour Temperature" (1985), for 1,000 to 15,000 K.
vec3 black_body(float kelvin)
{
    float k = clamp(kelvin, 1000.0, 15000.0);
    vec3 powers = vec3(1.0, k, k * k);
    float u = dot(powers, vec3(0.860117757, 1.54118254e-4, 1.28641212e-7)) /
              dot(powers, vec3(1.0, 8.42420235e-4, 7.08145163e-7));
    float v = dot(powers, vec3(0.317398726, 4.22806245e-5, 4.20481691e-8)) /
              dot(powers, vec3(1.0, -2.89741816e-5, 1.61456053e-7));
    vec3 xyz = vec3(3.0 * u, 2.0 * v, 4.0 - u - 10.0 * v);
    vec3 rgb =
        max(xyz * mat3(3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.2040, 1.0570),
            0.0);
    return rgb / max(rgb.r, max(rgb.g, rgb.b));
}
