/* The helpers of RankDrop.mpl in C: they make its calls, in its order and with its strings. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "rankdrop.h"

/* Exponents are written as digits, one per variable for each term. */
typedef struct {
    const char *part;
    int64_t row;
    const char *coefficients, *exponents;
} Entry;

static int64_t handles[32];
static int handle_count, passes, failures;

static void expect(const char *what, int holds) {
    *(holds ? &passes : &failures) += 1;
    if (!holds) printf("FAILED: %s\n", what);
}

static const char *message(int64_t code) {
    static char buffer[1024];
    rankdrop_message(code, buffer, 1024);
    return buffer;
}

static int64_t checked(int64_t code) {
    if (code < 0) {
        printf("FAILED: %s\n", message(code));
        exit(1);
    }
    return code;
}

static int64_t own(int64_t code) { return handles[handle_count++] = checked(code); }

static void release(void) {
    while (handle_count > 0) checked(rankdrop_free(handles[--handle_count]));
}

/* The text lasts until the next call. */
static const char *text_field(int64_t job, const char *field, int64_t index) {
    static char *buffer;
    int64_t capacity = 256;
    buffer = realloc(buffer, capacity);
    if (strcmp(field, "stage") != 0 && strcmp(field, "progress") != 0 && strcmp(field, "best") != 0) {
        capacity = checked(rankdrop_get_text(job, field, index, 10, buffer, 0));
        buffer = realloc(buffer, capacity);
    }
    checked(rankdrop_get_text(job, field, index, 10, buffer, capacity));
    return buffer;
}

static void expect_field(int64_t job, const char *field, int64_t index, const char *wanted) {
    expect(field, strcmp(text_field(job, field, index), wanted) == 0);
}

/* `keywords` holds names and values in turn, and ends with a null. */
static int64_t launch_on(const char *task, int64_t problem, int64_t result, const char *const *keywords) {
    int64_t settings = own(rankdrop_options_new());
    checked(rankdrop_set(settings, "expiry", "0.75"));
    for (; *keywords; keywords += 2) {
        int of_problem =
            !strcmp(*keywords, "characteristic") || !strcmp(*keywords, "weights") || !strcmp(*keywords, "rank");
        checked(rankdrop_set(of_problem ? problem : settings, keywords[0], keywords[1]));
    }
    return own(rankdrop_start(task, problem, result, settings));
}

static int64_t launch(const char *task, int64_t problem, const char *const *keywords) {
    return launch_on(task, problem, 0, keywords);
}

/* What a command does with a record, which holds only the text. */
static int64_t reopened(int64_t handle) { return own(rankdrop_from_json("any", text_field(handle, "json", 0))); }

/* `entries` ends with a null. */
static int64_t new_problem(const char *variables, const Entry *entries) {
    release();
    int64_t problem = own(rankdrop_problem_new(variables));
    checked(rankdrop_set(problem, "parameters", ""));
    for (; entries->part; entries++) {
        int64_t cells[64], count = 0;
        for (const char *digit = entries->exponents; *digit; digit++)
            if (*digit != ' ') cells[count++] = *digit - '0';
        checked(rankdrop_add_big_terms(problem, entries->part, entries->row, entries->coefficients, 10, cells, count));
    }
    return problem;
}

static int64_t start_task(const char *task, const char *variables, const Entry *entries, const char *const *keywords) {
    return launch(task, new_problem(variables, entries), keywords);
}

static int64_t start(const char *variables, const Entry *entries, const char *const *keywords) {
    return start_task("solve", variables, entries, keywords);
}

static int64_t wait_for(int64_t job) {
    int64_t code;
    while ((code = rankdrop_wait(job, 0.05)) == 0) continue;
    return code;
}

#define ENTRIES(...) ((const Entry[]){__VA_ARGS__, {0}})
#define KEYWORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static int64_t finished(int64_t job) {
    checked(wait_for(job));
    return job;
}

static int64_t solve(const char *variables, const Entry *entries, const char *const *keywords) {
    return finished(start(variables, entries, keywords));
}
