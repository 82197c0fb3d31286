// Each way in and out, on problems whose answers are in the paper or follow by hand.

#include "support.h"

static void paper_example_in_both_forms(void) {
    int64_t problem = paper_problem(), polynomial_form = options_with("form", "polynomial");
    int64_t rational = OK(solve(paper_problem(), options_with("start", "column")));
    int64_t converted = OK(rankdrop_run("convert", 0, rational, polynomial_form));
    int64_t direct = solve(problem, polynomial_form);
    TEXT_IS(rational, "form", 0, "rational");
    TEXT_IS(rational, "eliminant", 0, PAPER_ELIMINANT);
    TEXT_IS(rational, "characteristic", 0, "65521");
    TEXT_IS(rational, "linear_form", 0, "0,0,1");
    TEXT_IS(rational, "bound", 0, "9");
    TEXT_IS(rational, "completeness", 0, "bound");
    TEXT_IS(rational, "finite", 0, "1");
    TEXT_IS(rational, "certified", 0, "9");
    TEXT_IS(rational, "stopped", 0, "");
    OK(rankdrop_free(rational));
    for (int i = 0; i < 2; i++) {
        int64_t result = i ? direct : converted;
        TEXT_IS(result, "form", 0, "polynomial");
        TEXT_IS(result, "numerator", 0, PAPER_X1);
        TEXT_IS(result, "numerator", 1, PAPER_X2);
        TEXT_IS(result, "numerator", 2, "0,1");
        OK(rankdrop_free(result));
    }
}

static void terms_add_up_and_fields_are_read(void) {
    int64_t problem = OK(rankdrop_problem_new("x[1,2], y"));
    // 3 x^2 - 2 - 2 x^2, and y/48 - x/16.
    OK(rankdrop_add_terms(problem, "matrix", 0, (int64_t[]){3, -2, -2}, 3, (int64_t[]){2, 0, 0, 0, 2, 0}, 6));
    OK(rankdrop_add_big_terms(problem, "matrix", 0, "1/3\\\n0, -A/a0", 16, (int64_t[]){0, 1, 1, 0}, 4));
    OK(rankdrop_set(problem, "weights", "1, 2"));
    int64_t options = options_with("seed", "18446744073709551615");
    OK(rankdrop_set(options, "method", "symbolic"));
    OK(rankdrop_set(options, "start", "column"));
    int64_t result = OK(solve(problem, options)), cells[4] = {7, 7, 7, 7};

    CHECK(rankdrop_get_integers(result, "eliminant", 0, NULL, 0) == 3);
    CHECK(rankdrop_get_integers(result, "eliminant", 0, cells, 4) == 3);
    CHECK(cells[0] == -18 && cells[1] == 0 && cells[2] == 1 && cells[3] == 7);
    HEX_IS(result, "eliminant", 0, "-12,0,1");
    TEXT_IS(result, "points", 0, "2");
    TEXT_IS(result, "variable_count", 0, "2");
    TEXT_IS(result, "variable", 0, "x[1,2]");
    TEXT_IS(result, "numerator", 0, "12");
    TEXT_IS(result, "numerator", 1, "36");
    TEXT_IS(result, "scale", 1, "1");
    TEXT_IS(result, "method", 0, "symbolic");
    TEXT_IS(result, "start", 0, "column");
    TEXT_IS(result, "seed", 0, "18446744073709551615");
    FAILS(rankdrop_get_integers(result, "seed", 0, cells, 4), LIMIT, "read it as text");
    OK(rankdrop_free(result));
}

static void multiplicities_and_path_counts(void) {
    int64_t result = OK(solve(square_system("x", "(y - 1)^3 * (y + 2)"), 0));
    TEXT_IS(result, "multiplicities", 0, "1,3");
    TEXT_IS(result, "factor", 0, "2,1");
    TEXT_IS(result, "factor", 1, "-1,1");
    TEXT_IS(result, "numerator", 0, "");
    OK(rankdrop_free(result));

    // Two circles meet twice at infinity.
    result = OK(solve(square_system("x^2 + y^2 - 1", "x^2 + y^2 - 3*x + y"), options_with("method", "symbolic")));
    TEXT_IS(result, "paths_followed", 0, "4");
    TEXT_IS(result, "paths_diverged", 0, "2");
    TEXT_IS(result, "paths_not_isolated", 0, "0");
    OK(rankdrop_free(result));

    // With a zero polynomial the zeros form a line, so no point is isolated.
    int64_t problem = OK(rankdrop_problem_new("x,y"));
    OK(rankdrop_add_text(problem, "matrix", 0, "x - y"));
    OK(rankdrop_add_terms(problem, "matrix", 0, NULL, 0, NULL, 0));
    result = OK(solve(problem, 0));
    TEXT_IS(result, "eliminant", 0, "1");
    OK(rankdrop_free(result));
}

