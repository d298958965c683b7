// Heights are whole multiples of a grain. Floats add those without rounding up to a height of 16,
// so sliding neither makes nor loses any material.

const float GRAINS = 1048576.0; // in a height of 1

float whole_grains(float height)
{
    return floor(height * GRAINS) / GRAINS;
}
