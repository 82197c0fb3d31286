// The library as a guest: the host's threads, signals, forks, floating-point modes and caps on memory.

#include "support.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <valgrind/valgrind.h>

static void solve_the_paper_example(void) {
    int64_t result = OK(solve(paper_problem(), options_with("seed", "1")));
    TEXT_IS(result, "eliminant", 0, PAPER_ELIMINANT);
    OK(rankdrop_free(result));
}

static void signals_stay_with_the_host(void) {
    const int signals[] = {SIGINT, SIGALRM, SIGHUP, SIGTERM, SIGCHLD, SIGPIPE, SIGSEGV, SIGBUS, SIGABRT};
    enum { COUNT = sizeof signals / sizeof *signals };
    struct sigaction before[COUNT], after;
    for (int i = 0; i < COUNT; i++) CHECK(sigaction(signals[i], NULL, &before[i]) == 0);
    sigset_t alarm_only, mask;
    sigemptyset(&alarm_only);
    sigaddset(&alarm_only, SIGALRM);

    int64_t job = start_solve(slow_problem(), options_with("seed", "1"));
    EVENTUALLY(thread_count() == 4);
    CHECK(pthread_sigmask(SIG_BLOCK, &alarm_only, &mask) == 0 && !sigismember(&mask, SIGALRM));
    // If any thread of the job took this signal, it would end the process.
    CHECK(kill(getpid(), SIGALRM) == 0);
    CHECK(rankdrop_wait(job, 0.1) == 0);
    int received;
    CHECK(sigwait(&alarm_only, &received) == 0 && received == SIGALRM);
    CHECK(pthread_sigmask(SIG_SETMASK, &mask, NULL) == 0);

    for (int i = 0; i < COUNT; i++) {
        CHECK(sigaction(signals[i], NULL, &after) == 0 && after.sa_handler == before[i].sa_handler);
    }
    OK(rankdrop_free(job));
    EVENTUALLY(thread_count() == 1);
}

static int64_t shared_job;

static void *use_the_library(void *code) {
    *(int64_t *)code = rankdrop_free(*(int64_t *)code);
    solve_the_paper_example();
    CHECK(rankdrop_wait(shared_job, INFINITY) == 1);
    TEXT_IS(shared_job, "eliminant", 0, PAPER_ELIMINANT);
    free(field_text(shared_job, "json", 0, 10));
    return NULL;
}

static void threads_share_handles_and_messages(void) {
    pthread_t threads[4];
    int64_t codes[] = {-1, -2, -3, -4};
    const char *words[] = {"-1 is", "-2 is", "-3 is", "-4 is"};
    shared_job = start_solve(paper_problem(), 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, use_the_library, &codes[i]) == 0);
    for (int i = 0; i < 4; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
        FAILS(codes[i], MISUSE, words[i]);
    }
    OK(rankdrop_free(shared_job));
}

static void in_a_child(void (*work)(void)) {
    int status;
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        // Turns a deadlock into a failure.
        alarm(120);
        work();
        _exit(EXIT_SUCCESS);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
}

static int64_t running_job;
static atomic_int forks_done;

static void use_the_inherited_result(void) {
    solve_the_paper_example();
    CHECK(rankdrop_wait(shared_job, INFINITY) == 1);
    TEXT_IS(shared_job, "eliminant", 0, PAPER_ELIMINANT);
    OK(rankdrop_free(shared_job));
}

static void drop_the_inherited_job(void) {
    FAILS(rankdrop_wait(running_job, INFINITY), MISUSE, "fork");
    FAILS(rankdrop_get_doubles(running_job, "progress", 0, NULL, 0), MISUSE, "fork");
    CHECK(rankdrop_cancel_all() == 0);
    OK(rankdrop_free(running_job));
    use_the_inherited_result();
}

static void *keep_the_locks_busy(void *unused) {
    while (!forks_done) {
        OK(rankdrop_get_doubles(running_job, "progress", 0, NULL, 0));
        OK(rankdrop_free(OK(rankdrop_options_new())));
    }
    return unused;
}

