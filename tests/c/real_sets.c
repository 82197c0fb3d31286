// Optima and sample points.

#include "support.h"

static int64_t options_of(const char *name, const char *value) {
    int64_t options = OK(rankdrop_options_new());
    OK(rankdrop_set(options, name, value));
    return options;
}

static int64_t half_disc(void) {
    return PROBLEM("x,y", "objective", "x + y", "inequalities", "x <= 0", "non_negative", "1 - x^2 - y^2");
}

static void attained(void) {
    int64_t result = OK(run("minimize", half_disc(), options_of("exact", "true"))), w[3];
    TEXT_IS(result, "status", 0, "minimum");
    NEAR(result, "lower", 0, -sqrt(2));
    NEAR(result, "upper", 0, -sqrt(2));
    NEAR(result, "box", 0, -sqrt(0.5));
    TEXT_IS(result, "points", 0, "1");
    TEXT_IS(result, "all", 0, "1");
    TEXT_IS(result, "active", 0, "1");
    TEXT_IS(result, "best", 0, "");
    CHECK(rankdrop_get_integers(result, "polynomial", 0, w, 3) == 3 && w[0] == -2 * w[2] && w[1] == 0);
    OK(rankdrop_free(result));

    result = OK(run("maximize", half_disc(), 0));
    TEXT_IS(result, "status", 0, "maximum");
    NEAR(result, "upper", 0, 1);
    TEXT_IS(result, "active", 0, "0,1");
    TEXT_IS(result, "polynomial", 0, "");
    OK(rankdrop_free(result));
}

static void not_attained(void) {
    const char *cases[][2] = {{"x > 2", "infimum"}, {"x < 2", "unbounded"}, {"x^2 < 0", "infeasible"}};
    for (int k = 0; k < 3; k++) {
        int64_t result = OK(run("minimize", PROBLEM("x", "objective", "x", "inequalities", cases[k][0]), 0));
        TEXT_IS(result, "status", 0, cases[k][1]);
        TEXT_IS(result, "points", 0, "0");
        if (k == 0) NEAR(result, "lower", 0, 2);
        else TEXT_IS(result, "lower", 0, "");
        OK(rankdrop_free(result));
    }
    FAILS(run("minimize", PROBLEM("x", "equations", "x"), 0), BAD_INPUT, "objective");
}

static void a_partial_optimum_is_undecided(void) {
    int64_t options = options_of("partial", "true");
    OK(rankdrop_set(options, "time_limit", "0"));
    int64_t result = OK(run("minimize", half_disc(), options));
    TEXT_IS(result, "status", 0, "undecided");
    TEXT_IS(result, "stopped", 0, "time_limit");
    OK(rankdrop_free(result));
}

static void samples(void) {
    int64_t result = OK(run("sample", PROBLEM("x,y", "equations", "x y = 1"), 0)), count;
    CHECK(rankdrop_get_integers(result, "points", 0, &count, 1) == 1);
    CHECK(field_number(result, "box", 0) < 0 && field_number(result, "box", count - 1) > 0);
    TEXT_IS(result, "stopped", 0, "");
    OK(rankdrop_free(result));
}

void test_real_sets(void) {
    attained();
    not_attained();
    a_partial_optimum_is_undecided();
    samples();
}
