#version 450 core
// For passes that draw depth alone.

void main()
{
}
