/* Inputs past a limit are refused by a program that has too little memory to take them in. */
#include "support/bake.h"

#include "formats/obj/parse.h"
#include "formats/ply/check.h"
#include "geometry/mesh_checks.h"

#include <zlib.h>

/* The sanitizers reserve terabytes of address space. */
#ifdef __SANITIZE_ADDRESS__
#define CAP ""
#else
#define CAP "ulimit -v 300000; "
#endif

#define PRESET(node, path) \
    "{'nodes': {'a': {" node "}}, 'outputs': [{'from': 'a', 'path': '" path "'}]}"
#define REPEAT(text, count) "yes '" text "' | head -n " #count

static const struct {
    const char *before, *arguments, *message;
} cases[] = {
    {"truncate -s 17M big.json;", "big.json", "limit of 16 MiB"},
    {"truncate -s 17M x;", "shader.json", "limit of 16 MiB"},
    {"truncate -s 3G x;", "image.json", "limit of 2047 MiB"},
    {"truncate -s 3G x;", "life.json", "limit of 2047 MiB"},
    {"truncate -s 3G x.obj;", "mesh.json", "limit of 2047 MiB"},
    {"truncate -s 3G x;", "life --each seed=@x", "limit of 128 MiB"},
    {"", "/dev/zero", "is a device"},
    {"ln -s /dev/zero x;", "image.json", "is a device"},
    {"ln -s /dev/zero x.obj;", "mesh.json", "is a device"},
    {"", "life --each seed=@/dev/zero", "is a device"},
    {"mkdir x;", "image.json", "Is a directory"},
    {"mkfifo x;", "image.json", "nothing writes"},
    {"yes |", "/dev/stdin", "limit of 16 MiB for a pipe"},
    {REPEAT("[", 100000) " >x;", "./x", "nested deeper"},
    {"(echo [;" REPEAT("0,", 600000) ") >x;", "./x", "more keys and values"},
    {"(echo '{\"nodes\": {'; seq -f '\"%g\": 0,' 1025; echo }}) >x;", "./x", "limit of 1024"},
    {"", "shader.json --set \"a.uniforms={$(seq -f '\"u%g\": 0,' 257)}\"", "limit of 256"},
    {"", "life.json --set outputs.0.path=$(seq -s/ 200).png", "limit of 512 bytes"},
    {"", "life --each seed=1..2000000000", "limit of 1000000"},
    {"", "life --each seed=1..1001 --each steps=1..1000", "limit of 1000000"},
    {"", "life --each seed=$(seq -s/ 2000)", "too long"},
    {REPEAT("1", 1000001) " >x;", "life --each seed=@x", "more values than the limit"},
    {"echo 'x = 99999, y = 1' >x;", "life.json", "from 0 to 16384"},
    {"echo '99999999999999999999$o!' >x;", "life.json", "taller than the limit"},
    {"printf '0 0\\n999999999 0' >x;", "life.json", "wider than the limit"},
    {REPEAT("f 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1", 2000002) " >x.obj;",
     "mesh.json", "more than 50000000 triangles"},
    {"cp wide.png x;", "image.json", "a side may be at most 16384"},
    {"cp hollow.png x;", "image.json", "cannot hold 16384 x 16384"},
};

/* The header of 16-bit RGBA, and the start of its data. */
static void write_png_header(const char *path, unsigned side)
{
    uint8_t bytes[] = "\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0ww\0\0hh\x10\x06\0\0\0crc.\0\0\0\x10IDAT";
    bytes[18] = bytes[22] = (uint8_t)(side >> 8);
    bytes[19] = bytes[23] = (uint8_t)side;
    for (int i = 0; i < 4; i++)
        bytes[29 + i] = (uint8_t)(crc32(0, bytes + 12, 17) >> (24 - 8 * i));
    write_bytes(path, bytes, sizeof bytes);
}

TEST(what_is_past_a_limit_is_refused_under_a_cap_on_memory)
{
    write_preset("image.json", PRESET("'type': 'image', 'path': 'x'", "a.png"));
    write_preset("life.json", PRESET("'type': 'life', 'pattern': 'x'", "a.png"));
    write_preset("shader.json", PRESET("'type': 'shader', 'path': 'x'", "a.png"));
    write_preset("mesh.json", PRESET("'type': 'mesh', 'path': 'x.obj'", "a.obj"));
    write_png_header("wide.png", 16385);
    write_png_header("hollow.png", 16384);
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct outcome outcome = shell("rm -rf x x.obj; " CAP "%s $PROCTEX check -j 1 %s",
                                       cases[i].before, cases[i].arguments);
        require(outcome.status == 2 && strstr(outcome.errors, cases[i].message), "%s %s: %d %s",
                cases[i].before, cases[i].arguments, outcome.status, outcome.errors);
    }
}

TEST(a_ply_with_too_many_faces_never_reaches_assimp)
{
    size_t size = 51000000;
    char *data = allocate(size + 1, 1);
    snprintf(data, size, "ply\nformat binary_big_endian 1.0\nelement face 50000001\nend_header\n");
    assert_refused(pt_ply_check(arena, &(struct pt_file){"m.ply", data, size}, (double[3]){0}, err),
                   "more than");
}

TEST(a_pipe_is_read_however_slow_its_writer)
{
    write_preset("p.json", PRESET("'type': 'life'", "a.png"));
    assert_int_equal(shell("(sleep 0.7; cat p.json) | $PROCTEX check /dev/stdin").status, 0);
}

TEST(a_long_name_is_cut_between_characters)
{
    const char *name = "x";
    for (int i = 0; i < PT_OBJ_MAX_NAME_BYTES; i++)
        name = format("%sé", name);
    const char *text = format("o %s\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", name);
    struct pt_mesh mesh;
    assert_ok(parse_obj(text, &mesh));
    assert_string_equal(mesh.parts[0].name, format("%.*s", PT_OBJ_MAX_NAME_BYTES - 1, name));
}

RUN_TESTS(CASE(what_is_past_a_limit_is_refused_under_a_cap_on_memory),
          CASE(a_ply_with_too_many_faces_never_reaches_assimp),
          CASE(a_pipe_is_read_however_slow_its_writer), CASE(a_long_name_is_cut_between_characters))
