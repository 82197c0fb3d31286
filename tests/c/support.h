// Assertions and sample problems shared by the C tests. Programs run from the project's root.
#ifndef SUPPORT_H
#define SUPPORT_H

#define _GNU_SOURCE
#include <dirent.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <rankdrop.h>

// R_1 of the paper's section 6, from the constant term up.
#define PAPER_ELIMINANT "26489,49870,13474,37694,47501,21370,42474,1022,27502,1"
#define PAPER_X1 "9600,19357,16460,8948,32212,29265,23045,28497,19690"
#define PAPER_X2 "64778,59636,34993,13559,32994,34031,48429,24119,26426"

#define PLACE __FILE__, __LINE__
#define CHECK(condition) require(PLACE, condition, #condition, "false")
// Gives the value of a call that must succeed.
#define OK(call) expect_status(PLACE, call, RANKDROP_OK, "")
#define FAILS(call, status, words) expect_status(PLACE, call, RANKDROP_##status, words)
#define TEXT_IS(result, field, index, expected) expect_text(PLACE, result, field, index, 10, expected)
#define HEX_IS(result, field, index, expected) expect_text(PLACE, result, field, index, 16, expected)

void test_results(void);
void test_shapes(void);
void test_real_sets(void);
void test_orbits(void);
void test_families(void);
void test_files(void);
void test_units(void);
void test_misuse(void);
void test_jobs(void);
void test_host(void);

static inline void require(const char *file, int line, int holds, const char *expected, const char *found) {
    if (holds) return;
    fprintf(stderr, "%s:%d: expected `%.200s`, found `%.400s`\n", file, line, expected, found);
    exit(EXIT_FAILURE);
}

static inline int64_t expect_status(const char *file, int line, int64_t code, int64_t status, const char *words) {
    char message[1024];
    require(file, line, rankdrop_message(code, message, sizeof message) > 0, "a message", "none");
    require(file, line, rankdrop_status(code) == status, status ? "another status" : "success", message);
    require(file, line, strstr(message, words) != NULL, words, message);
    return code;
}

// The caller frees the text.
static inline char *field_text(int64_t result, const char *field, int64_t index, int64_t base) {
    int64_t size = OK(rankdrop_get_text(result, field, index, base, NULL, 0));
    char *text = malloc((size_t)size);
    CHECK(rankdrop_get_text(result, field, index, base, text, size) == size);
    CHECK(strlen(text) + 1 == (size_t)size);
    return text;
}

static inline void expect_text(const char *file, int line, int64_t result, const char *field, int64_t index,
                               int64_t base, const char *expected) {
    char *text = field_text(result, field, index, base);
    require(file, line, strcmp(text, expected) == 0, expected, text);
    free(text);
}

// The first fraction in a field.
static inline double field_number(int64_t result, const char *field, int64_t index) {
    char *text = field_text(result, field, index, 10), *end;
    double value = strtod(text, &end);
    CHECK(end != text);
    if (*end == '/') value /= strtod(end + 1, NULL);
    free(text);
    return value;
}

#define NEAR(result, field, index, expected) CHECK(fabs(field_number(result, field, index) - (expected)) < 1e-12)

static inline int64_t read_problem(const char *path) { return OK(rankdrop_load(path)); }

static inline int64_t paper_problem(void) {
    int64_t problem = read_problem("examples/paper.json");
    OK(rankdrop_set(problem, "characteristic", "65521"));
    return problem;
}

// With the symbolic method, it runs for far longer than any test waits.
static inline int64_t slow_problem(void) { return read_problem("benches/problems/large-sparse.json"); }

// f = g = 0 in x and y.
static inline int64_t square_system(const char *f, const char *g) {
    int64_t problem = OK(rankdrop_problem_new("x, y"));
    OK(rankdrop_add_text(problem, "matrix", 0, f));
    OK(rankdrop_add_text(problem, "matrix", 0, g));
    return problem;
}

// Adds texts to parts in turn, up to a null.
static inline int64_t problem_of(const char *variables, const char *const *pairs) {
    int64_t problem = OK(rankdrop_problem_new(variables));
    for (; *pairs; pairs += 2) OK(rankdrop_add_text(problem, pairs[0], 0, pairs[1]));
    return problem;
}

#define PROBLEM(variables, ...) problem_of(variables, (const char *const[]){__VA_ARGS__, NULL})

// Two threads, the symbolic method, and one more option.
static inline int64_t options_with(const char *name, const char *value) {
    int64_t options = OK(rankdrop_options_new());
    OK(rankdrop_set(options, "threads", "2"));
    OK(rankdrop_set(options, "method", "symbolic"));
    OK(rankdrop_set(options, name, value));
    return options;
}

// Starts a solve, and frees both arguments.
static inline int64_t start_solve(int64_t problem, int64_t options) {
    int64_t job = OK(rankdrop_start("solve", problem, 0, options));
    OK(rankdrop_free(problem));
    OK(rankdrop_free(options));
    return job;
}

// Gives a result or a failure code, and frees both handles.
static inline int64_t run(const char *task, int64_t problem, int64_t options) {
    int64_t code = rankdrop_run(task, problem, 0, options);
    OK(rankdrop_free(problem));
    OK(rankdrop_free(options));
    return code;
}

static inline int64_t solve(int64_t problem, int64_t options) { return run("solve", problem, options); }

static inline int thread_count(void) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks != NULL);
    for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

// Waits for something that another thread will bring about. The bound only keeps a failure from hanging.
#define EVENTUALLY(condition)                                                                                          \
    for (int tries = 0; !(condition); tries++, usleep(1000)) require(PLACE, tries < 120000, #condition, "false")

#endif
