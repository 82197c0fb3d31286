# Reads optima and sample points from a finished job.

    feasibleFields := proc(job, vars)
        local count, i;
        count := numbersField(job, "points", 1)[1];
        ':-active' = [seq(map(`+`, numbersField(job, "active", i), 1), i = 1 .. count)],
        ':-stopped' = textField(job, "stopped", 1),
        boxFields(job, vars, count);
    end proc;

    readOptimum := proc(job, vars)
        local outcome, ends;
        outcome := textField(job, "status", 1);
        ends := [numberField(job, "lower"), numberField(job, "upper")];
        Record(
            ':-status' = outcome,
            ':-value' = `if`(member(outcome, {"unbounded", "infeasible"}), FAIL, ends),
            ':-all' = evalb(numberField(job, "all") = 1),
            ':-polynomial' = `if`(numbersField(job, "polynomial", 1) = [], FAIL,
                polynomialField(job, "polynomial", 1, 1)),
            ':-reason' = textField(job, "reason", 1),
            feasibleFields(job, vars));
    end proc;

    readSamples := proc(job, vars)
        Record(feasibleFields(job, vars));
    end proc;
