#include "glsl/webgl.h"

#include "glsl/rewrite.h"
#include "glsl/token.h"

#include <string.h>

/* Keywords of GLSL 4.50, and functions of it that GLSL ES 3.00 lacks, that people would think of as
 * names. */
static const char TAKEN[] = " sample buffer shared patch precise subroutine filter input output "
                            "active common partition resource coherent volatile restrict"
                            " readonly writeonly noperspective half fixed long short double "
                            "unsigned superp packed external interface namespace using cast this"
                            " template class union enum inline noinline public static extern "
                            "row_major dvec2 dvec3 dvec4 dmat2 dmat3 dmat4 hvec2 hvec3 hvec4"
                            " fvec2 fvec3 fvec4 image1D image2D image3D imageCube noise1 noise2 "
                            "noise3 noise4 fma frexp ldexp bitCount findLSB findMSB"
                            " bitfieldExtract bitfieldInsert bitfieldReverse packUnorm4x8 "
                            "packSnorm4x8 unpackUnorm4x8 unpackSnorm4x8 textureGather barrier"
                            " imageSize imageLoad imageStore texture2D textureCube ";

/* A name follows its type. A keyword is followed by a word, and a function by its arguments. */
static bool is_declared(struct pt_token before, struct pt_token token)
{
    const struct pt_token after = pt_token_next(token);
    if (pt_token_is(before, "struct"))
        return true;
    return pt_token_is_among(after, " = , ; ) . ") ||
           (pt_token_is_among(after, " ( [ ") &&
            (pt_token_is_basic_type(before) || pt_token_is(before, "void")));
}

const char *pt_glsl_free_names(struct pt_arena *arena, const char *text, struct pt_error *err)
{
    const char *lines = " ";
    struct pt_token before = {.at = ""};
    for (struct pt_token token = pt_token_first(text); lines && token.length;
         before = token, token = pt_token_next(token)) {
        if (token.length < 3 || !pt_token_is_among(token, TAKEN) || pt_token_is(before, "define") ||
            !is_declared(before, token) || pt_token_is_among(token, lines))
            continue;
        lines = pt_format(arena, err, "%s#define %.*s " PT_OWN_PREFIX "%.*s\n", lines,
                          (int)token.length, token.at, (int)token.length, token.at);
    }
    return lines;
}

bool pt_glsl_declares(const char *text, const char *name)
{
    struct pt_token before = {.at = ""};
    for (struct pt_token token = pt_token_first(text); token.length;
         before = token, token = pt_token_next(token))
        if (pt_token_is(token, name) &&
            (pt_token_is_basic_type(before) || pt_token_is(before, "define")))
            return true;
    return false;
}

/* The first token of a call's argument, counting from 0; empty if it has no such. */
static struct pt_token argument_of(struct pt_token name, int index)
{
    struct pt_token token = pt_token_next(name);
    for (int depth = 0; token.length; token = pt_token_next(token)) {
        depth += pt_token_is_among(token, " ( [ ") - pt_token_is_among(token, " ) ] ");
        if (depth < 1 || pt_token_is(token, ";"))
            break;
        if (depth == 1 && pt_token_is(token, ",") && !--index)
            return pt_token_next(token);
    }
    return (struct pt_token){.at = ""};
}

bool pt_glsl_asks_for_mips(const char *text)
{
    for (struct pt_token token = pt_token_first(text); token.length; token = pt_token_next(token)) {
        if (*token.at != 't')
            continue;
        const bool levelled =
            pt_token_is_among(token, " textureLod textureLodOffset textureProjLod "
                                     "textureProjLodOffset texelFetch texelFetchOffset ");
        if (pt_token_is_among(
                token, " textureGrad textureGradOffset textureProjGrad textureProjGradOffset ") ||
            (levelled && !pt_token_is(pt_token_next(token), "(")))
            return true;
        const int index = levelled || pt_token_is_among(token, " texture textureProj ") ? 2
                          : pt_token_is_among(token, " textureOffset textureProjOffset ")
                              ? 3
                              : pt_token_is(token, "textureSize");
        const struct pt_token level =
            index ? argument_of(token, index) : (struct pt_token){.at = ""};
        if (level.length && !strchr(",)", level.at[strspn(level.at, "0. ")]))
            return true;
    }
    return false;
}

const char *pt_glsl_pin_levels(struct pt_arena *arena, const char *text, unsigned channels,
                               struct pt_error *err)
{
    struct pt_rewrite out = {.arena = arena, .err = err, .rest = text};
    for (struct pt_token token = pt_token_first(text); token.length; token = pt_token_next(token)) {
        if (!pt_token_is(token, "texture"))
            continue;
        const struct pt_token first = pt_token_next(pt_token_next(token));
        const bool named = pt_token_is(pt_token_next(token), "(") &&
                           pt_token_is_among(first, " iChannel0 iChannel1 iChannel2 iChannel3 ");
        if (channels == 15 || (named && channels >> (first.at[first.length - 1] - '0') & 1))
            pt_rewrite_insert(&out, token.at, PT_OWN_PREFIX);
    }
    return pt_rewrite_end(&out);
}
