// Parameters, families and their rows.

#include "support.h"

#include <pthread.h>

// x = +-sqrt(a) and y = b.
static int64_t square_root(void) {
    int64_t problem = PROBLEM("x,y", "equations", "x^2 = a");
    OK(rankdrop_set(problem, "parameters", "a, b"));
    OK(rankdrop_add_terms(problem, "equations", 0, (int64_t[]){1, -1}, 2, (int64_t[]){0, 1, 0, 0, 0, 0, 0, 1}, 8));
    return problem;
}

static void expect_row(int64_t batch, int64_t index, const char *field, const char *expected) {
    int64_t row = OK(rankdrop_get_result(batch, "row", index));
    TEXT_IS(row, field, 0, expected);
    OK(rankdrop_free(row));
}

static void one_instance(void) {
    FAILS(solve(square_root(), 0), BAD_INPUT, "`a` has no value");
    int64_t problem = square_root();
    FAILS(rankdrop_set(problem, "value", "4"), BAD_INPUT, "r=1/2");
    OK(rankdrop_set(problem, "value", "a=4"));
    OK(rankdrop_set(problem, "value", "b = 0.1"));
    int64_t result = OK(run("rational", problem, 0));
    TEXT_IS(result, "point", 1, "2,1/10");
    OK(rankdrop_free(result));
}

static void rows_are_exact_and_fail_alone(int64_t family) {
    int64_t rows = OK(rankdrop_rows_new(family, (double[]){0.25, 0.1, NAN, 0, 0, 0}, 6));
    OK(rankdrop_add_text(rows, "row", 0, "1/9, 0.1"));
    OK(rankdrop_add_text(rows, "row", 0, "1"));
    int64_t batch = OK(run("rational", rows, 0));
    TEXT_IS(batch, "rows", 0, "5");
    expect_row(batch, 0, "point", "-1/2,3602879701896397/36028797018963968");
    FAILS(rankdrop_get_result(batch, "row", 1), BAD_INPUT, "`a`");
    expect_row(batch, 2, "multiplicities", "2");
    expect_row(batch, 3, "point", "-1/3,1/10");
    FAILS(rankdrop_get_result(batch, "row", 4), BAD_INPUT, "2 parameters");
    FAILS(rankdrop_get_result(batch, "row", 5), MISUSE, "below 5");
    FAILS(rankdrop_get_result(batch, "rows", 0), MISUSE, "not a result");
    FAILS(rankdrop_get_text(batch, "row", 0, 10, NULL, 0), MISUSE, "holds a result");
    FAILS(rankdrop_rows_new(batch, NULL, 0), MISUSE, "not a family");
    OK(rankdrop_free(batch));
}

static void *sweep(void *family) {
    for (int a = 2; a < 5; a++) {
        int64_t batch = OK(run("real", OK(rankdrop_rows_new(*(int64_t *)family, (double[]){a, -a}, 2)), 0));
        int64_t row = OK(rankdrop_get_result(batch, "row", 0));
        OK(rankdrop_free(batch));
        double x[2];
        CHECK(rankdrop_get_doubles(row, "coordinates", 1, x, 2) == 2 && fabs(x[0] - sqrt(a)) < 1e-15 && x[1] == -a);
        OK(rankdrop_free(row));
    }
    return NULL;
}

static void threads_share_a_saved_family(int64_t family) {
    char *json = field_text(family, "json", 0, 10);
    int64_t loaded = OK(rankdrop_from_json("family", json));
    free(json);
    pthread_t other;
    CHECK(pthread_create(&other, NULL, sweep, &loaded) == 0);
    sweep(&loaded);
    CHECK(pthread_join(other, NULL) == 0);
    OK(rankdrop_free(loaded));
    FAILS(rankdrop_from_json("family", "{}"), BAD_INPUT, "not a saved family");
}

static void misuse(int64_t family) {
    FAILS(rankdrop_rows_new(family, (double[]){1, 2, 3}, 3), MISUSE, "2 values");
    FAILS(rankdrop_rows_new(family, NULL, 2), MISUSE, "null pointer");
    int64_t rows = OK(rankdrop_rows_new(family, NULL, 0));
    FAILS(rankdrop_add_text(rows, "equations", 0, "x"), MISUSE, "row");
    FAILS(rankdrop_add_terms(rows, "row", 0, NULL, 0, NULL, 0), MISUSE, "not a problem");
    FAILS(run("bounds", rows, 0), MISUSE, "task for rows");
}

void test_families(void) {
    one_instance();
    int64_t family = OK(run("family", square_root(), 0));
    TEXT_IS(family, "paths", 0, "2");
    TEXT_IS(family, "parameter", 1, "b");
    rows_are_exact_and_fail_alone(family);
    threads_share_a_saved_family(family);
    misuse(family);
    OK(rankdrop_free(family));
}
