#version 450 core
// The material of meshes that have none.
#include "render/material.glsl"

uniform float u_roughness;

Finish material(Surface surface)
{
    return Finish(surface.color, surface.normal, surface.occlusion, u_roughness, 1.0);
}
