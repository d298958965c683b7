/* Bakes that are killed at random moments. PROCTEX_KILLS sets how many times. */
#include "base/glob.h"
#include "base/hash.h"
#include "support/bake.h"

#include <poll.h>
#include <signal.h>
#include <sys/inotify.h>
#include <sys/wait.h>
#include <unistd.h>

/* The two versions differ in every frame, and in how many they have. */
static const int frames_of[] = {32, 24};

/* Mostly the next run is killed too, and so meets what several have left. */
enum { KILLS_IN_A_ROW = 4 };

static char *bake_command(int version, const char *folder)
{
    return format("exec \"$PROCTEX\" bake soup.json -q --set seed=%d --set frames=%d -o %s",
                  version, frames_of[version], folder);
}

static void bake_version(int version, const char *folder)
{
    struct outcome outcome = shell("%s", bake_command(version, folder));
    require(outcome.status == 0, "%s", outcome.errors);
}

static void start_with_both_versions(void)
{
    setenv("MESA_SHADER_CACHE_DISABLE", "false", 1);
    setenv("MESA_SHADER_CACHE_DIR", "shaders", 1);
    write_preset("soup.json", "{'size': 32, 'nodes': {'soup': {'type': 'life', 'cell_size': 1}},"
                              " 'outputs': [{'from': 'soup', 'path': '{frame}.png'},"
                              "             {'from': 'soup', 'path': 'all.apng'}]}");
    bake_version(0, "0");
    bake_version(1, "1");
    assert_int_equal(shell("cp -r 0 out").status, 0);
}

static pid_t start_bake(int version)
{
    const char *command = format("%s --force 2>log", bake_command(version, "out"));
    pid_t child = fork();
    require(child >= 0, "cannot fork");
    if (!child) {
        signal(SIGINT, SIG_DFL);
        signal(SIGHUP, SIG_DFL);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(127);
    }
    return child;
}

/* The moment is counted in files made, renamed and removed, and not in seconds, so that the short
 * time of renaming gets its share of the signals on any machine. Returns the wait status. */
static int bake_until(int version, int events, int number)
{
    struct pollfd changes = {inotify_init1(IN_CLOEXEC), .events = POLLIN};
    require(inotify_add_watch(changes.fd, "out", IN_CREATE | IN_MOVED_TO | IN_DELETE) >= 0,
            "cannot watch the folder");
    pid_t child = start_bake(version);
    int status = 0;
    bool ended = false;
    while (events > 0 && !ended) {
        _Alignas(struct inotify_event) char buffer[4096];
        ssize_t size = poll(&changes, 1, 20) > 0 ? read(changes.fd, buffer, sizeof buffer) : 0;
        for (char *at = buffer; at < buffer + size; events--)
            at += sizeof(struct inotify_event) + ((struct inotify_event *)at)->len;
        ended = size <= 0 && waitpid(child, &status, WNOHANG) == child;
    }
    if (!ended) {
        kill(child, number);
        waitpid(child, &status, 0);
    }
    close(changes.fd);
    return status;
}

static bool is_from(int version, const char *path)
{
    const char *model = format("%d/%s", version, pt_path_name(path));
    return file_exists(model) && same_bytes(model, path);
}

/* Returns whether the folder holds some of each version. */
static bool check_every_file_is_whole(void)
{
    struct pt_texts files = {0};
    assert_ok(pt_glob(arena, "out/*", &files, err));
    require(files.count > (size_t)frames_of[1], "files are missing");
    bool seen[2] = {false, false};
    for (size_t i = 0; i < files.count; i++) {
        int version = is_from(1, files.items[i]);
        require(version || is_from(0, files.items[i]), "%s is damaged", files.items[i]);
        seen[version] = true;
    }
    return seen[0] && seen[1];
}

/* Hidden files count, so a temporary one or a journal would show. */
static void check_is_exactly(int version)
{
    struct outcome difference = shell("diff -r %d out", version);
    require(difference.status == 0, "%s", difference.output);
}

TEST(a_kill_damages_nothing_and_the_next_run_finishes)
{
    const char *wanted = getenv("PROCTEX_KILLS");
    long kills = wanted ? strtol(wanted, NULL, 10) : 100, while_renaming = 0;
    start_with_both_versions();
    for (uint32_t round = 0, done = 0; done < kills; round++) {
        require(round < 100 * kills, "the bakes end before they can be killed");
        int version = round / KILLS_IN_A_ROW % 2 == 0;
        int status = bake_until(version, (int)(pt_hash(round) % (2 * frames_of[0])), SIGKILL);
        done += WIFSIGNALED(status);
        while_renaming += check_every_file_is_whole();
        if ((round + 1) % KILLS_IN_A_ROW == 0 || done == kills) {
            bake_version(version, "out");
            check_is_exactly(version);
        }
    }
    print_message("%ld kills, after %ld of which the folder was half renamed\n", kills,
                  while_renaming);
}

TEST(a_signal_that_can_be_caught_leaves_all_of_one_version_and_nothing_else)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    start_with_both_versions();
    for (uint32_t round = 0; round < 6; round++) {
        int number = numbers[round % PT_COUNT(numbers)];
        int status = bake_until(1, 1 + (int)round * 7, number);
        require(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == number),
                "status %#x after signal %d", status, number);
        check_is_exactly(is_from(1, "out/all.apng"));
        assert_int_equal(shell("rm -r out && cp -r 0 out").status, 0);
    }
}

RUN_TESTS(CASE(a_kill_damages_nothing_and_the_next_run_finishes),
          CASE(a_signal_that_can_be_caught_leaves_all_of_one_version_and_nothing_else))
