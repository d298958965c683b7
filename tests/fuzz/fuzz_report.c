/* A report or a page: joined, and written as a page that must open again. */
#include "base/replace.h"
#include "formats/json/tree.h"
#include "fuzz/fuzz.h"
#include "report/join.h"
#include "report/page.h"

void fuzz(struct pt_file input)
{
    put_file("report", input.data, input.size);
    const struct pt_json *joined =
        pt_reports_join(arena, (char *[]){(char[]){"report"}}, 1, &monitor, err);
    if (!joined) {
        check_refusal(NULL);
        return;
    }
    struct pt_file page;
    require(pt_print_to_memory(arena, pt_page_print, joined, &page, err));
    const struct pt_json *again = pt_report_parse(arena, &page, err);
    /* What a run holds lies two levels deeper than it did. */
    require(again || strstr(err->message, "deep"));
    require(!again || pt_json_get(again, "jobs")->count == pt_json_get(joined, "jobs")->count);
}
