// How far beyond its sprite a particle's motion reaches, in texels, so that a player that shifts
// the picture finds a vector where the sprite is going.
float motion_padding(vec2 size)
{
    return 2.0 + size.x / 128.0;
}
