/* Replays the package's commands, and checks the texts that Maple would parse. It writes in the current folder. */
#include "calls.h"

/* The example and R_1 in section 6 of Labahn, Safey El Din, Schost and Vu. */
static void paper_example(void) {
    const Entry *entries = ENTRIES({"matrix", 0, "9/1,65471/1,59/1,42308/1,65504/1", "200 100 010 001 000"},
                                   {"matrix", 0, "86/1,65460/1,65414/1,12381/1,44/1", "200 100 010 001 000"},
                                   {"matrix", 0, "65477/1,59898/1,76/1", "100 001 000"},
                                   {"matrix", 1, "65501/1,51/1,65466/1,57496/1,35/1", "200 100 010 001 000"},
                                   {"matrix", 1, "16/1,99/1,65503/1,17950/1,31/1", "200 100 010 001 000"},
                                   {"matrix", 1, "65454/1,41178/1,65453/1", "100 001 000"},
                                   {"equations", 0, "99/1,92/1,-228/1,67/1,-140/1,98/1,25/1",
                                    "300 200 110 100 010 001 000"});
    int64_t job = solve("x1,x2,x3", entries,
                        KEYWORDS("characteristic", "65521", "form", "polynomial", "start", "column", "method",
                                 "symbolic", "seed", "5", "weights", "1,2,3", "time_limit", "3.005000000e+02"));
    const char *eliminant = "26489,49870,13474,37694,47501,21370,42474,1022,27502,1";
    expect_field(job, "eliminant", 0, eliminant);
    expect_field(job, "factor", 0, eliminant);
    expect_field(job, "numerator", 0, "9600,19357,16460,8948,32212,29265,23045,28497,19690");
    expect_field(job, "numerator", 1, "64778,59636,34993,13559,32994,34031,48429,24119,26426");
    expect_field(job, "numerator", 2, "0,1");
    const char *const *fields =
        KEYWORDS("points", "9", "characteristic", "65521", "form", "polynomial", "linear_form", "0,0,1", "scale", "1",
                 "multiplicities", "1", "completeness", "bound", "bound", "9", "start", "column", "method", "symbolic",
                 "seed", "5", "paths_followed", "9", "paths_diverged", "0", "paths_not_isolated", "0",
                 "finite", "1");
    for (; *fields; fields += 2) expect_field(job, fields[0], 0, fields[1]);
}

static void small_problems(void) {
    /* x y on x^2 + 4 y^2 = 8 is critical at (+-2, +-1). */
    int64_t job = solve("x1,x2", ENTRIES({"objective", 0, "1/1", "11"}, {"equations", 0, "1/1,4/1,-8/1", "20 02 00"}),
                        KEYWORDS("linear_form", "1,1"));
    expect_field(job, "eliminant", 0, "9,0,-10,0,1");

    /* (x - 1)^3 (x + 2) */
    job = solve("x1", ENTRIES({"matrix", 0, "1/1,-1/1,-3/1,5/1,-2/1", "4 3 2 1 0"}), KEYWORDS(NULL));
    expect_field(job, "multiplicities", 0, "1,3");
    expect_field(job, "factor", 1, "-1,1");

    /* A zero entry, and a rank that never drops. */
    job = solve("x1,x2", ENTRIES({"matrix", 0, "1/1", "00"}, {"matrix", 0, "", ""}), KEYWORDS(NULL));
    expect_field(job, "eliminant", 0, "1");
    expect_field(job, "numerator", 1, "");
    expect_field(job, "multiplicities", 0, "");

    static char digits[10001], coefficients[10020];
    memset(digits, '7', 10000);
    snprintf(coefficients, sizeof coefficients, "1/1,-%s/2", digits);
    job = solve("x1", ENTRIES({"matrix", 0, coefficients, "1 0"}), KEYWORDS("form", "polynomial"));
    expect_field(job, "numerator", 0, digits);
    expect_field(job, "scale", 0, "2");

    job = start("x1,x2", ENTRIES({"matrix", 0, "1/1", "10"}), KEYWORDS(NULL));
    expect("a wrong shape", strstr(message(wait_for(job)), "`sample`") != NULL);
}

