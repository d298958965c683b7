#include "glsl/token.h"

#include <ctype.h>
#include <string.h>

struct pt_token pt_token_next(struct pt_token token)
{
    const char *at = token.at + token.length;
    for (;;) {
        at += strspn(at, " \t\r\n\f\v");
        if (at[0] == '\\' && (at[1] == '\n' || at[1] == '\r')) {
            at++;
            continue;
        }
        if (at[0] != '/' || (at[1] != '/' && at[1] != '*'))
            break;
        const char *end = at[1] == '/' ? strchrnul(at, '\n') : strstr(at + 2, "*/");
        if (!end)
            return (struct pt_token){at, strlen(at)};
        at = at[1] == '/' ? end : end + 2;
    }
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return (struct pt_token){at, length ? length : *at != '\0'};
}

struct pt_token pt_token_first(const char *text)
{
    return pt_token_next((struct pt_token){text, 0});
}

bool pt_token_is(struct pt_token token, const char *word)
{
    return pt_token_equals(token, (struct pt_token){word, strlen(word)});
}

bool pt_token_equals(struct pt_token a, struct pt_token b)
{
    return a.length == b.length && !strncmp(a.at, b.at, a.length);
}

bool pt_token_is_among(struct pt_token token, const char *words)
{
    const size_t length = strlen(words);
    for (const char *at = words + 1;
         token.length && (at = memmem(at, words + length - at, token.at, token.length)); at++)
        if (at[-1] == ' ' && at[token.length] == ' ')
            return true;
    return false;
}

bool pt_token_is_basic_type(struct pt_token token)
{
    return pt_token_is_among(token,
                             " float int uint bool vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 "
                             "uvec4 bvec2 bvec3 bvec4 mat2 mat3 mat4"
                             " mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4 ");
}

bool pt_token_is_open_comment(struct pt_token token)
{
    return token.length > 1 && *token.at == '/';
}

bool pt_token_may_stand_in(struct pt_token token, const char *text)
{
    return memmem(text, strlen(text), token.at, token.length) != NULL;
}

bool pt_token_is_word(struct pt_token token)
{
    return isalnum((unsigned char)*token.at) || *token.at == '_';
}
