// Bad handles, pointers, lengths, names and input each give a status and a message.

#include "support.h"

static const int64_t one[] = {1, 1};
static int64_t cells[16];
static double fraction;
static char text[16];

static void not_a_problem(int64_t handle, const char *words) {
    FAILS(rankdrop_add_text(handle, "matrix", 0, "x"), MISUSE, words);
    FAILS(rankdrop_add_terms(handle, "matrix", 0, one, 1, one, 2), MISUSE, words);
    FAILS(rankdrop_add_big_terms(handle, "matrix", 0, "1", 10, one, 2), MISUSE, words);
    FAILS(rankdrop_start("solve", handle, 0, 0), MISUSE, words);
    FAILS(rankdrop_run("solve", handle, 0, 0), MISUSE, words);
}

static void has_no_fields(int64_t handle, const char *words) {
    FAILS(rankdrop_get_integers(handle, "points", 0, cells, 16), MISUSE, words);
    FAILS(rankdrop_get_doubles(handle, "progress", 0, &fraction, 1), MISUSE, words);
    FAILS(rankdrop_get_text(handle, "form", 0, 10, text, 16), MISUSE, words);
    FAILS(rankdrop_save(handle, "form", "unwritten.json"), MISUSE, words);
}

static void not_a_job(int64_t handle, const char *words) {
    FAILS(rankdrop_wait(handle, 0), MISUSE, words);
    FAILS(rankdrop_cancel(handle), MISUSE, words);
    FAILS(rankdrop_run("convert", 0, handle, 0), MISUSE, words);
}

static void bad_handles(int64_t problem, int64_t options, int64_t result) {
    int64_t freed = OK(rankdrop_options_new());
    OK(rankdrop_free(freed));
    int64_t later = OK(rankdrop_options_new());
    const int64_t handles[] = {freed, INT64_MAX, INT64_MIN};
    const char *words[] = {"has been freed", "is not a handle", "is a failure code"};
    for (int i = 0; i < 3; i++) {
        not_a_problem(handles[i], words[i]);
        not_a_job(handles[i], words[i]);
        has_no_fields(handles[i], words[i]);
        FAILS(rankdrop_set(handles[i], "seed", "1"), MISUSE, words[i]);
        FAILS(rankdrop_start("solve", problem, 0, handles[i]), MISUSE, words[i]);
        FAILS(rankdrop_free(handles[i]), MISUSE, words[i]);
    }
    OK(rankdrop_free(later));
    OK(rankdrop_free(0));
    not_a_problem(options, "is a set of options, not a problem");
    not_a_problem(result, "is a job, not a problem");
    not_a_job(problem, "is a problem, not a job");
    has_no_fields(options, "is a set of options");
    FAILS(rankdrop_set(result, "seed", "1"), MISUSE, "is a job");
    FAILS(rankdrop_run("solve", problem, 0, problem), MISUSE, "not a set of options");
    FAILS(rankdrop_run("solve", 0, 0, 0), MISUSE, "takes a problem");
    FAILS(rankdrop_run("convert", problem, result, 0), MISUSE, "takes a result");
    FAILS(rankdrop_run("verify", problem, 0, 0), MISUSE, "a problem and a result");
}

#define IS_NULL(call, name) FAILS(call, MISUSE, "`" name "` is a null pointer")