/* x^3 - 8, whose roots are 2 and -1 +- i sqrt 3. */
static void points_and_bounds(void) {
    const Entry *entries = ENTRIES({"matrix", 0, "1/1,-8/1", "3 0"});
    int64_t job = start_task("real", "x1", entries, KEYWORDS("precision", "0"));
    checked(wait_for(job));
    expect_field(job, "box", 0, "7/4,9/4");
    expect_field(job, "objective", 0, "");
    expect_field(job, "stopped", 0, "");

    checked(wait_for(job = start_task("complex", "x1", entries, KEYWORDS(NULL))));
    expect_field(job, "is_real", 0, "0,0,1");
    expect("a real point's imaginary part is exactly 0", strstr(text_field(job, "box", 2), ",0,0") != NULL);

    /* x + 10^400 */
    char coefficients[410];
    snprintf(coefficients, sizeof coefficients, "1/1,1%0400d/1", 0);
    checked(wait_for(job = start_task("complex", "x1", ENTRIES({"matrix", 0, coefficients, "1 0"}), KEYWORDS(NULL))));
    expect_field(job, "coordinates", 0, "-inf,0.0");
    expect("the box holds what a double cannot", strspn(text_field(job, "box", 0), "-0123456789") > 400);

    checked(wait_for(job = start_task("bounds", "x1", entries, KEYWORDS(NULL))));
    const char *const *fields = KEYWORDS("column", "3", "weighted", "3", "dense", "3", "entry", "3", "rho", "4",
                                         "weights", "1", "c", "3", "e", "4", "kappa", "3");
    for (; *fields; fields += 2) expect_field(job, fields[0], 0, fields[1]);
    expect("estimates", atof(text_field(job, "seconds", 0)) > 0 && atof(text_field(job, "megabytes", 0)) > 0);
}

/* The line x1 = 0 and the point (1, 2). */
static void curves_and_partial_results(void) {
    const Entry *entries = ENTRIES({"matrix", 0, "1/1,-1/1", "20 10"}, {"matrix", 0, "1/1,-2/1", "11 10"});
    int64_t job = start_task("real", "x1,x2", entries, KEYWORDS(NULL));
    checked(wait_for(job));
    expect_field(job, "finite", 0, "0");
    expect_field(job, "stopped", 0, "");

    checked(wait_for(job = start_task("real", "x1,x2", entries, KEYWORDS("partial", "true", "time_limit", "0"))));
    expect_field(job, "finite", 0, "");
    expect_field(job, "completeness", 0, "unknown");
    expect_field(job, "stopped", 0, "time_limit");
}

static void other_shapes(void) {
    /* (x^3 - x) / (x - 1) = 0, with x <= 1 and -1 < x. */
    const Entry *entries = ENTRIES({"equations", 0, "1/1,-1/1", "3 1"}, {"denominator", 0, "1/1,-1/1", "1 0"},
                                   {"non_zero", 0, "1/1,-1/1", "1 0"}, {"non_negative", 0, "1/1,-1/1", "0 1"},
                                   {"positive", 0, "1/1,1/1", "1 0"});
    int64_t job = finished(start_task("rational", "x1", entries, KEYWORDS(NULL)));
    expect_field(job, "multiplicities", 0, "1");
    expect_field(job, "point", 0, "0");

    /* A matrix of rank 0, with the entries 2 x - 1 and 0. */
    entries = ENTRIES({"matrix", 0, "2/1,-1/1", "1 0"}, {"matrix", 0, "", ""}, {"matrix", 1, "", ""},
                      {"matrix", 1, "", ""});
    expect_field(finished(start_task("rational", "x1", entries, KEYWORDS("rank", "0"))), "point", 0, "1/2");

    release();
    FILE *file = fopen("problem.ms", "wb");
    expect("a file in msolve's format", file && fputs("a,b\r\n5\r\na + 1,\r\n2*b - 1\r\n", file) >= 0 && !fclose(file));
    job = launch("rational", own(rankdrop_load("problem.ms")), KEYWORDS(NULL));
    expect_field(finished(job), "point", 0, "4,3");
}

/* x on 2 <= x^2 <= 9, and then also 0 < x. */
static void real_sets(void) {
    const Entry objective = {"objective", 0, "1/1", "1"}, inner = {"non_negative", 0, "1/1,-2/1", "2 0"};
    const Entry outer = {"non_negative", 0, "9/1,-1/1", "0 2"}, right = {"positive", 0, "1/1", "1"};
    int64_t job =
        finished(start_task("minimize", "x1", ENTRIES(objective, outer, inner, right), KEYWORDS("exact", "true")));
    const char *const *fields =
        KEYWORDS("status", "minimum", "polynomial", "-2,0,1", "all", "1", "active", "1", "points", "1");
    for (; *fields; fields += 2) expect_field(job, fields[0], 0, fields[1]);
    expect("a summary", strstr(text_field(job, "summary", 0), "1.41421356") != NULL);
    expect("a reason", *text_field(job, "reason", 0));

    job = finished(start_task("maximize", "x1", ENTRIES(objective, inner), KEYWORDS(NULL)));
    expect_field(job, "lower", 0, "");
    expect_field(job, "upper", 0, "");

    job = finished(start_task("sample", "x1", ENTRIES(inner, outer), KEYWORDS(NULL)));
    expect("both components", atoi(text_field(job, "points", 0)) >= 2 && *text_field(job, "box", 0) == '-');
}

