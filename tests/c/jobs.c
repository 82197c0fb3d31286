// Waiting, progress, cancellation, limits and expiry.

#include "support.h"

#include <pthread.h>

static int64_t start_slow(const char *expiry) { return start_solve(slow_problem(), options_with("expiry", expiry)); }

static void polling_reaches_the_result(void) {
    int64_t problem = paper_problem(), job = OK(rankdrop_start("solve", problem, 0, 0));
    // The job has its own copy.
    OK(rankdrop_set(problem, "characteristic", "0"));
    OK(rankdrop_free(problem));
    EVENTUALLY(OK(rankdrop_wait(job, 0.001)) == 1);
    OK(rankdrop_cancel(job));
    CHECK(rankdrop_wait(job, 0) == 1);
    TEXT_IS(job, "eliminant", 0, PAPER_ELIMINANT);
    TEXT_IS(job, "progress", 0, "1.0");
    OK(rankdrop_free(job));
}

static void a_running_job_reports_and_is_cancelled(void) {
    int64_t job = start_slow("inf");
    char stage[256];
    double fraction = -1;
    EVENTUALLY(OK(rankdrop_get_text(job, "stage", 0, 10, stage, sizeof stage)) > 1);
    CHECK(rankdrop_get_doubles(job, "progress", 0, &fraction, 1) == 1 && fraction >= 0 && fraction <= 1);
    CHECK(rankdrop_wait(job, 0.01) == 0);
    FAILS(rankdrop_get_integers(job, "points", 0, NULL, 0), MISUSE, "no result yet");
    FAILS(rankdrop_start("convert", 0, job, 0), MISUSE, "no result yet");
    OK(rankdrop_cancel(job));
    FAILS(rankdrop_wait(job, INFINITY), CANCELLED, "cancelled");
    FAILS(rankdrop_wait(job, 0), CANCELLED, "cancelled");
    FAILS(rankdrop_get_integers(job, "points", 0, NULL, 0), MISUSE, "no result: cancelled");
    OK(rankdrop_free(job));
    EVENTUALLY(thread_count() == 1);
}

static void a_stopped_job_gives_its_partial_result(void) {
    int64_t problem = slow_problem(), options = options_with("partial", "true");
    for (int i = 0; i < 2; i++) {
        int64_t job = OK(rankdrop_start(i ? "complex" : "real", problem, 0, options));
        OK(rankdrop_cancel(job));
        CHECK(rankdrop_wait(job, INFINITY) == 1);
        TEXT_IS(job, "stopped", 0, "cancelled");
        TEXT_IS(job, "completeness", 0, "unknown");
        CHECK(rankdrop_get_integers(job, "finite", 0, NULL, 0) == 0);
        OK(rankdrop_free(job));
    }
    OK(rankdrop_set(options, "time_limit", "0"));
    int64_t result = OK(rankdrop_run("real", problem, 0, options));
    TEXT_IS(result, "stopped", 0, "time_limit");
    TEXT_IS(result, "certified", 0, "0");
    OK(rankdrop_free(result));
    FAILS(solve(problem, options), TIME_LIMIT, "time limit");
}

static void *solve_slowly(void *code) {
    *(int64_t *)code = solve(slow_problem(), options_with("expiry", "0"));
    return NULL;
}

static void cancel_all_reaches_every_job(void) {
    int64_t jobs[] = {start_slow("inf"), start_slow("1000")}, blocked;
    CHECK(rankdrop_cancel_all() == 2);
    for (int i = 0; i < 2; i++) FAILS(rankdrop_wait(jobs[i], INFINITY), CANCELLED, "cancelled");
    CHECK(rankdrop_cancel_all() == 0);
    for (int i = 0; i < 2; i++) OK(rankdrop_free(jobs[i]));

    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, solve_slowly, &blocked) == 0);
    EVENTUALLY(rankdrop_cancel_all() == 1);
    CHECK(pthread_join(thread, NULL) == 0);
    FAILS(blocked, CANCELLED, "cancelled");
}

static void only_an_unwatched_job_expires(void) {
    int64_t job = start_slow("1");
    CHECK(rankdrop_wait(job, 2) == 0);
    EVENTUALLY(thread_count() == 1);
    FAILS(rankdrop_wait(job, 0), CANCELLED, "expired");
    OK(rankdrop_free(job));

    job = start_solve(paper_problem(), options_with("expiry", "1000"));
    CHECK(rankdrop_wait(job, INFINITY) == 1);
    TEXT_IS(job, "eliminant", 0, PAPER_ELIMINANT);
    OK(rankdrop_free(job));
}

void test_jobs(void) {
    polling_reaches_the_result();
    a_running_job_reports_and_is_cancelled();
    a_stopped_job_gives_its_partial_result();
    cancel_all_reaches_every_job();
    only_an_unwatched_job_expires();
    FAILS(solve(slow_problem(), options_with("time_limit", "0.01")), TIME_LIMIT, "time limit");
    FAILS(solve(paper_problem(), options_with("memory_limit", "0")), LIMIT, "memory limit");
    OK(rankdrop_free(start_slow("inf")));
    EVENTUALLY(thread_count() == 1);
}
