// Work units: out, to a worker, and back.

#include "support.h"

struct bytes {
    char *start;
    int64_t count;
};

static struct bytes bytes_of(int64_t result) {
    int64_t count = OK(rankdrop_get_bytes(result, "bytes", 0, NULL, 0));
    struct bytes bytes = {malloc((size_t)count), count};
    CHECK(OK(rankdrop_get_bytes(result, "bytes", 0, bytes.start, count)) == count);
    return bytes;
}

static struct bytes answer_to(struct bytes unit) {
    int64_t job = OK(rankdrop_start_unit(unit.start, unit.count, 0));
    CHECK(OK(rankdrop_wait(job, INFINITY)) == 1);
    struct bytes answer = bytes_of(job);
    OK(rankdrop_free(job));
    return answer;
}

static void refusals(int64_t unit, struct bytes sent, struct bytes answer) {
    int64_t job = OK(rankdrop_start_unit(sent.start, sent.count - 1, 0));
    FAILS(rankdrop_wait(job, INFINITY), BAD_INPUT, "the unit is damaged");
    FAILS(rankdrop_finish_unit(unit, answer.start + 1, answer.count - 1), BAD_INPUT, "the answer is damaged");
    FAILS(rankdrop_finish_unit(unit, NULL, 0), BAD_INPUT, "the answer is damaged");
    FAILS(rankdrop_finish_unit(unit, NULL, 1), MISUSE, "null");
    FAILS(rankdrop_start_unit(sent.start, -1, 0), MISUSE, "length");
    FAILS(rankdrop_finish_unit(job, answer.start, answer.count), MISUSE, "no result");
    FAILS(rankdrop_get_text(unit, "bytes", 0, 10, NULL, 0), MISUSE, "holds bytes");
    FAILS(rankdrop_get_bytes(unit, "work", 0, NULL, 0), MISUSE, "holds text");
    FAILS(rankdrop_take_unit(job, -1), MISUSE, "cannot wait");
    OK(rankdrop_free(job));
}

void test_units(void) {
    int64_t line = PROBLEM("x", "equations", "a*x = 1");
    OK(rankdrop_set(line, "parameters", "a"));
    int64_t family = OK(run("family", line, 0)), rows = OK(rankdrop_rows_new(family, (double[]){2, 4, -8}, 3));
    int64_t options = OK(rankdrop_options_new());
    OK(rankdrop_set(options, "units", "true"));

    // Each of the three rows is a unit, and the first to go out is lost.
    int64_t job = OK(rankdrop_start("rational", rows, 0, options)), taken = 0;
    for (int64_t unit; (unit = OK(rankdrop_take_unit(job, INFINITY))) != 0; OK(rankdrop_free(unit))) {
        TEXT_IS(unit, "work", 0, "rows");
        struct bytes sent = bytes_of(unit), answer = answer_to(sent);
        if (taken++ == 0) refusals(unit, sent, answer);
        for (int twice = 0; taken > 1 && twice < 2; twice++) OK(rankdrop_finish_unit(unit, answer.start, answer.count));
        free(sent.start);
        free(answer.start);
    }
    CHECK(taken == 4 && OK(rankdrop_wait(job, 0)) == 1);
    int64_t row = OK(rankdrop_get_result(job, "row", 2));
    TEXT_IS(row, "point", 0, "-1/8");
    OK(rankdrop_free(row));
    OK(rankdrop_free(job));

    // A unit may outlive its job.
    job = OK(rankdrop_start("rational", rows, 0, options));
    int64_t unit = OK(rankdrop_take_unit(job, INFINITY));
    OK(rankdrop_free(job));
    struct bytes sent = bytes_of(unit), answer = answer_to(sent);
    OK(rankdrop_finish_unit(unit, answer.start, answer.count));
    free(sent.start);
    free(answer.start);
    OK(rankdrop_free(unit));

    // A call that blocks has nobody to take its units.
    OK(rankdrop_free(OK(run("rational", rows, options))));
    OK(rankdrop_free(family));
    FAILS(solve(paper_problem(), options_with("checkpoint", "Cargo.toml")), BAD_INPUT, "checkpoint: expected a folder");
}
