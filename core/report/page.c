#include "report/page.h"

#include "base/embedded.h"
#include "base/replace.h"
#include "base/text.h"
#include "formats/json/emit.h"
#include "formats/json/tree.h"

#include <string.h>
#include <sys/stat.h>

static const char REPORT_START[] = "<script type=\"application/json\" id=\"report\">",
                  PAGE_MARK[] = "<meta name=\"generator\" content=\"proctex\">";

bool pt_page_print(FILE *stream, const void *report, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file json;
    const bool ok = pt_print_to_memory(&scratch, pt_json_print_compact, report, &json, err);
    fprintf(stream, "%s<style>\n%s</style>\n%s", pt_embedded("page/", "page.html")->data,
            pt_embedded("page/", "page.css")->data, REPORT_START);
    /* Only a "<" could end the script, and JSON has those only in strings. */
    for (const char *at = ok ? json.data : ""; *at;) {
        const size_t plain = strcspn(at, "<");
        fwrite(at, 1, plain, stream);
        fputs(at[plain] ? "\\u003c" : "", stream);
        at += plain + (at[plain] != 0);
    }
    fprintf(stream, "</script>\n<script>\n%s</script>\n", pt_embedded("page/", "page.js")->data);
    pt_arena_clear(&scratch);
    return ok;
}

struct pt_json *pt_report_parse(struct pt_arena *arena, const struct pt_file *file,
                                struct pt_error *err)
{
    const struct pt_place place = pt_at(file->path, 0, 0);
    struct pt_file json = *file;
    if (!pt_text_decode(arena, &json, err))
        return NULL;
    if (json.data[strspn(json.data, " \t\n")] == '<') {
        const char *start = strstr(json.data, REPORT_START),
                   *end = start ? strstr(start, "</script>") : NULL;
        if (!end)
            return pt_error_set(err, PT_BAD_INPUT, place,
                                "this page was not written by --html, or is cut off"),
                   NULL;
        start += strlen(REPORT_START);
        json.size = end - start;
        if (!(json.data = pt_format(arena, err, "%.*s", (int)json.size, start)))
            return NULL;
    }
    struct pt_json *report = pt_json_parse_document(arena, &json, err);
    if (!report)
        return NULL;
    const char *program = pt_json_text(report, "program");
    const struct pt_json *jobs = pt_json_get(report, "jobs");
    bool whole = program && !strncmp(program, "proctex ", strlen("proctex ")) && jobs &&
                 jobs->type == PT_JSON_ARRAY;
    PT_EACH_ITEM (job, jobs)
        whole &= pt_json_text(job, "name") && pt_json_text(job, "status");
    if (!whole)
        return pt_error_set(err, PT_BAD_INPUT, place,
                            "this is no report of a batch; --report and --html write those"),
               NULL;
    if (pt_json_number(report, "version") > PT_REPORT_VERSION)
        return pt_error_set(err, PT_BAD_INPUT, place,
                            "this report is of a later version, from %s; use that program",
                            program),
               NULL;
    return report;
}

bool pt_holds_other_than_report(const char *path)
{
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size)
        return false;
    char start[128] = "";
    FILE *stream = fopen(path, "re");
    const bool ours = stream && fread(start, 1, sizeof start - 1, stream) &&
                      (strstr(start, "\"program\": \"proctex ") || strstr(start, PAGE_MARK));
    if (stream)
        fclose(stream);
    return !ours;
}