static void null_pointers(int64_t problem, int64_t options, int64_t result) {
    IS_NULL(rankdrop_message(-1, NULL, 8), "buffer");
    IS_NULL(rankdrop_problem_new(NULL), "variables");
    IS_NULL(rankdrop_from_json(NULL, "{}"), "kind");
    IS_NULL(rankdrop_from_json("problem", NULL), "json");
    IS_NULL(rankdrop_add_text(problem, NULL, 0, "x"), "part");
    IS_NULL(rankdrop_add_text(problem, "matrix", 0, NULL), "polynomial");
    IS_NULL(rankdrop_add_terms(problem, NULL, 0, one, 1, one, 2), "part");
    IS_NULL(rankdrop_add_terms(problem, "matrix", 0, NULL, 1, one, 2), "coefficients");
    IS_NULL(rankdrop_add_terms(problem, "matrix", 0, one, 1, NULL, 2), "exponents");
    IS_NULL(rankdrop_add_big_terms(problem, NULL, 0, "1", 10, one, 2), "part");
    IS_NULL(rankdrop_add_big_terms(problem, "matrix", 0, NULL, 10, one, 2), "coefficients");
    IS_NULL(rankdrop_add_big_terms(problem, "matrix", 0, "1", 10, NULL, 2), "exponents");
    IS_NULL(rankdrop_set(options, NULL, "1"), "name");
    IS_NULL(rankdrop_set(options, "seed", NULL), "value");
    IS_NULL(rankdrop_start(NULL, problem, 0, 0), "task");
    IS_NULL(rankdrop_run(NULL, problem, 0, 0), "task");
    IS_NULL(rankdrop_get_integers(result, NULL, 0, cells, 16), "field");
    IS_NULL(rankdrop_get_integers(result, "points", 0, NULL, 16), "buffer");
    IS_NULL(rankdrop_get_doubles(result, NULL, 0, &fraction, 1), "field");
    IS_NULL(rankdrop_get_doubles(result, "progress", 0, NULL, 1), "buffer");
    IS_NULL(rankdrop_get_text(result, NULL, 0, 10, text, 16), "field");
    IS_NULL(rankdrop_get_text(result, "form", 0, 10, NULL, 16), "buffer");
}

static void bad_numbers(int64_t problem, int64_t result) {
    FAILS(rankdrop_add_terms(problem, "matrix", 0, one, -1, one, 2), MISUSE, "`coefficients` is -1");
    FAILS(rankdrop_add_terms(problem, "matrix", 0, one, 1, one, -2), MISUSE, "`exponents` is -2");
    FAILS(rankdrop_add_terms(problem, "matrix", 0, one, INT64_MAX, one, 2), LIMIT, "coefficients");
    FAILS(rankdrop_add_terms(problem, "matrix", 0, one, 1, (int64_t[]){0, -3}, 2), BAD_INPUT,
          "matrix row 1, column 3, exponents[1]: the exponent -3 is negative");
    FAILS(rankdrop_add_terms(problem, "matrix", 0, one, 1, (int64_t[]){0, INT64_C(1) << 32}, 2), LIMIT, "exponent");
    FAILS(rankdrop_add_big_terms(problem, "equations", 0, "1", 10, (int64_t[]){-1, 0}, 2), BAD_INPUT, "negative");
    FAILS(rankdrop_add_big_terms(problem, "equations", 0, "1", 8, one, 2), MISUSE, "10 or 16");
    const char *malformed[] = {"1,ff", "1,", "1,--2", "1,2 3", "1,1/2/3", "1,1.5"};
    for (int i = 0; i < 6; i++) {
        FAILS(rankdrop_add_big_terms(problem, "equations", 0, malformed[i], 10, one, 2), BAD_INPUT, "1, term 2");
    }
    FAILS(rankdrop_add_text(problem, "matrix", 2, "x"), MISUSE, "from 0 to 1");
    FAILS(rankdrop_add_text(problem, "matrix", -1, "x"), MISUSE, "from 0 to 1");
    FAILS(rankdrop_add_text(problem, "equations", 1, "x"), MISUSE, "must be 0");
    FAILS(rankdrop_wait(result, -1), MISUSE, "seconds");
    FAILS(rankdrop_wait(result, NAN), MISUSE, "seconds");
    FAILS(rankdrop_get_integers(result, "points", 0, cells, -1), MISUSE, "`buffer` is -1");
    FAILS(rankdrop_get_doubles(result, "progress", 0, &fraction, -1), MISUSE, "`buffer` is -1");
    FAILS(rankdrop_get_text(result, "form", 0, 10, text, -1), MISUSE, "`buffer` is -1");
    FAILS(rankdrop_get_integers(result, "numerator", 2, cells, 16), MISUSE, "below 2");
    FAILS(rankdrop_get_integers(result, "numerator", -1, cells, 16), MISUSE, "at least 0");
    FAILS(rankdrop_get_integers(result, "eliminant", 1, cells, 16), MISUSE, "below 1");
}

static void short_buffers(int64_t result) {
    cells[0] = text[0] = 7;
    int64_t code = FAILS(rankdrop_get_integers(result, "eliminant", 0, cells, 2), MISUSE, "2 cells, and 3 are needed");
    FAILS(rankdrop_get_text(result, "eliminant", 0, 10, text, 7), MISUSE, "7 cells, and 8 are needed");
    FAILS(rankdrop_get_text(result, "json", 0, 10, text, 16), MISUSE, "16 cells");
    FAILS(rankdrop_message(code, text, 16), MISUSE, "16 cells");
    CHECK(cells[0] == 7 && text[0] == 7);
}

