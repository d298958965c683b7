#include "base/isolate.h"

#include "base/budget.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static const size_t NOTHING = SIZE_MAX; /* the size that stands for NULL */

struct server {
    pid_t process;
    int socket;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct server *server;

/* A call goes to the server together with one end of a new socket, for the worker to talk on. */
struct order {
    struct pt_isolated call;
    struct iovec part;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct msghdr message;
};

static struct cmsghdr *address(struct order *order)
{
    order->part = (struct iovec){&order->call, sizeof order->call};
    order->message = (struct msghdr){.msg_iov = &order->part,
                                     .msg_iovlen = 1,
                                     .msg_control = order->control,
                                     .msg_controllen = sizeof order->control};
    return CMSG_FIRSTHDR(&order->message);
}

static void limit(int resource, rlim_t most)
{
    struct rlimit now;
    if (!getrlimit(resource, &now) && most < now.rlim_cur)
        setrlimit(resource, &(struct rlimit){most, now.rlim_max});
}

static void follow_parent(pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(1);
}

static _Noreturn void work(const struct pt_isolated *call, int socket)
{
    limit(RLIMIT_CPU, call->cpu_seconds);
    limit(RLIMIT_CORE, 0);
#ifndef __SANITIZE_ADDRESS__ /* which has mapped terabytes already */
    limit(RLIMIT_DATA, pt_budget().bytes);
#endif
    FILE *in = fdopen(socket, "r"), *out = fdopen(dup(socket), "w");
    if (in && out)
        call->work(in, out);
    _exit(!in || !out || fflush(out));
}

/* The caller alone talks to the user, and decides what a signal means. */
static void withdraw(void)
{
    static const int ignored[] = {SIGINT, SIGTERM, SIGHUP};
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGCHLD};
    for (size_t i = 0; i < PT_COUNT(ignored); i++)
        signal(ignored[i], SIG_IGN);
    for (size_t i = 0; i < PT_COUNT(fatal); i++)
        signal(fatal[i], SIG_DFL);
    int nowhere = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; nowhere >= 0 && stream <= STDERR_FILENO; stream++)
        dup2(nowhere, stream);
}

/* Answers each order with the worker's wait status, or with minus the error of forking it. */
static _Noreturn void serve(int socket)
{
    withdraw();
    for (pid_t self = getpid();;) {
        struct order order;
        const struct cmsghdr *header = address(&order);
        if (recvmsg(socket, &order.message, 0) != sizeof order.call ||
            !order.message.msg_controllen)
            _exit(0);
        int talk, status = 0;
        memcpy(&talk, CMSG_DATA(header), sizeof talk);
        if (order.call.warm_up)
            order.call.warm_up();
        pid_t worker = fork();
        if (worker == 0) {
            follow_parent(self);
            work(&order.call, talk);
        }
        status = worker < 0 ? -errno : 0;
        close(talk);
        if (worker > 0)
            waitpid(worker, &status, 0);
        send(socket, &status, sizeof status, MSG_NOSIGNAL);
    }
}

static void stop_server(void *memory)
{
    const struct server *own = memory;
    server = NULL;
    close(own->socket);
    kill(own->process, SIGKILL);
    waitpid(own->process, NULL, 0);
}

static bool cannot_start(int number, struct pt_error *err)
{
    return pt_fail(err, PT_FAILED, "cannot start a process to read files in: %s", strerror(number));
}

bool pt_isolation_start(struct pt_arena *arena, struct pt_error *err)
{
    struct server *made = PT_NEW(arena, struct server, 1, err);
    int ends[2];
    if (!made)
        return false;
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
        return cannot_start(errno, err);
    pid_t self = getpid();
    *made = (struct server){fork(), ends[0]};
    int failure = errno;
    if (made->process == 0) {
        close(ends[0]);
        follow_parent(self);
        serve(ends[1]);
    }
    close(ends[1]);
    if (made->process < 0) {
        close(ends[0]);
        return cannot_start(failure, err);
    }
    pt_on_free(made, stop_server);
    server = made;
    return true;
}

bool pt_isolation_is_running(void)
{
    return server != NULL;
}

/* Returns the socket to the worker, or -1 with errno set. */
static int place_order(const struct pt_isolated *call)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
        return -1;
    struct order order = {.call = *call};
    struct cmsghdr *header = address(&order);
    *header = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(header), &ends[1], sizeof(int));
    bool sent = sendmsg(server->socket, &order.message, MSG_NOSIGNAL) >= 0;
    int failure = errno;
    close(ends[1]);
    if (!sent)
        close(ends[0]);
    errno = failure;
    return sent ? ends[0] : -1;
}

/* A worker that has died must not take the caller with it, by SIGPIPE. */
static ssize_t send_all(void *socket, const char *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(*(int *)socket, data + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return 0;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return (ssize_t)size;
}

/* Closes the socket. */
static bool talk(const struct pt_isolated *call, int socket, struct pt_error *err)
{
    FILE *out = fopencookie(&socket, "w", (cookie_io_functions_t){.write = send_all});
    if (out) {
        call->ask(call->context, out);
        fclose(out);
    }
    FILE *in = out ? fdopen(socket, "r") : NULL;
    if (!in) {
        close(socket);
        return cannot_start(ENOMEM, err);
    }
    bool ok = call->listen(call->context, in, err);
    fclose(in);
    return ok;
}

/* Puts the cause in place of an answer's being cut short. SIGPIPE means that the caller gave up. */
static void explain(const struct pt_isolated *call, int status, struct pt_error *err)
{
    int number = status > 0 && WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (status < 0)
        cannot_start(-status, err);
    else if (number == SIGKILL)
        pt_fail(err, PT_FAILED, "%s was killed while it read this file, perhaps for lack of memory",
                call->name);
    else if (number == SIGXCPU)
        pt_fail(
            err, PT_BAD_INPUT,
            "%s was still reading this file after %d s; see that it is whole, or export it again",
            call->name, call->cpu_seconds);
    else if (number && number != SIGPIPE)
        pt_fail(err, PT_BAD_INPUT,
                "this file crashes %s (%s); see that it is whole, or export it again", call->name,
                strsignal(number));
}

bool pt_isolate(const struct pt_isolated *call, struct pt_error *err)
{
    pthread_mutex_lock(&lock);
    int socket = place_order(call), status = 0;
    bool ok = socket >= 0 ? talk(call, socket, err) : cannot_start(errno, err);
    while (socket >= 0 && recv(server->socket, &status, sizeof status, 0) < 0 && errno == EINTR)
        continue;
    pthread_mutex_unlock(&lock);
    if (!ok)
        explain(call, status, err);
    return ok;
}

void pt_send(FILE *out, const void *data, size_t size)
{
    fwrite(data ? &size : &NOTHING, sizeof size, 1, out);
    if (data)
        fwrite(data, 1, size, out);
}

void pt_send_text(FILE *out, const char *text)
{
    pt_send(out, text, text ? strlen(text) : 0);
}

bool pt_receive_into(FILE *in, void *to, size_t size, struct pt_error *err)
{
    return fread(to, 1, size, in) == size ||
           pt_fail(err, PT_FAILED, "the process that was reading this file ended early");
}

bool pt_receive(struct pt_arena *arena, FILE *in, void *block, struct pt_error *err)
{
    size_t size;
    if (!pt_receive_into(in, &size, sizeof size, err))
        return false;
    void *memory = size == NOTHING ? NULL : pt_alloc(arena, size + 1, 1, err);
    memcpy(block, &memory, sizeof memory);
    return size == NOTHING || (memory && pt_receive_into(in, memory, size, err));
}