/* x y on x^2 + y^2 = 2 is critical at (1, 1), (-1, -1) and the pair (1, -1), (-1, 1). */
static void orbits(void) {
    const Entry *entries = ENTRIES({"objective", 0, "1/1", "11"}, {"equations", 0, "1/1,1/1,-2/1", "20 02 00"});
    int64_t job = finished(start_task("orbits", "x1,x2", entries, KEYWORDS(NULL)));
    const char *const *fields = KEYWORDS("orbits", "3", "points", "4", "types", "2", "parts", "2", "size", "1",
                                         "type_orbits", "2", "type_finite", "1");
    for (; *fields; fields += 2) expect_field(job, fields[0], 0, fields[1]);
    job = own(rankdrop_get_result(job, "solution", 1));
    expect_field(job, "variable_count", 0, "2");
    expect_field(job, "variable", 1, "e2_1");

    job = finished(start_task("real_orbits", "x1,x2", entries, KEYWORDS(NULL)));
    expect_field(job, "parts", 0, "1,1");
    expect_field(job, "size", 0, "2");
}

/* a x = b with a = 4, as a family in b. */
static void families(void) {
    int64_t problem = new_problem("x1", ENTRIES({"equations", 0, "1/1,-1/1", "110 001"}));
    checked(rankdrop_set(problem, "parameters", "a,b"));
    checked(rankdrop_set(problem, "value", "a=4/1"));
    int64_t job = finished(launch("family", problem, KEYWORDS(NULL)));
    expect_field(job, "parameter_count", 0, "1");
    expect_field(job, "paths", 0, "1");

    int64_t loaded = reopened(job);
    int64_t rows = own(rankdrop_rows_new(loaded, &(double){0.5}, 1));
    checked(rankdrop_add_text(rows, "row", 0, "1/10"));
    checked(rankdrop_add_text(rows, "row", 0, "Float(infinity)"));
    job = finished(launch("rational", rows, KEYWORDS(NULL)));
    expect_field(own(rankdrop_get_result(job, "row", 0)), "point", 0, "1/8");
    expect_field(own(rankdrop_get_result(job, "row", 1)), "point", 0, "1/40");
    expect("a row fails alone", strstr(message(rankdrop_get_result(job, "row", 2)), "not a number") != NULL);
}

/* The eigenvectors of [[2, 1], [4, 2]], and the multipliers of 3 x + 4 y on the circle of radius 5. */
static void kernels(void) {
    const Entry *entries = ENTRIES({"matrix", 0, "2/1,-1/1", "0 1"}, {"matrix", 0, "1/1", "0"}, {"matrix", 1, "4/1", "0"},
                                   {"matrix", 1, "2/1,-1/1", "0 1"});
    expect_field(finished(start_task("real", "t", entries, KEYWORDS(NULL))), "kernel_length", 0, "");
    int64_t job = finished(start_task("rational", "t", entries, KEYWORDS("kernel", "true")));
    expect_field(job, "kernel_length", 0, "2");
    expect_field(job, "kernel", 1, "1/2,1");
    expect_field(job, "multipliers", 1, "");
    job = finished(start_task("complex", "t", entries, KEYWORDS("kernel", "true", "precision", "100")));
    expect_field(job, "precision", 0, "100");
    expect("four ends for an entry", strstr(text_field(job, "kernel", 1), ",0,0,1,1,0,0") != NULL);

    entries = ENTRIES({"objective", 0, "3/1,4/1", "10 01"}, {"equations", 0, "1/1,1/1,-25/1", "20 02 00"});
    job = finished(start_task("rational", "x[1,2],y_", entries, KEYWORDS("kernel", "true")));
    expect_field(job, "multipliers", 1, "1/2");
    expect("the table has the user's names", strstr(text_field(job, "table", 0), "x[1,2]") != NULL);
}

/* x y on x^2 + y^2 = 2, as a record of Problem. */
static int64_t circle(void) {
    const Entry *entries = ENTRIES({"objective", 0, "1/1", "11"}, {"equations", 0, "1/1,1/1,-2/1", "20 02 00"});
    return reopened(new_problem("x,y", entries));
}

static int64_t saved_and_loaded(int64_t handle) {
    checked(rankdrop_save(reopened(handle), "json", "saved.json"));
    return own(rankdrop_load("saved.json"));
}

