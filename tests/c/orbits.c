// Orbits of symmetric problems.

#include "support.h"

// The critical points are the 8 points (+-1, +-1, +-1), and the 6 points of the sphere on the axes.
static int64_t product_on_sphere(void) {
    return PROBLEM("x,y,z", "objective", "x y z", "equations", "x^2 + y^2 + z^2 = 3");
}

static void by_type(void) {
    int64_t result = OK(run("orbits", product_on_sphere(), 0));
    const char *totals[][2] = {{"orbits", "6"}, {"points", "14"}, {"finite", "1"}, {"types", "2"}};
    for (int k = 0; k < 4; k++) TEXT_IS(result, totals[k][0], 0, totals[k][1]);
    const char *second[][2] = {{"parts", "2,1"}, {"size", "3"}, {"type_orbits", "4"}, {"type_finite", "1"}};
    for (int k = 0; k < 4; k++) TEXT_IS(result, second[k][0], 1, second[k][1]);

    int64_t diagonal = OK(rankdrop_get_result(result, "solution", 0));
    OK(rankdrop_free(result));
    TEXT_IS(diagonal, "variable", 0, "e1_3");
    TEXT_IS(diagonal, "eliminant", 0, "-1,0,1");
    OK(rankdrop_free(diagonal));
    FAILS(run("orbits", PROBLEM("x,y", "objective", "x^2 + 2 y^2"), 0), BAD_INPUT, "symmetric");
}

static void real_ones(void) {
    int64_t problem = product_on_sphere();
    OK(rankdrop_add_text(problem, "non_negative", 0, "x + y + z"));
    int64_t result = OK(run("real_orbits", problem, 0));
    TEXT_IS(result, "orbits", 0, "3");
    NEAR(result, "objective", 0, -1);
    NEAR(result, "box", 0, -1);
    TEXT_IS(result, "coordinates", 0, "-1.0,1.0,1.0");
    TEXT_IS(result, "parts", 2, "3");
    TEXT_IS(result, "size", 0, "3");
    int64_t all = OK(rankdrop_get_result(result, "complex", 0));
    TEXT_IS(all, "points", 0, "14");
    FAILS(rankdrop_get_result(all, "solution", 0), MISUSE, "no solution");
    OK(rankdrop_free(all));
    OK(rankdrop_free(result));
}

void test_orbits(void) {
    by_type();
    real_ones();
}
