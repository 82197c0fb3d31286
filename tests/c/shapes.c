// Problems of any shape, and their rational points.

#include "support.h"

// The points are those listed, up to a null. Frees the problem.
static void expect_points(int64_t problem, const char *const *points) {
    int64_t result = OK(run("rational", problem, 0)), count = 0, found;
    for (; points[count]; count++) TEXT_IS(result, "point", count, points[count]);
    CHECK(rankdrop_get_integers(result, "points", 0, &found, 1) == 1 && found == count);
    OK(rankdrop_free(result));
}

#define POINTS_ARE(problem, ...) expect_points(problem, (const char *const[]){__VA_ARGS__, NULL})

static void equations_and_inequalities(void) {
    POINTS_ARE(PROBLEM("x,y", "equations", "4 x^2 = 1", "equations", "y^2 = 1", "equations", "2 x y = 1"), "-1/2,-1", "1/2,1");
    const char *cubic = "x^3 - x";
    POINTS_ARE(PROBLEM("x", "equations", cubic, "inequalities", "-1 < x <= 0"), "0");
    POINTS_ARE(PROBLEM("x", "equations", cubic, "non_negative", "x"), "0", "1");
    POINTS_ARE(PROBLEM("x", "equations", cubic, "positive", "x"), "1");
    POINTS_ARE(PROBLEM("x", "equations", cubic, "non_zero", "x"), "-1", "1");
    FAILS(solve(PROBLEM("x", "equations", cubic, "positive", "x"), 0), BAD_INPUT, "`real`");
    FAILS(solve(PROBLEM("x,y", "equations", cubic), 0), BAD_INPUT, "`sample`");
    FAILS(solve(PROBLEM("x", "non_zero", "x", "inequalities", "x"), 0), BAD_INPUT, "inequality 2");
}

static void quotients(void) {
    POINTS_ARE(PROBLEM("x", "equations", "x^2 - 1", "denominator", "x - 1"), "-1");
    POINTS_ARE(PROBLEM("x", "matrix", "x^2 - 1", "denominator", "x + 1"), "1");
    POINTS_ARE(PROBLEM("x", "objective", "x^2 + 4", "denominator", "x"), "-2", "2");
    POINTS_ARE(PROBLEM("x", "equations", "x^3 - x", "non_negative", "1", "denominator", "-x"), "-1");

    const int64_t one = 1;
    int64_t problem = OK(rankdrop_problem_new("x"));
    FAILS(rankdrop_add_text(problem, "denominator", 0, "x"), MISUSE, "must follow");
    OK(rankdrop_add_text(problem, "equations", 0, "x^2 - x"));
    FAILS(rankdrop_add_terms(problem, "inequalities", 0, &one, 1, &one, 1), MISUSE, "non_negative");
    OK(rankdrop_add_terms(problem, "denominator", 0, &one, 1, &one, 1));
    FAILS(rankdrop_add_text(problem, "denominator", 0, "x - 1"), MISUSE, "must follow");
    POINTS_ARE(problem, "1");
}

static void a_lower_rank(void) {
    // The only matrix of rank 1 with this first row and column.
    const char *rows[3][3] = {{"1", "2", "3"}, {"2", "a", "b"}, {"5", "c", "d"}};
    int64_t problem = OK(rankdrop_problem_new("a,b,c,d"));
    for (int k = 0; k < 9; k++) OK(rankdrop_add_text(problem, "matrix", k / 3, rows[k / 3][k % 3]));
    FAILS(rankdrop_set(problem, "rank", "-1"), BAD_INPUT, "rank: expected");
    OK(rankdrop_set(problem, "rank", "1"));
    POINTS_ARE(problem, "4,6,10,15");
}

static void residues_from_a_file_of_msolve(void) {
    int64_t result = OK(run("rational", OK(rankdrop_from_json("problem", "a, b\n5\na^2 + b^2 - 1,\na*b\n")), 0));
    int64_t point[2];
    CHECK(rankdrop_get_integers(result, "point", 1, point, 2) == 2 && point[0] == 0 && point[1] == 4);
    TEXT_IS(result, "characteristic", 0, "5");
    TEXT_IS(result, "multiplicities", 0, "1,1,1,1");
    TEXT_IS(result, "finite", 0, "1");
    char *json = field_text(result, "json", 0, 10);
    CHECK(strstr(json, "{\"point\":[\"4\",\"0\"]") != NULL);
    free(json);
    OK(rankdrop_free(result));
}

void test_shapes(void) {
    equations_and_inequalities();
    quotients();
    a_lower_rank();
    residues_from_a_file_of_msolve();
}
