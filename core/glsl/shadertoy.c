#include "glsl/shadertoy.h"

#include "glsl/webgl.h"
#include "glsl/zero_init.h"

/* Those that are not set are constants, which a global's initialiser may need. */
static const struct shadertoy_uniform {
    const char *name;
    int fewest, most;        /* numbers that it can be set to */
    const char *set, *unset; /* its declarations, unless the shader has one */
} uniforms[] = {
    {.name = "iResolution", .fewest = 2, .most = 3},
    {.name = "iTime", .fewest = 1, .most = 1},
    {.name = "iTimeDelta", .fewest = 1, .most = 1},
    {.name = "iFrameRate", .fewest = 1, .most = 1},
    {.name = "iFrame", .fewest = 1, .most = 1},
    {.name = "iSeed", .fewest = 1, .most = 1},
    {.name = "iChannelResolution"},
    {.name = "iMouse",
     .fewest = 2,
     .most = 4,
     .set = "uniform vec4 iMouse;",
     .unset = "const vec4 iMouse = vec4(0.0);"},
    {.name = "iDate",
     .fewest = 4,
     .most = 4,
     .set = "uniform vec4 iDate;",
     .unset = "const vec4 iDate = vec4(0.0);"},
    {.name = "iChannelTime",
     .fewest = 4,
     .most = 4,
     .set = "uniform vec4 iChannelTime;",
     .unset = "const float iChannelTime[4] = float[](0.0, 0.0, 0.0, 0.0);"},
    {.name = "iSampleRate",
     .fewest = 1,
     .most = 1,
     .set = "uniform float iSampleRate;",
     .unset = "const float iSampleRate = 44100.0;"},
};

bool pt_shadertoy_prepare(struct pt_node *node, struct pt_user_code *code, struct pt_error *err)
{
    code->provided = " iResolution iTime iTimeDelta iFrameRate iFrame iSeed iMouse iDate "
                     "iChannelTime iSampleRate ";
    if (!pt_user_code_prepare(node, code, "void mainImage(out vec4 color, in vec2 coord)", err))
        return false;
    for (const struct shadertoy_uniform *ours = uniforms; ours < uniforms + PT_COUNT(uniforms);
         ours++) {
        const struct pt_uniform *given = pt_user_code_uniform(code, ours->name);
        if (given && !ours->most)
            return pt_refuse(err, given->place,
                             "%s cannot be set; it has the sizes of the \"inputs\"", ours->name);
        if (given && (given->count < ours->fewest || given->count > ours->most))
            return pt_refuse(err, given->place, "%s takes %d number%s, not %d", ours->name,
                             ours->most, ours->most > 1 ? "s" : "", given->count);
    }
    if (pt_user_code_mentions(code, "iDate") && !pt_user_code_uniform(code, "iDate"))
        pt_say(node->graph->monitor, PT_NOTE, pt_user_code_place(code, "iDate"),
               "iDate is zero, so that each bake is the same; set it under \"uniforms\"");
    return true;
}

bool pt_shadertoy_translate(struct pt_arena *arena, const struct pt_user_code *code,
                            unsigned pinned, struct pt_code *out, struct pt_error *err)
{
    const char *text = code->source.text, *prelude = pt_glsl_free_names(arena, text, err);
    for (const struct shadertoy_uniform *ours = uniforms;
         prelude && ours < uniforms + PT_COUNT(uniforms); ours++)
        if (ours->set && pt_user_code_mentions(code, ours->name) &&
            !pt_glsl_declares(text, ours->name))
            prelude = pt_format(arena, err, "%s%s\n", prelude,
                                pt_user_code_uniform(code, ours->name) ? ours->set : ours->unset);
    *out = code->source;
    return prelude &&
           (out->prelude =
                pt_format(arena, err, "%s%s", prelude, out->prelude ? out->prelude : "")) &&
           (text = pt_glsl_pin_levels(arena, text, pinned, err)) &&
           (text = pt_glsl_zero_init(arena, text, err)) &&
           (out->text = pt_format(arena, err,
                                  "%s\nvoid main() { proctex_color = vec4(0.0); "
                                  "mainImage(proctex_color, gl_FragCoord.xy); }\n",
                                  text));
}
