#include "support/test.h"

#include "gpu/choice.h"

/* One letter to a device: H is hardware, S software, B broken, and D software that passes for
 * hardware until it is opened. */
static const char *kinds;
static int open_count;

static bool open_stand_in(void *context, struct pt_device *device)
{
    (void)context;
    char kind = kinds[device->index];
    if (kind == 'B')
        return strcpy(device->problem, "it is broken"), false;
    snprintf(device->name, sizeof device->name, "Card %c%d", kind, device->index);
    device->software = kind != 'H';
    assert_int_equal(++open_count, 1);
    return true;
}

static void close_stand_in(void *context)
{
    (void)context;
    open_count--;
}

static int chosen(const char *list, const char *choice, bool require_hardware)
{
    struct pt_device devices[8];
    int count = (int)strlen(kinds = list);
    for (int i = 0; i < count; i++)
        devices[i] = (struct pt_device){.index = i, .software = list[i] == 'S'};
    open_count = 0;
    struct pt_device_opener opener = {NULL, open_stand_in, close_stand_in};
    struct pt_device_request request = {choice, .require_hardware = require_hardware};
    const struct pt_device *device = pt_device_choose(devices, count, &request, &opener, err);
    assert_int_equal(open_count, device != NULL);
    if (!device)
        assert_int_equal(err->status, PT_NO_DEVICE);
    return device ? device->index : -1;
}

TEST(working_hardware_comes_first)
{
    assert_int_equal(chosen("SBHH", NULL, false), 2);
    assert_int_equal(chosen("DH", NULL, false), 1);
    assert_int_equal(chosen("BS", NULL, false), 1);
    assert_int_equal(chosen("BD", NULL, false), 1);
}

TEST(a_choice_is_an_index_or_part_of_a_name)
{
    assert_int_equal(chosen("HHS", "2", false), 2);
    assert_int_equal(chosen("HHS", "card h1", false), 1);
    assert_int_equal(chosen("HHS", "7", false), -1);
    assert_contains(err->message, "no usable device \"7\"");
    assert_int_equal(chosen("HB", "1", false), -1);
    assert_contains(err->message, "it is broken");
}

TEST(failures_say_what_to_do)
{
    assert_int_equal(chosen("BDS", NULL, true), -1);
    assert_contains(err->message, "hardware GPU is required: it is broken");
    assert_int_equal(chosen("HS", "1", true), -1);
    assert_contains(err->message, "Card S1 is a software renderer");
    assert_int_equal(chosen("", NULL, false), -1);
    assert_contains(err->message, "libegl-mesa0");
}

RUN_TESTS(CASE(working_hardware_comes_first), CASE(a_choice_is_an_index_or_part_of_a_name),
          CASE(failures_say_what_to_do))