static void objective_and_linear_form(void) {
    // The critical points are (3, 4) and (-3, -4), where x + 2 y is 11 and -11.
    int64_t problem = OK(rankdrop_problem_new("x,y"));
    OK(rankdrop_add_text(problem, "objective", 0, "3*x + 4*y"));
    OK(rankdrop_add_big_terms(problem, "equations", 0, "1,+1,-50/2", 10, (int64_t[]){2, 0, 0, 2, 0, 0}, 6));
    int64_t result = OK(solve(problem, options_with("linear_form", "1,2")));
    TEXT_IS(result, "eliminant", 0, "-121,0,1");
    OK(rankdrop_free(result));
}

// x = c, for a c that is long enough to be written on the library's threads, comes back digit for digit.
static void long_numbers_survive(void) {
    enum { DIGITS = 330000 };
    static char c[DIGITS + 1];
    for (int i = 0; i < DIGITS; i++) c[i] = (char)('1' + i % 7);
    char *coefficients;
    CHECK(asprintf(&coefficients, "-%s,1", c) > 0);
    char *json;
    CHECK(asprintf(&json,
                   "{\"format\":1,\"variables\":[\"x\"],\"characteristic\":0,\"points\":1,\"form\":\"rational\","
                   "\"linear_form\":[\"1\"],\"eliminant\":[\"-%s\",\"1\"],"
                   "\"coordinates\":[{\"numerator\":[\"%s\"],\"scale\":\"1\"}],"
                   "\"multiplicities\":[{\"multiplicity\":1,\"factor\":[\"-%s\",\"1\"]}],"
                   "\"completeness\":\"bound\",\"finite\":true,\"bound\":1,\"start\":\"column\",\"method\":\"symbolic\","
                   "\"seed\":0,\"paths\":{\"followed\":1,\"diverged\":0,\"not_isolated\":0}}",
                   c, c, c) > 0);
    int64_t result = OK(rankdrop_from_json("solution", json));
    // The text kept from measuring one base must not be handed out for the other.
    OK(rankdrop_get_text(result, "eliminant", 0, 16, NULL, 0));
    TEXT_IS(result, "eliminant", 0, coefficients);

    char *hexadecimal = field_text(result, "eliminant", 0, 16);
    int64_t problem = OK(rankdrop_problem_new("x"));
    OK(rankdrop_add_big_terms(problem, "matrix", 0, hexadecimal, 16, (int64_t[]){0, 1}, 2));
    OK(rankdrop_free(OK(rankdrop_run("verify", problem, result, 0))));
    OK(rankdrop_free(problem));
    OK(rankdrop_free(result));
    free(hexadecimal);
    free(json);
    free(coefficients);
}

static void saved_results_are_verified(void) {
    int64_t problem = square_system("x^2 - 2", "y - 3*x"), other = square_system("x^2 - 2", "y - 4*x");
    int64_t result = OK(rankdrop_run("solve", problem, 0, 0));
    char *json = field_text(result, "json", 0, 10);
    CHECK(strstr(json, "\"eliminant\":[\"-18\",\"0\",\"1\"]") != NULL);
    int64_t saved = OK(rankdrop_from_json("solution", json));
    int64_t verified = OK(rankdrop_run("verify", problem, saved, 0));
    TEXT_IS(verified, "json", 0, json);
    FAILS(rankdrop_run("verify", other, saved, 0), WRONG_RESULT, "");
    free(json);
    const int64_t handles[] = {problem, other, result, saved, verified};
    for (int i = 0; i < 5; i++) OK(rankdrop_free(handles[i]));
}

