#include "base/budget.h"

#include <limits.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

static struct pt_budget allowed = {PTRDIFF_MAX, "a process can have"};
static atomic_size_t taken = PT_BUDGET_OVERHEAD, peak;

static void lower(struct pt_budget *budget, unsigned long long bytes, const char *source)
{
    if (bytes && bytes < budget->bytes)
        *budget = (struct pt_budget){bytes, source};
}

/* 0 if there is no such file, or it holds a word such as "max". */
static unsigned long long number_in(const char *root, const char *group, const char *name)
{
    char path[PATH_MAX], text[32] = "";
    snprintf(path, sizeof path, "%s%s/%s", root, group, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return 0;
    bool read = fgets(text, sizeof text, file);
    fclose(file);
    return read ? strtoull(text, NULL, 10) : 0;
}

/* A group is bound by those above it too. `group` is cut down on the way. */
static void lower_to_group(struct pt_budget *budget, const char *root, char *group,
                           const char *name)
{
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        lower(budget, number_in(root, group, name), "this container or job may use");
    }
}

static void lower_to_groups(struct pt_budget *budget)
{
    FILE *list = fopen("/proc/self/cgroup", "re");
    if (!list)
        return;
    for (char line[PATH_MAX]; fgets(line, sizeof line, list);) {
        char *first_version = strstr(line, ":memory:");
        if (first_version)
            lower_to_group(budget, "/sys/fs/cgroup/memory", first_version + strlen(":memory:"),
                           "memory.limit_in_bytes");
        else if (!strncmp(line, "0::", 3))
            lower_to_group(budget, "/sys/fs/cgroup", line + 3, "memory.max");
    }
    fclose(list);
}

struct pt_budget pt_budget_of_ulimit(void)
{
    struct pt_budget budget = {PTRDIFF_MAX, NULL};
    struct rlimit limit;
    if (!getrlimit(RLIMIT_AS, &limit))
        lower(&budget, limit.rlim_cur, "ulimit -v allows");
    if (!getrlimit(RLIMIT_DATA, &limit))
        lower(&budget, limit.rlim_cur, "ulimit -d allows");
    return budget;
}

struct pt_budget pt_budget_of_machine(void)
{
    struct pt_budget budget = pt_budget_of_ulimit();
    struct sysinfo machine;
    if (!sysinfo(&machine))
        lower(&budget,
              ((unsigned long long)machine.totalram + machine.totalswap) * machine.mem_unit,
              "this machine has");
    lower_to_groups(&budget);
    return budget.source ? budget : allowed;
}

void pt_budget_set(struct pt_budget budget)
{
    allowed = budget;
}

struct pt_budget pt_budget(void)
{
    return allowed;
}

bool pt_budget_take(size_t bytes, struct pt_error *err)
{
    size_t before = taken;
    do {
        if (before > allowed.bytes || bytes > allowed.bytes - before)
            return pt_fail(err, PT_FAILED,
                           "out of memory: %s more is wanted, with %s in use, and %s %s; bake at "
                           "a smaller size, or allow more",
                           pt_amount((double)bytes).text, pt_amount((double)before).text,
                           allowed.source, pt_amount((double)allowed.bytes).text);
    } while (!atomic_compare_exchange_weak(&taken, &before, before + bytes));
    for (size_t most = peak; most < before + bytes;)
        if (atomic_compare_exchange_weak(&peak, &most, before + bytes))
            break;
    return true;
}

void pt_budget_give(size_t bytes)
{
    taken -= bytes;
}

size_t pt_budget_peak(void)
{
    return atomic_exchange(&peak, taken);
}

struct pt_amount pt_amount(double bytes)
{
    static const char *const units[] = {"bytes", "KB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    while (bytes >= 1000 && unit + 1 < sizeof units / sizeof *units) {
        bytes /= 1024;
        unit++;
    }
    struct pt_amount amount;
    snprintf(amount.text, sizeof amount.text, "%.*f %s", unit && bytes < 100, bytes, units[unit]);
    return amount;
}
