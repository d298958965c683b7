/* Failed allocations around the jobs. tests/long has those inside every preset. */
#include "faults/batch.h"
#include "faults/starve.h"
#include "support/bake.h"

static bool convert_two(const void *context)
{
    char *presets[] = {(char[]){"convert.json"}};
    struct pt_override each = {"model.path", "@list.txt"};
    return run_batch((struct pt_batch_request){presets, 1, .each = &each, .each_count = 1,
                                               .folder = "out", .force = *(const bool *)context,
                                               .shard = 1, .shard_count = 1,
                                               .report = "report.json", .depfile = "out.d"});
}

TEST(each_failed_allocation_is_told_as_that_and_loses_nothing)
{
    write_preset("convert.json", "{'nodes': {'model': {'type': 'mesh', 'path': 'a.obj'}}, "
                                 "'outputs': [{'from': 'model', 'path': 'meshes/{name}.glb'}]}");
    write_text("a.obj", "o a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
    write_text("b.obj", "v 0 0 0\nv 2 0 0\nv 0 2 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    write_text("list.txt", "a.obj\nb.obj\n");
    assert_ok(convert_two(&(bool){true}));
    assert_int_equal(shell("cp -r out/meshes before").status, 0);
    assert_between(starve(convert_two, &(bool){false}), 20, INFINITY);
    assert_between(starve(convert_two, &(bool){true}), 20, INFINITY);
    assert_int_equal(shell("diff -r before out/meshes").status, 0);
}

RUN_TESTS(CASE(each_failed_allocation_is_told_as_that_and_loses_nothing))