static void files(void) {
    expect_field(saved_and_loaded(circle()), "kind", 0, "problem");
    /* Each task, the kind of its file, and how many it lists. */
    const char *const *tasks = KEYWORDS("real", "real", "4", "complex", "complex", "4", "rational", "rational", "4",
                                        "minimize", "optimum", "2", "real_orbits", "real_orbits", "3", "orbits", "orbits",
                                        "3", "solve", "solution", "4");
    for (; *tasks; tasks += 3) {
        int64_t loaded = saved_and_loaded(finished(launch(tasks[0], circle(), KEYWORDS(NULL))));
        expect_field(loaded, "kind", 0, tasks[1]);
        expect_field(loaded, "variable", 1, "y");
        expect_field(loaded, strstr(tasks[0], "orbits") ? "orbits" : "points", 0, tasks[2]);
        expect("a table", *text_field(loaded, "table", 0));
    }
    int64_t job = finished(launch_on("rational", 0, own(rankdrop_load("saved.json")), KEYWORDS(NULL)));
    expect_field(job, "point", 1, "-1,1");
    int64_t problem = circle();
    job = finished(launch_on("rational", problem, own(rankdrop_load("saved.json")), KEYWORDS("kernel", "true")));
    expect_field(job, "multipliers", 1, "-1/2");

    job = finished(start_task("sample", "x", ENTRIES({"equations", 0, "1/1,-4/1", "2 0"}), KEYWORDS(NULL)));
    expect_field(job = saved_and_loaded(job), "kind", 0, "samples");
    expect_field(job, "precision", 0, "64");
    expect("a missing file is named", strstr(message(rankdrop_load("missing.json")), "missing.json") != NULL);

    problem = circle();
    int64_t lowest = reopened(finished(launch("minimize", problem, KEYWORDS(NULL))));
    job = finished(launch_on("plot", problem, lowest, KEYWORDS("window", "-2,2,-1.500000000e+00,1.500000000e+00")));
    expect("a plot has points", strstr(text_field(job, "svg", 0), "<circle") != NULL);
    expect("a plot is written", rankdrop_save(job, "svg", "plot.svg") == 0 && remove("plot.svg") == 0);
}

static int file_count(const char *path) {
    int count = 0;
    DIR *folder = opendir(path);
    for (struct dirent *file; folder && (file = readdir(folder));) count += file->d_name[0] != '.';
    if (folder) closedir(folder);
    return count;
}

/* Rows of x^3 = q. The second run finds all its work in the folder, and so adds none. */
static void checkpoint(void) {
    static double values[400];
    for (int i = 0; i < 400; i++) values[i] = i + 1;
    int counts[2];
    for (int run = 0; run < 2; run++) {
        int64_t problem = new_problem("x", ENTRIES({"equations", 0, "1/1,-1/1", "30 01"}));
        checked(rankdrop_set(problem, "parameters", "q"));
        int64_t family = reopened(finished(launch("family", problem, KEYWORDS(NULL))));
        int64_t rows = own(rankdrop_rows_new(family, values, 400));
        int64_t job = finished(launch("rational", rows, KEYWORDS("checkpoint", "run")));
        expect_field(own(rankdrop_get_result(job, "row", 342)), "point", 0, "7");
        counts[run] = file_count("run");
    }
    expect("a checkpoint is kept and used", counts[0] > 0 && counts[1] == counts[0]);
}

/* After Ctrl-C the polls stop and nothing is freed. The problem has tens of thousands of points, so it would run for long. */
static void interrupt(void) {
    const char *coefficients = "3/1,5/1,-7/1,11/1,13/1";
    int64_t job = start("x1,x2,x3,x4,x5",
                        ENTRIES({"matrix", 0, coefficients, "90000 01100 00011 10001 00000"},
                                {"matrix", 0, coefficients, "09000 00110 10001 01010 00000"},
                                {"matrix", 0, coefficients, "00900 00011 11000 10100 00000"},
                                {"matrix", 0, coefficients, "00090 10001 01100 01001 00000"},
                                {"matrix", 0, coefficients, "00005 11000 00110 00100 00000"}),
                        KEYWORDS("method", "symbolic", "threads", "1", "memory_limit", "1000000"));
    expect("the job runs", rankdrop_wait(job, 0.05) == 0);
    const char *progress = text_field(job, "progress", 0);
    expect("progress is a number to Maple", *progress && strspn(progress, "0123456789.e-") == strlen(progress));
    expect("the stage is running", strcmp(text_field(job, "stage", 0), "ended") != 0);
    expect_field(job, "best", 0, "");
    nanosleep(&(struct timespec){.tv_sec = 2}, NULL);
    expect("the job expires", strstr(message(wait_for(job)), "expired") != NULL);
}

int main(void) {
    expect("the ABI version", rankdrop_abi_version() == 1);
    small_problems();
    points_and_bounds();
    curves_and_partial_results();
    other_shapes();
    real_sets();
    orbits();
    families();
    kernels();
    files();
    checkpoint();
    interrupt();
    paper_example();
    release();
    printf("%d passed, %d failed\n", passes, failures);
    return failures != 0;
}