static void bounds_without_solving(void) {
    int64_t problem = paper_problem(), bounds = OK(rankdrop_run("bounds", problem, 0, 0));
    double megabytes = 0;
    TEXT_IS(bounds, "column", 0, "9");
    TEXT_IS(bounds, "dense", 0, "24");
    CHECK(rankdrop_get_doubles(bounds, "megabytes", 0, &megabytes, 1) == 1 && megabytes > 0);
    FAILS(rankdrop_run("convert", 0, bounds, 0), MISUSE, "not a parametrization");
    OK(rankdrop_free(bounds));
    OK(rankdrop_free(problem));

    // The weighted degrees are 5 and 7, and the weights multiply to 2.
    problem = square_system("x^5 + y + 1", "x^7 + y + 2");
    OK(rankdrop_set(problem, "weights", "1,2"));
    bounds = OK(rankdrop_run("bounds", problem, 0, 0));
    TEXT_IS(bounds, "c", 0, "35/2");
    HEX_IS(bounds, "c", 0, "23/2");
    OK(rankdrop_free(bounds));
    OK(rankdrop_free(problem));
}

// The points are (1/3, 2/3), which is double, and (±i, 2/3).
static void real_and_complex_points(void) {
    int64_t problem = square_system("(3*x - 1)^2 * (x^2 + 1)", "3*y - 2"), options = OK(rankdrop_options_new());
    OK(rankdrop_set(options, "precision", "3.0"));
    OK(rankdrop_set(options, "memory_limit", "1e3"));
    FAILS(rankdrop_set(options, "memory_limit", "-1"), BAD_INPUT, "megabytes");
    FAILS(rankdrop_set(options, "partial", "perhaps"), BAD_INPUT, "true, false");
    int64_t real = OK(rankdrop_run("real", problem, 0, options)), all = OK(rankdrop_run("complex", problem, 0, 0));
    TEXT_IS(real, "multiplicities", 0, "2");
    TEXT_IS(real, "box", 0, "21/64,11/32,21/32,11/16");
    TEXT_IS(real, "objective", 0, "");
    TEXT_IS(real, "completeness", 0, "bound");
    TEXT_IS(real, "certified", 0, "3");
    TEXT_IS(all, "is_real", 0, "0,0,1");
    double parts[4];
    CHECK(rankdrop_get_doubles(all, "coordinates", 1, parts, 4) == 4);
    CHECK(parts[0] == 0 && parts[1] == 1 && fabs(parts[2] - 2.0 / 3) < 1e-15 && parts[3] == 0);
    OK(rankdrop_free(real));
    OK(rankdrop_free(all));
    OK(rankdrop_free(options));
    OK(rankdrop_free(problem));
}

static void refused(int64_t problem, const char *limit) {
    // The memory limit ends the Gröbner basis, which is tried whatever the paths.
    int64_t options = options_with("memory_limit", "2");
    OK(rankdrop_set(options, "method", "auto"));
    FAILS(rankdrop_run("solve", problem, 0, options), LIMIT, limit);
    OK(rankdrop_free(options));
    OK(rankdrop_free(problem));
}

static int64_t in_variables(int count) {
    char names[256] = "x0";
    for (int j = 1; j < count; j++) sprintf(names + strlen(names), ",x%d", j);
    return OK(rankdrop_problem_new(names));
}

static void oversized_problems_are_refused(void) {
    enum { DEPTH = 100000 };
    static char text[2 * DEPTH + 2];
    memset(text, '(', DEPTH);
    text[DEPTH] = 'x';
    memset(text + DEPTH + 1, ')', DEPTH);
    refused(square_system(text, "y"), "nested parentheses");
    refused(square_system("(x+y+1)^100000", "y"), "after expansion");
    refused(square_system("x^99999999999999999999", "y"), "an exponent");
    refused(square_system("(9^999999)^999999", "y"), "bits in a coefficient");

    int64_t system = in_variables(20), pencil = in_variables(31);
    for (int i = 0; i < 20; i++) {
        sprintf(text, "x%d^50 + x%d + 1", i, (i + 1) % 20);
        OK(rankdrop_add_text(system, "matrix", 0, text));
    }
    for (int k = 0; k < 30 * 60; k++) {
        sprintf(text, "x%d + %d", k % 31, k);
        OK(rankdrop_add_text(pencil, "matrix", k / 60, text));
    }
    refused(system, "paths");
    refused(pencil, "column subsets");
}

void test_results(void) {
    paper_example_in_both_forms();
    terms_add_up_and_fields_are_read();
    multiplicities_and_path_counts();
    objective_and_linear_form();
    long_numbers_survive();
    saved_results_are_verified();
    bounds_without_solving();
    real_and_complex_points();
    oversized_problems_are_refused();
}
