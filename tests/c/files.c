// Files of every kind, the points of a saved solution, kernel vectors, source text and plots.

#include "support.h"

static char folder[] = "/tmp/rankdrop-files-XXXXXX", path[64];

static int64_t option(const char *name, const char *value) {
    int64_t options = OK(rankdrop_options_new());
    OK(rankdrop_set(options, name, value));
    return options;
}

static int64_t on_circle(void) { return PROBLEM("", "objective", "x + y", "equations", "x^2 + y^2 = 2"); }

static void has_text(int64_t result, const char *field, const char *part) {
    char *text = field_text(result, field, 0, 10);
    require(PLACE, strstr(text, part) != NULL, part, text);
    free(text);
}

static void doubles_are(int64_t result, const char *field, int64_t index, int64_t count, const double *expected) {
    double found[8];
    CHECK(rankdrop_get_doubles(result, field, index, found, 8) == count);
    for (int64_t i = 0; i < count; i++) CHECK(fabs(found[i] - expected[i]) < 1e-15);
}

#define DOUBLES_ARE(result, field, index, ...)                                                                         \
    doubles_are(result, field, index, sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})

// Frees the handle.
static void comes_back(int64_t handle, const char *kind) {
    char *json = field_text(handle, "json", 0, 10);
    OK(rankdrop_save(handle, "json", path));
    const int64_t copies[] = {handle, OK(rankdrop_load(path)), OK(rankdrop_from_json("any", json))};
    for (int i = 0; i < 3; i++) {
        TEXT_IS(copies[i], "kind", 0, kind);
        TEXT_IS(copies[i], "json", 0, json);
        TEXT_IS(copies[i], "variable", 1, "y");
        OK(rankdrop_free(copies[i]));
    }
    free(json);
}

static void every_kind(void) {
    const char *tasks[][2] = {{"solve", "solution"},   {"real", "real"},        {"complex", "complex"},
                              {"rational", "rational"}, {"minimize", "optimum"}, {"sample", "samples"},
                              {"orbits", "orbits"},     {"real_orbits", "real_orbits"}};
    for (int i = 0; i < 8; i++) comes_back(OK(run(tasks[i][0], on_circle(), 0)), tasks[i][1]);

    int64_t problem = PROBLEM("", "equations", "y = a*x", "equations", "x = b");
    OK(rankdrop_set(problem, "parameters", "a,b"));
    OK(rankdrop_set(problem, "value", "b=-1/2"));
    TEXT_IS(problem, "parameter_count", 0, "1");
    has_text(problem, "json", "\"x = (-1/2)\"");
    comes_back(OK(rankdrop_run("family", problem, 0, 0)), "family");
    comes_back(problem, "problem");
}

static void failures_keep_the_file(void) {
    int64_t result = OK(solve(on_circle(), 0)), broken = PROBLEM("x", "equations", "x +");
    OK(rankdrop_save(result, "json", path));
    FAILS(rankdrop_save(broken, "json", path), BAD_INPUT, "equation 1");
    FAILS(rankdrop_save(result, "svg", path), MISUSE, "unknown field");
    FAILS(rankdrop_save(result, "json", folder), BAD_INPUT, "cannot write");
    FAILS(rankdrop_save(result, "json", NULL), MISUSE, "null");
    OK(rankdrop_free(OK(rankdrop_load(path))));
    CHECK(truncate(path, 60) == 0);
    FAILS(rankdrop_load(path), BAD_INPUT, "cut short");
    FAILS(rankdrop_load("no/such/file"), BAD_INPUT, "cannot read no/such/file");
    FAILS(rankdrop_load(NULL), MISUSE, "null");
    OK(rankdrop_free(result));
    OK(rankdrop_free(broken));
}

// At (1, 1) the gradients are (1, 1) and (2, 2).
static void points_of_a_solution(void) {
    int64_t problem = on_circle(), kernel = option("kernel", "true");
    int64_t solution = OK(rankdrop_run("solve", problem, 0, 0));
    int64_t plain = OK(rankdrop_run("real", 0, solution, 0)), real = OK(rankdrop_run("real", problem, solution, kernel));
    DOUBLES_ARE(plain, "coordinates", 1, 1, 1);
    TEXT_IS(plain, "objective_value", 1, "");
    TEXT_IS(plain, "kernel_length", 0, "");
    DOUBLES_ARE(real, "objective_value", 1, 2);
    DOUBLES_ARE(real, "multiplier_coordinates", 1, 0.5);
    DOUBLES_ARE(real, "kernel_coordinates", 0, -0.5, 1);
    NEAR(real, "multipliers", 0, -0.5);
    TEXT_IS(real, "kernel_length", 0, "2");
    has_text(real, "table", "Multipliers");
    FAILS(rankdrop_run("real", 0, solution, kernel), BAD_INPUT, "give its problem");
    FAILS(rankdrop_run("real", 0, real, 0), MISUSE, "not a parametrization");

    int64_t rational = OK(rankdrop_run("rational", problem, solution, kernel));
    TEXT_IS(rational, "multipliers", 1, "1/2");
    DOUBLES_ARE(rational, "coordinates", 0, -1, -1);
    has_text(solution, "sage", "polynomial(\"-1 0 1\")");
    has_text(solution, "maple", "T^2 - 1");

    int64_t window = option("window", "-4,4,-4,4"), plot = OK(rankdrop_run("plot", problem, real, window));
    has_text(plot, "svg", "<circle cx=\"350.00\" cy=\"210.00\"");
    FAILS(rankdrop_run("plot", problem, plot, 0), MISUSE, "no points");
    FAILS(rankdrop_set(window, "window", "0,1"), BAD_INPUT, "each axis");
    const int64_t handles[] = {problem, kernel, solution, plain, real, rational, window, plot};
    for (int i = 0; i < 8; i++) OK(rankdrop_free(handles[i]));
}

// A rotation has the eigenvector (1, i) for the eigenvalue -i.
static void complex_eigenvectors(void) {
    const char *rotation = "{\"matrix\": [[\"-t\", \"-1\"], [\"1\", \"-t\"]]}";
    int64_t result = OK(run("complex", OK(rankdrop_from_json("any", rotation)), option("kernel", "1")));
    DOUBLES_ARE(result, "coordinates", 0, 0, -1);
    DOUBLES_ARE(result, "kernel_coordinates", 0, 1, 0, 0, 1);
    TEXT_IS(result, "kernel_dimension", 0, "1");
    TEXT_IS(result, "multipliers", 0, "");
    OK(rankdrop_free(result));
}

void test_files(void) {
    CHECK(mkdtemp(folder) != NULL);
    snprintf(path, sizeof path, "%s/caf\xe9.json", folder);
    every_kind();
    failures_keep_the_file();
    points_of_a_solution();
    complex_eigenvectors();
    // No draft is left.
    CHECK(unlink(path) == 0 && rmdir(folder) == 0);
}
