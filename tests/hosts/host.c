/* The C side of test_exchange.py. Usage: host FOLDER FILE... Handles last until it ends. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rankdrop.h"

static int64_t checked(int64_t code) {
    if (code < 0) {
        char message[1024];
        rankdrop_message(code, message, sizeof message);
        fprintf(stderr, "%s\n", message);
        exit(1);
    }
    return code;
}

static int64_t problem(const char *equation, const char *part, const char *polynomial) {
    int64_t draft = checked(rankdrop_problem_new("x,y"));
    checked(rankdrop_add_text(draft, "equations", 0, equation));
    checked(rankdrop_add_text(draft, part, 0, polynomial));
    return draft;
}

static int64_t run(const char *task, int64_t problem, int64_t options) {
    return checked(rankdrop_run(task, problem, 0, options));
}

static const char *kind_of(int64_t handle) {
    static char kind[32];
    checked(rankdrop_get_text(handle, "kind", 0, 10, kind, sizeof kind));
    return kind;
}

static int count(int64_t result, const char *field) {
    int64_t number;
    checked(rankdrop_get_integers(result, field, 0, &number, 1));
    return (int)number;
}

static void save_all(const char *folder) {
    int64_t linear = problem("x^2 + y^2 = 25", "objective", "3x + 4y");
    int64_t symmetric = problem("x^2 + y^2 = 2", "objective", "x y");
    int64_t open = problem("x^2 + y^2 = r", "objective", "3x + 4y"), kernel = checked(rankdrop_options_new());
    checked(rankdrop_set(open, "parameters", "r"));
    checked(rankdrop_set(kernel, "kernel", "true"));
    const int64_t handles[] = {
        linear,
        run("solve", linear, 0),
        run("real", linear, kernel),
        run("complex", linear, kernel),
        run("rational", linear, kernel),
        run("minimize", linear, 0),
        run("sample", problem("x^2 + y^2 = 25", "equations", "4x = 3y"), 0),
        run("orbits", symmetric, 0),
        run("real_orbits", symmetric, 0),
        run("family", open, 0),
    };
    for (size_t i = 0; i < sizeof handles / sizeof *handles; i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s.json", folder, kind_of(handles[i]));
        checked(rankdrop_save(handles[i], "json", path));
    }
}

static int is(int64_t handle, const char *kind) { return strcmp(kind_of(handle), kind) == 0; }

static void print(int64_t result) {
    if (is(result, "problem")) result = run("real", result, 0);
    if (is(result, "solution")) result = checked(rankdrop_run("real", 0, result, 0));
    if (is(result, "family")) {
        int64_t rows = checked(rankdrop_rows_new(result, &(double){25}, 1));
        result = checked(rankdrop_get_result(run("real", rows, 0), "row", 0));
    }
    if (is(result, "orbits")) {
        printf("%d %d\n", count(result, "orbits"), count(result, "points"));
        return;
    }
    for (int i = 0; i < count(result, is(result, "real_orbits") ? "orbits" : "points"); i++) {
        double cells[4];
        int64_t length = checked(rankdrop_get_doubles(result, "coordinates", i, cells, 4));
        printf("%.17g %.17g ", cells[0], cells[length / 2]);
    }
    puts("");
}

int main(int argc, char **argv) {
    save_all(argv[1]);
    for (int i = 2; i < argc; i++) print(checked(rankdrop_load(argv[i])));
}
