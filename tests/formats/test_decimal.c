#include "base/hash.h"
#include "formats/decimal.h"
#include "support/test.h"

static const char *exact(double origin, float offset)
{
    static char text[PT_DECIMAL_ROOM + 1];
    *pt_decimal_exact(text, origin, offset) = 0;
    return text;
}

static void check_round_trip(float value)
{
    const char *text = exact(0, value);
    double ours;
    require(strtof(text, NULL) == value, "%.9g was printed as %s", value, text);
    require(pt_decimal_read(text, &ours) && (float)ours == value, "%s was misread", text);
}

TEST(floats_survive_printing)
{
    for (uint32_t i = 0; i < 200000; i++) {
        int exponent = i % 8 ? (int)(i % 61) - 30 : (int)(i % 251) - 125;
        check_round_trip(ldexpf(2 * pt_hash_unit(pt_hash(i)) - 1, exponent));
    }
    for (int exponent = -148; exponent < 128; exponent++) {
        float power = ldexpf(1, exponent);
        check_round_trip(power);
        check_round_trip(nextafterf(power, 0));
        check_round_trip(nextafterf(power, INFINITY));
    }
}

TEST(printing_is_short)
{
    assert_string_equal(exact(0, 0.1F), "0.1");
    assert_string_equal(exact(0, -12.75F), "-12.75");
    assert_string_equal(exact(0, 300), "300");
    assert_string_equal(exact(0, -0.0F), "0");
    assert_string_equal(exact(1e5, 0.001F), "100000.001");
    assert_string_equal(exact(-1e5, 0), "-100000");
}

TEST(an_origin_costs_no_precision)
{
    for (uint32_t i = 0; i < 20000; i++) {
        float offset = 0.01F + pt_hash_unit(pt_hash(i));
        const char *text = exact(-1e5, offset);
        require((float)(strtod(text, NULL) + 1e5) == offset, "%.9g became %s", offset, text);
    }
}

TEST(whole_numbers_and_units_agree_with_printf)
{
    char text[PT_DECIMAL_ROOM + 1];
    for (uint32_t i = 0; i < 5000; i++) {
        uint32_t whole = pt_hash(i) >> i % 32;
        *pt_decimal_whole(text, whole) = 0;
        assert_string_equal(text, format("%u", whole));
        float unit = i < 3 ? (float)i - 1 : 2 * pt_hash_unit(pt_hash(i)) - 1;
        *pt_decimal_unit(text, unit) = 0;
        assert_near(strtod(text, NULL), unit, 5.01e-7);
    }
}

TEST(reading_agrees_with_strtod)
{
    const char *texts[] = {"1.",
                           "-.5",
                           "+2E+3",
                           "1e-30",
                           "1.5e",
                           "007",
                           "1e999",
                           "1e0001",
                           "3,5",
                           "0.1234567890123456789012345",
                           "123456789012345678901234567890"};
    for (size_t i = 0; i < PT_COUNT(texts); i++) {
        char *end;
        double value, expected = strtod(texts[i], &end);
        assert_ptr_equal(pt_decimal_read(texts[i], &value), end);
        require(value == expected, "%s was read as %.17g", texts[i], value);
    }
    const char *others[] = {"", "-", ".", "e5", "\n1"};
    for (size_t i = 0; i < PT_COUNT(others); i++)
        assert_null(pt_decimal_read(others[i], &(double){0}));
}

RUN_TESTS(CASE(floats_survive_printing), CASE(printing_is_short),
          CASE(an_origin_costs_no_precision), CASE(whole_numbers_and_units_agree_with_printf),
          CASE(reading_agrees_with_strtod))
