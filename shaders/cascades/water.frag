#version 450 core
// Falling water shows a window of the drops, and sliding water one of the sheet.

uniform sampler2D u_drops, u_sheet;

in vec4 place, light; // see quad.vert
flat in vec4 aim, form;
out vec4 result;

void main()
{
    vec4 seen = mix(texture(u_drops, place.zw), texture(u_sheet, place.zw), form.x);
    float within = max(1.0 - dot(place.xy, place.xy), 0.0), foam = form.y;
    vec3 normal = 2.0 * seen.xyz - 1.0;
    float glint = smoothstep(0.95, 1.0, dot(normal, aim.xyz) / max(length(normal), 0.1));
    float cover = within * light.a * seen.a;
    float alpha = min(cover * foam * mix(1.2, 0.6, form.x), 1.0);
    result = vec4(light.rgb * (alpha + aim.w * cover * glint), alpha);
}
