#include "faults/starve.h"

#include "base/hash.h"
#include "support/test.h"

#include <execinfo.h>
#include <pthread.h>

/* A place is this many calls deep: the wrapper, the arena, and two or three callers. */
enum { DEPTH = 5, PLACES = 1 << 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint32_t places[PLACES];
static bool armed;

static bool at_new_place(void)
{
    void *calls[DEPTH];
    uint32_t place = 0;
    for (int i = backtrace(calls, DEPTH); i-- > 0;)
        place = pt_hash_next(place, (uint32_t)(uintptr_t)calls[i]);
    uint32_t at = place % PLACES;
    while (places[at] && places[at] != place)
        at = (at + 1) % PLACES;
    bool known = places[at] == place;
    places[at] = place;
    return !known;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
bool __real_pt_budget_take(size_t bytes, struct pt_error *error);
bool __wrap_pt_budget_take(size_t bytes, struct pt_error *error);

bool __wrap_pt_budget_take(size_t bytes, struct pt_error *error)
{
    pthread_mutex_lock(&lock);
    bool fails = armed && at_new_place();
    armed &= !fails;
    pthread_mutex_unlock(&lock);
    return __real_pt_budget_take(fails ? SIZE_MAX : bytes, error);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

int starve(bool (*work)(const void *context), const void *context)
{
    for (int failures = 0;;) {
        *err = (struct pt_error){0};
        armed = true;
        bool ok = work(context), met_none = armed;
        armed = false;
        if (met_none) {
            assert_ok(ok);
            return failures;
        }
        require(ok || (err->status == PT_FAILED && strstr(err->message, "out of memory")),
                "a failed allocation became status %d: %s", err->status, err->message);
        failures += !ok;
    }
}