static void bad_names_and_values(int64_t problem, int64_t options, int64_t result) {
    FAILS(rankdrop_set(options, "thread", "1"), BAD_INPUT, "seed, threads, time_limit");
    FAILS(rankdrop_set(options, "form", "dense"), BAD_INPUT, "rational, polynomial");
    FAILS(rankdrop_set(options, "threads", "-1"), BAD_INPUT, "threads: expected");
    FAILS(rankdrop_set(options, "time_limit", "nan"), BAD_INPUT, "seconds");
    FAILS(rankdrop_set(options, "expiry", "-1"), BAD_INPUT, "seconds");
    FAILS(rankdrop_set(problem, "seed", "1"), BAD_INPUT, "characteristic, weights");
    FAILS(rankdrop_set(problem, "characteristic", "65520"), BAD_INPUT, "prime");
    FAILS(rankdrop_add_text(problem, "rows", 0, "x"), MISUSE, "matrix, equations, objective");
    FAILS(rankdrop_add_text(problem, "matrix", 0, "x\xff"), BAD_INPUT, "byte 2 is not UTF-8");
    FAILS(rankdrop_start("guess", problem, 0, 0), MISUSE, "solve, convert, verify");
    FAILS(rankdrop_from_json("options", "{}"), MISUSE, "problem, solution");
    FAILS(rankdrop_from_json("problem", "{\"variable\": []}"), BAD_INPUT, "`variables`");
    FAILS(rankdrop_from_json("solution", "[]"), BAD_INPUT, "not a result");
    FAILS(rankdrop_get_integers(result, "roots", 0, cells, 16), MISUSE, "eliminant");
    FAILS(rankdrop_get_integers(result, "form", 0, cells, 16), MISUSE, "holds text");
    FAILS(rankdrop_get_doubles(result, "points", 0, &fraction, 1), MISUSE, "holds integers");
}

static void bad_problems(void) {
    FAILS(solve(square_system("x", "y + z"), 0), BAD_INPUT, "matrix row 1, column 2");
    FAILS(solve(square_system("x^2 - 1", "y"), options_with("linear_form", "0,1")), BAD_INPUT, "separate");
    FAILS(solve(OK(rankdrop_problem_new("")), 0), BAD_INPUT, "at least one");

    int64_t problem = square_system("x", "y");
    OK(rankdrop_set(problem, "weights", "1,2,3"));
    FAILS(solve(problem, 0), BAD_INPUT, "weights");

    problem = OK(rankdrop_problem_new("x"));
    OK(rankdrop_add_terms(problem, "objective", 0, one, 1, one, 2));
    FAILS(rankdrop_add_text(problem, "objective", 0, "x"), MISUSE, "already");
    FAILS(solve(problem, 0), BAD_INPUT, "need 1 exponents, not 2");

    problem = paper_problem();
    FAILS(rankdrop_add_text(problem, "equations", 0, "x1"), MISUSE, "JSON");
    OK(rankdrop_free(problem));

    problem = square_system("x^2 - x", "y^2 - y");
    OK(rankdrop_set(problem, "characteristic", "2"));
    FAILS(solve(problem, 0), FIELD_TOO_SMALL, "`rational`");
}

static void messages_last_for_1024_failures(void) {
    int64_t first = rankdrop_free(-5);
    for (int i = 1; i < 1024; i++) rankdrop_free(-6);
    FAILS(first, MISUSE, "-5 is a failure code");
    rankdrop_free(-6);
    FAILS(first, MISUSE, "no message is kept");
    FAILS(INT64_MIN, MISUSE, "no message is kept");
}

void test_misuse(void) {
    int64_t problem = square_system("x^2 - 2", "y - 3*x"), options = OK(rankdrop_options_new());
    int64_t result = OK(rankdrop_run("solve", problem, 0, options));
    bad_handles(problem, options, result);
    null_pointers(problem, options, result);
    bad_numbers(problem, result);
    short_buffers(result);
    bad_names_and_values(problem, options, result);
    bad_problems();
    messages_last_for_1024_failures();
    OK(rankdrop_free(result));

    // No failure has changed the problem or the options.
    result = OK(solve(problem, options));
    TEXT_IS(result, "eliminant", 0, "-18,0,1");
    OK(rankdrop_free(result));
}
