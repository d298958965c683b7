#define V vec3
#define L for (int j; j++ < 2;) \
 { float k; }
struct S { float a; } s, t[2];
float g[3], sample;
#if 0
void f(out S s, out float[2] b) {
#else
void f() {
#endif
 V v, w = V(1); textureLod(iChannel0, v.xy, 1.); }
