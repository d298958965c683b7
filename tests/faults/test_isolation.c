#include "base/isolate.h"
#include "support/test.h"

#include <signal.h>

static void obey(FILE *in, FILE *out)
{
    struct pt_arena own = {0};
    struct pt_error unsent;
    const char *order = NULL;
    if (!pt_receive(&own, in, &order, &unsent))
        return;
    if (!strcmp(order, "abort"))
        abort();
    if (!strcmp(order, "be killed"))
        raise(SIGKILL);
    for (volatile bool spin = !strcmp(order, "spin"); spin;)
        continue;
    if (strcmp(order, "leave") != 0)
        pt_send_text(out, order);
}

static void give_order(void *order, FILE *out)
{
    pt_send_text(out, *(const char **)order);
}

static bool take_echo(void *order, FILE *in, struct pt_error *error)
{
    return pt_receive(arena, in, order, error);
}

static const char *echo(const char *order)
{
    struct pt_isolated call = {"the echo",        .cpu_seconds = 1,    .work = obey,
                               .ask = give_order, .listen = take_echo, .context = &order};
    return pt_isolate(&call, err) ? order : NULL;
}

TEST(a_worker_that_dies_or_hangs_is_an_error_and_the_next_one_works)
{
    assert_false(pt_isolation_is_running());
    assert_ok(pt_isolation_start(arena, err));
    assert_refused(echo("abort"), "this file crashes the echo (Aborted)");
    assert_refused(echo("spin"), "still reading this file after 1 s");
    assert_null(echo("be killed"));
    assert_contains(err->message, "lack of memory");
    assert_null(echo("leave"));
    assert_contains(err->message, "ended early");
    const char *more_than_a_socket_holds = format("%3000000d", 7);
    const char *back = echo(more_than_a_socket_holds);
    assert_ok(back);
    assert_string_equal(back, more_than_a_socket_holds);
}

RUN_TESTS(CASE(a_worker_that_dies_or_hangs_is_an_error_and_the_next_one_works))
