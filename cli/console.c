#include "console.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Work that is over in less time shows no progress at all. */
static const double BAR_DELAY = 0.3, BAR_INTERVAL = 0.1, LOG_INTERVAL = 10;

/* Work that starts anew in every step would hide the whole, unless it is itself this long. */
static const double LONG_ROUND = 3;

struct task {
    char name[48];
    double began, share_then, share;
    bool again;
};

static struct {
    pthread_mutex_t lock;
    enum verbosity verbosity;
    bool bar_shown;
    double shown_at;
    struct task tasks[8]; /* one runs within another, and each has its own pace */
    size_t task_count;
    const struct task *latest;
} state = {.lock = PTHREAD_MUTEX_INITIALIZER};

void console_set_verbosity(enum verbosity verbosity)
{
    state.verbosity = verbosity;
}

static void hide_bar(void)
{
    if (state.bar_shown)
        fputs("\r\033[K", stderr);
    state.bar_shown = false;
}

/* With Unicode's line separators, and the marks that turn the direction of writing. */
static bool is_control(uint32_t code)
{
    return code < ' ' || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

/* Users' text must not move the cursor or forge a line. */
static size_t append_safely(char *line, size_t length, size_t room, const char *text)
{
    while (*text && length + 8 < room) {
        int bytes = pt_utf8_length(text);
        if (!bytes || is_control(pt_utf8_code(text))) {
            length += snprintf(line + length, room - length, "\\x%02x", (unsigned char)*text);
            bytes = 1;
        } else {
            length += snprintf(line + length, room - length, "%.*s", bytes, text);
        }
        text += bytes;
    }
    return length;
}

static void print_message(struct pt_place place, const char *label, const char *message)
{
    char line[8192] = "";
    size_t length = append_safely(line, 0, sizeof line / 2, place.file ? place.file : "proctex");
    if (place.line)
        length += snprintf(line + length, sizeof line - length, place.column ? ":%d:%d" : ":%d",
                           place.line, place.column);
    length += snprintf(line + length, sizeof line - length, ": %s", label);
    append_safely(line, length, sizeof line, message);
    pthread_mutex_lock(&state.lock);
    hide_bar();
    fprintf(stderr, "%s\n", line);
    pthread_mutex_unlock(&state.lock);
}

static void say(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    (void)context;
    if (level == PT_WARNING || state.verbosity >= (level == PT_NOTE ? NORMAL : VERBOSE))
        print_message(place,
                      level == PT_WARNING ? "warning: "
                      : place.file        ? "note: "
                                          : "",
                      message);
}

int console_error(const struct pt_error *err)
{
    print_message(pt_at(err->file[0] ? err->file : NULL, err->line, err->column),
                  "error: ", err->message);
    return err->status;
}

static struct task *time_task(const char *name, double share, double now)
{
    struct task *task = state.tasks, *end = state.tasks + state.task_count;
    while (task < end && strncmp(task->name, name, sizeof task->name - 1) != 0)
        task++;
    bool known = task < end;
    if (!known)
        task = &state.tasks[state.task_count < PT_COUNT(state.tasks) ? state.task_count++
                                                                     : state.task_count - 1];
    if (!known || share < task->share || (share == task->share && task != state.latest)) {
        *task = (struct task){.began = now, .share_then = share, .again = known};
        snprintf(task->name, sizeof task->name, "%s", name);
    }
    task->share = share;
    state.latest = task;
    return task;
}

static void show_progress(const struct task *task, double now, bool terminal)
{
    char left[32] = "";
    if (task->share > task->share_then) {
        double pace = (now - task->began) / (task->share - task->share_then);
        long seconds = lround(ceil(fmin(pace * (1 - task->share), 1e7)));
        snprintf(left, sizeof left, ", %ld:%02ld left", seconds / 60, seconds % 60);
    }
    int percent = (int)(100 * task->share);
    if (!terminal) {
        fprintf(stderr, "proctex: %s %d%%%s\n", task->name, percent, left);
        return;
    }
    static const char full[] = "##############################";
    struct winsize window = {0};
    int columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) || !window.ws_col ? 80 : window.ws_col;
    int width = PT_CLAMP(columns - (int)strlen(task->name) - 26, 0, (int)sizeof full - 1);
    fprintf(stderr, "\r%s [%-*.*s] %d%%%s\033[K", task->name, width, (int)(width * task->share),
            full, percent, left);
    state.bar_shown = true;
}

static bool on_terminal(void)
{
    static int answer = -1;
    if (answer < 0) {
        const char *kind = getenv("TERM");
        answer = isatty(STDERR_FILENO) && !getenv("CI") && !(kind && !strcmp(kind, "dumb"));
    }
    return answer;
}

static bool progress(void *context, const char *name, double share, struct pt_error *err)
{
    (void)context, (void)err;
    if (state.verbosity == QUIET)
        return true;
    pthread_mutex_lock(&state.lock);
    double now = pt_seconds();
    if (!state.task_count)
        state.shown_at = now;
    const struct task *task = time_task(name, PT_CLAMP(share, 0, 1), now);
    double interval = !on_terminal() ? LOG_INTERVAL : state.bar_shown ? BAR_INTERVAL : BAR_DELAY;
    if (now - state.shown_at >= interval && (!task->again || now - task->began >= LONG_ROUND)) {
        show_progress(task, now, on_terminal());
        state.shown_at = now;
    }
    pthread_mutex_unlock(&state.lock);
    return true;
}

void console_end_progress(void)
{
    pthread_mutex_lock(&state.lock);
    hide_bar();
    state.task_count = 0;
    pthread_mutex_unlock(&state.lock);
}

const struct pt_monitor console = {.say = say, .progress = progress};