static void children_solve(void) {
    shared_job = OK(solve(paper_problem(), 0));
    in_a_child(use_the_inherited_result);

    // A child cannot reach the memory of the threads that it has lost, which Valgrind would report as leaks.
    if (!RUNNING_ON_VALGRIND) {
        pthread_t thread;
        running_job = start_solve(slow_problem(), options_with("threads", "1"));
        CHECK(pthread_create(&thread, NULL, keep_the_locks_busy, NULL) == 0);
        for (int i = 0; i < 20; i++) in_a_child(drop_the_inherited_job);
        forks_done = 1;
        CHECK(pthread_join(thread, NULL) == 0);
        CHECK(rankdrop_wait(running_job, 0) == 0);
        OK(rankdrop_free(running_job));
    }
    OK(rankdrop_free(shared_job));
}

static void solve_in_each_way(void) {
    solve_the_paper_example();
    int64_t problem = square_system("x^2 - 2", "10^310 y - 3*x");
    int64_t real = OK(rankdrop_run("real", problem, 0, 0)), all = OK(rankdrop_run("complex", problem, 0, 0));
    int64_t bounds = OK(rankdrop_start("bounds", problem, 0, 0));
    EVENTUALLY(OK(rankdrop_wait(bounds, 0.001)) == 1);
    free(field_text(bounds, "json", 0, 10));
    TEXT_IS(real, "points", 0, "2");
    // y is a subnormal double.
    char *coordinates = field_text(all, "coordinates", 1, 10);
    CHECK(strstr(coordinates, ",4.24264068711") && strstr(coordinates, "e-310,"));
    free(coordinates);
    for (int i = 0; i < 4; i++) OK(rankdrop_free((int64_t[]){problem, real, all, bounds}[i]));
}

static void solve_in_strange_floating_point_modes(void) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        fenv_t before = {0}, after = {0};
        CHECK(fesetround(modes[i]) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
        if (modes[i] == FE_TONEAREST) {
            // Traps, which most ARM processors lack, and flushing to zero.
            feenableexcept(FE_ALL_EXCEPT);
#if defined(__x86_64__)
            __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined(__aarch64__)
            __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1u << 24);
#endif
        }
        CHECK(fegetenv(&before) == 0);
        solve_in_each_way();
        CHECK(fegetenv(&after) == 0 && memcmp(&before, &after, sizeof before) == 0);
    }
}

static rlim_t bytes_mapped(void) {
    unsigned long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%lu", &pages) == 1 && fclose(file) == 0);
    return pages * (rlim_t)sysconf(_SC_PAGESIZE);
}

// Leaves the process this many more megabytes of address space, and returns the cap.
static rlim_t leave_room(rlim_t megabytes) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = bytes_mapped() + (megabytes << 20);
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    return limit.rlim_cur;
}

static void solve_under_caps(void) {
    leave_room(4);
    // Stacks that earlier jobs have left may serve a few threads, but not so many.
    FAILS(solve(paper_problem(), options_with("threads", "3")), LIMIT, "thread");
    leave_room(300);
    FAILS(solve(paper_problem(), options_with("threads", "100")), LIMIT, "threads");
    int64_t large = read_problem("benches/problems/large-critical.json");
    FAILS(solve(large, options_with("memory_limit", "inf")), LIMIT, "memory limit");
    solve_the_paper_example();

    // No estimate foresees that the host takes nearly all the room while a job runs.
    rlim_t cap = leave_room(100000);
    int64_t job = start_solve(slow_problem(), options_with("memory_limit", "inf"));
    EVENTUALLY(OK(rankdrop_get_text(job, "stage", 0, 10, NULL, 0)) > 1);
    CHECK(mmap(NULL, cap - bytes_mapped() - (90 << 20), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED);
    FAILS(rankdrop_wait(job, INFINITY), LIMIT, "memory");
}

void test_host(void) {
    signals_stay_with_the_host();
    threads_share_handles_and_messages();
    children_solve();
    // Valgrind has no such modes, and needs the address space for itself.
    if (!RUNNING_ON_VALGRIND) {
        in_a_child(solve_in_strange_floating_point_modes);
        in_a_child(solve_under_caps);
    }
    EVENTUALLY(thread_count() == 1);
}
