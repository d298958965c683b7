/* Each kind of text file, saved in each way that editors save, gives what the clean file gives. */
#include "support/bake.h"

#include "base/text.h"
#include "batch/axis.h"

#include <iconv.h>

#define PRESET(nodes, path) \
    "{'size': 8, 'nodes': {" nodes "}, 'outputs': [{'from': 'a', 'path': '" path "'}]}"
#define LIFE PRESET("'a': {'type': 'life', 'pattern': '%s'}", "out.png")

static const struct kind {
    const char *extension, *text;
    const char *preset; /* which reads it; NULL for a preset or a list */
    const char *output;
} kinds[] = {
    {"json",
     "// café\n{\"size\": 8, \"nodes\": {\n\"é\": {\"type\": \"life\", \"density\": 0.5}},\n"
     "\"outputs\": [{\"from\": \"é\", \"path\": \"été.png\"}]}\n",
     NULL, "été.png"},
    {"obj", "# café\no Würfel\nv 0 0 0.5\nv 1.25 0 0\nv 1 1 0\nusemtl grün\nf 1 2 3\n",
     PRESET("'a': {'type': 'mesh', 'path': '%s'}", "out.obj"), "out.obj"},
    {"rle", "#N café\nx = 3, y = 3, rule = B3/S23\nbo$2bo$\n3o!\n", LIFE, "out.png"},
    {"cells", "!Name: café\n.O.\n..O\nOOO\n", LIFE, "out.png"},
    {"lif", "#Life 1.05\n#D café\n#N\n#P -1 -1\n.*.\n..*\n***\n", LIFE, "out.png"},
    {"life", "#Life 1.06\n#D café\n0 -1\n1 0\n-1 1\n0 1\n1 1\n", LIFE, "out.png"},
    {"frag",
     "#version 330\n// café\n#include \"lib/hash.glsl\"\n#define HALF \\\n0.5\n"
     "void mainImage(out vec4 c, vec2 p) { c = vec4(p / 8.0, HALF, 1.0); }\n",
     PRESET("'a': {'type': 'shader', 'path': '%s'}", "out.png"), "out.png"},
    {"glsl", "// café\nfloat density(vec3 p)\n{ return 0.6 - length(p); }\n",
     PRESET("'d': {'type': 'density', 'resolution': 6, 'path': '%s'},"
            "'a': {'type': 'isosurface', 'input': 'd'}",
            "out.obj"),
     "out.obj"},
    {"txt", "café.obj\nb.obj\n", NULL, NULL},
};

static const struct way {
    const char *name, *encoding;
    const char *start, *end;      /* put around the text */
    const char *line_end, *blank; /* in place of "\n" and " " */
    bool upper_case_extension, no_final_newline;
} ways[] = {
    {"clean", .encoding = "UTF-8"},
    {"with a mark", "UTF-8", .start = "\xef\xbb\xbf"},
    {"Notepad's Unicode", "UTF-16LE", .start = "\xef\xbb\xbf", .line_end = "\r\n"},
    {"big-endian UTF-16", "UTF-16BE", .start = "\xef\xbb\xbf"},
    {"UTF-16 without a mark", .encoding = "UTF-16LE"},
    {"UTF-32", "UTF-32LE", .start = "\xef\xbb\xbf"},
    {"Windows-1252", "WINDOWS-1252", .line_end = "\r\n", .upper_case_extension = true},
    {"CR", "UTF-8", .line_end = "\r"},
    {"tabs and blank lines", "UTF-8", .start = "\n", .end = " \n\n", .blank = "\t"},
    {"no final newline", "UTF-8", .no_final_newline = true},
};

static struct pt_file encode(const char *text, const char *encoding)
{
    size_t in_left = strlen(text), out_left = 4 * in_left;
    char *in = format("%s", text), *data = allocate(out_left + 1, 1), *out = data;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    return (struct pt_file){"text", data, (size_t)(out - data)};
}

/* Returns the file's path, which is not ASCII either. */
static const char *save(const struct kind *kind, const struct way *way)
{
    const char *text = way->start ? way->start : "";
    for (const char *at = kind->text; at[way->no_final_newline]; at++) {
        const char *other = *at == '\n' ? way->line_end : *at == ' ' ? way->blank : NULL;
        text = other ? format("%s%s", text, other) : format("%s%c", text, *at);
    }
    struct pt_file file = encode(format("%s%s", text, way->end ? way->end : ""), way->encoding);
    char *path = format("größe 大.%s", kind->extension);
    for (char *at = strchr(path, '.') + 1; way->upper_case_extension && *at; at++)
        *at += 'A' - 'a';
    write_bytes(path, file.data, file.size);
    return path;
}

