#include "formats/life/rule.h"
#include "support/test.h"

/* The rule in one spelling, such as "B3/S23/2". */
static const char *respelled(const char *text)
{
    struct pt_life_rule rule;
    assert_ok(pt_life_rule_parse(text, &rule, err));
    const char *birth = "", *survival = "";
    for (int count = 0; count < 16; count++) {
        birth = rule.birth >> count & 1 ? format("%s%d", birth, count) : birth;
        survival = rule.survival >> count & 1 ? format("%s%d", survival, count) : survival;
    }
    static const char *const suffixes[] = {
        [PT_MOORE] = "", [PT_VON_NEUMANN] = "V", [PT_HEXAGONAL] = "H"};
    return format("B%s/S%s/%d%s%s", birth, survival, rule.states, suffixes[rule.neighborhood],
                  rule.has_grid ? ":" : "");
}

TEST(the_usual_spellings_are_understood)
{
    static const char *const rules[][10] = {
        {"B3/S23/2", "B3/S23", "b3s23", "S23/B3", "23/3", " B3 / S32 ", "b3_s23", "Life",
         "conways life"},
        {"B2/S/3", "/2/3", "B2/S/C3", "B2/S/G3", "B2/S/3", "g3b2s", "b2sg3", "BriansBrain"},
        {"B2/S345/4", "345/2/4", "S345/B2/C4", "G4/B2/S345", "Star Wars"},
        {"B36/S23/2", "23/36", "HighLife"},
        {"B3678/S34678/2", "DayAndNight", "Day & Night"},
        {"B36/S125/2", "2x2"},
        {"B012345678/S/256", "/012345678/256"},
        {"B234/S/2", "B234", "/234"},
        {"B/S/2", "B/S", "bs", "/"},
        {"B2/S013/2V", "B2/S013V", "013/2v"},
        {"B2/S34/5H", "34/2/5H", "B2/S34/C5H"},
        {"B3/S23/2:", "B3/S23:T100,100", "23/3:P30,20", "Life:K40*,20", "b3/s23:T30+5,20"},
    };
    for (size_t i = 0; i < PT_COUNT(rules); i++)
        for (const char *const *text = rules[i] + 1; *text; text++)
            assert_string_equal(respelled(*text), rules[i][0]);
}

TEST(other_rules_are_refused_with_the_cause)
{
    static const char *const cases[][2] = {
        {"B2-a/S12", "Hensel"},
        {"B3/S2c3", "Hensel"},
        {"R5,C0,M1,S34..58,B34..45,NM", "Larger than Life"},
        {"5,34,45,34,58", "Larger than Life"},
        {"MAPARYXfhZofugWaH7oaIDogBZofuhogOiAaIDogIAAgAAWaH7o", "MAP"},
        {"WireWorld", "rule tables"},
        {"HighLive", "did you mean \"HighLife\""},
        {"B9/S23", "only 8"},
        {"B5/S23V", "only 4"},
        {"B2/S7H", "only 6"},
        {"/2/1", "from 2 to 256"},
        {"/2/257", "from 2 to 256"},
        {"/2/99999999999999999999", "from 2 to 256"},
        {"B3/S23:Q", "colon"},
        {"", "like B3/S23"},
        {"23", "like B3/S23"},
        {"S23", "like B3/S23"},
        {"B3/23", "like B3/S23"},
        {"B3/B3", "like B3/S23"},
        {"B3/S23/", "like B3/S23"},
        {"g3b2s/4", "like B3/S23"},
    };
    struct pt_life_rule rule;
    for (size_t i = 0; i < PT_COUNT(cases); i++)
        assert_refused(pt_life_rule_parse(cases[i][0], &rule, err), cases[i][1]);
    assert_refused(pt_life_rule_parse(format("B3/S%0300d", 2), &rule, err), "like B3/S23");
}

RUN_TESTS(CASE(the_usual_spellings_are_understood), CASE(other_rules_are_refused_with_the_cause))