static struct pt_file listed(const char *path)
{
    struct pt_axis axis;
    assert_ok(pt_axis_read(arena, format("@%s", path), &axis, err));
    const char *all = "";
    for (size_t i = 0; i < axis.count; i++)
        all = format("%s<%s>", all, pt_axis_value(arena, &axis, i, err));
    return (struct pt_file){path, all, strlen(all)};
}

static struct pt_file result(const struct kind *kind, const struct way *way)
{
    const char *path = save(kind, way);
    if (!kind->output)
        return listed(path);
    remove(kind->output);
    const char *hole = kind->preset ? strstr(kind->preset, "%s") : NULL;
    bool ok = hole ? bake_preset(format("%.*s%s%s", (int)(hole - kind->preset), kind->preset, path,
                                        hole + 2))
                   : bake_named(path, NULL);
    require(ok, "%s, %s: %s", kind->extension, way->name, err->message);
    return read_file(kind->output);
}

TEST(every_way_of_saving_gives_the_same_result)
{
    for (const struct kind *kind = kinds; kind < kinds + PT_COUNT(kinds); kind++) {
        struct pt_file clean = result(kind, ways);
        for (const struct way *way = ways + 1; way < ways + PT_COUNT(ways); way++) {
            struct pt_file other = result(kind, way);
            require(other.size == clean.size && !memcmp(other.data, clean.data, clean.size),
                    "%s, %s: another result", kind->extension, way->name);
        }
    }
}

static const char *decoded(const char *bytes)
{
    struct pt_file file = {"text", bytes, strlen(bytes)};
    assert_ok(pt_text_decode(arena, &file, err));
    return file.data;
}

TEST(a_stray_byte_does_not_garble_the_rest)
{
    assert_string_equal(decoded("été \x93x"), "été “x");
    assert_string_equal(decoded("\xef\xbb\xbf\xe9t\xe9"), "été");
    /* Here two of the bytes happen to be valid UTF-8. */
    assert_string_equal(decoded("\x84Gr\xfc\xdf\x93"), "„Grüß“");
}

TEST(a_preset_in_another_code_page_is_refused)
{
    const char *text = "{\"description\":\n \"вода\"}";
    struct pt_file file = encode(text, "WINDOWS-1251");
    write_bytes("p.json", file.data, file.size);
    assert_refused(bake_named("p.json", NULL), "another code page");
    assert_int_equal(err->line, 2);
    file = encode("Größe ÄÖÜß é", "WINDOWS-1252");
    assert_ok(pt_text_check_code_page(&file, err));
}

TEST(a_list_is_tidied_but_the_very_name_of_a_file_stands)
{
    write_text("latin\xe9", "");
    write_text(" spaced ", "");
    write_text("list", " a.obj\t\n\"b c.obj\"\n spaced \nlatin\xe9\nother\xe9\n[\"x\", \"y\"]\n");
    assert_string_equal(listed("list").data,
                        "<a.obj><b c.obj>< spaced ><latin\xe9><otheré><[\"x\", \"y\"]>");
}

#define SHADER(lines) PRESET("'a': {'type': 'shader', 'source': [" lines "]}", "out.png")
#define WHITE "'void mainImage(out vec4 c, vec2 p) { c = vec4(1.0); }'"

TEST(directives_in_comments_stay_comments)
{
    assert_ok(bake_preset(SHADER("'/*', '#include \\'none.glsl\\'', '#version 1 */',"
                                 "'#include \\'lib\\\\hash.glsl\\' /* a', 'b */',"
                                 "'#if 0', 'é', '#endif'," WHITE)));
    assert_refused(bake_preset(SHADER("'#include \\'lib/hash.glsl\\' /*', '*/', 'wrong;'," WHITE)),
                   "line 3 of the source");
}

TEST(glsl_from_a_web_page_is_refused_with_the_cause)
{
    assert_refused(check_preset(SHADER("'float\xc2\xa0x;'," WHITE)), "U+00A0");
    assert_refused(check_preset(SHADER("'/* open'," WHITE)), "never closed");
}

RUN_TESTS(CASE(every_way_of_saving_gives_the_same_result),
          CASE(a_stray_byte_does_not_garble_the_rest),
          CASE(a_preset_in_another_code_page_is_refused),
          CASE(a_list_is_tidied_but_the_very_name_of_a_file_stands),
          CASE(directives_in_comments_stay_comments),
          CASE(glsl_from_a_web_page_is_refused_with_the_cause))
