# Reads a parametrization or root bounds from a finished job.

    summary := proc(count, prime, vars, reason, isFinite)
        sprintf("%d isolated point%s over %s in %a (completeness: %s, finite: %s)%s", count, `if`(count = 1, "", "s"),
            `if`(prime = 0, "Q", sprintf("GF(%d)", prime)), vars, reason,
            `if`(isFinite = FAIL, "unknown", convert(isFinite, 'string')),
            `if`(isFinite = false, ". There are also curves or larger sets of complex solutions.", ""));
    end proc;

    # The text is put in by substitution, so that the record refers to nothing outside itself.
    printField := proc(text)
        ':-ModulePrint' = subs('_text' = text, proc() _text; end proc);
    end proc;

    labelled := proc(vars, items)
        zip(`=`, vars, items);
    end proc;

    readSolution := proc(job, vars)
        local number, count, prime, w, divisor, lambda, orders, reason, i;
        number := (field, k) -> numbersField(job, field, k)[1];
        count := number("points", 1);
        prime := number("characteristic", 1);
        w := polynomialField(job, "eliminant", 1, 1);
        divisor := 1;
        if textField(job, "form", 1) = "rational" and count > 0 then
            divisor := diff(w, _Z);
            if prime > 0 then
                divisor := modp(divisor, prime);
            end if;
        end if;
        lambda := numbersField(job, "linear_form", 1);
        orders := numbersField(job, "multiplicities", 1);
        reason := textField(job, "completeness", 1);
        Record(
            savedFields(job, vars),
            ':-characteristic' = prime,
            ':-points' = count,
            ':-form' = textField(job, "form", 1),
            ':-linear_form' = add(lambda[i] * vars[i], i = 1 .. nops(vars)),
            ':-eliminant' = w,
            ':-coordinates' = [seq(polynomialField(job, "numerator", i, number("scale", i)), i = 1 .. nops(vars))],
            ':-denominator' = divisor,
            ':-multiplicities' = [seq(orders[i] = polynomialField(job, "factor", i, 1), i = 1 .. nops(orders))],
            ':-completeness' = reason,
            ':-finite' = truthField(job, "finite", 1),
            ':-bound' = number("bound", 1),
            ':-start' = textField(job, "start", 1),
            ':-method' = textField(job, "method", 1),
            ':-seed' = number("seed", 1),
            ':-paths_followed' = number("paths_followed", 1),
            ':-paths_diverged' = number("paths_diverged", 1),
            ':-paths_not_isolated' = number("paths_not_isolated", 1),
            printField(summary(count, prime, vars, reason, truthField(job, "finite", 1))));
    end proc;

    readBounds := proc(job, vars)
        local number;
        number := field -> numberField(job, field);
        Record(
            ':-column' = number("column"),
            ':-weighted' = number("weighted"),
            ':-dense' = number("dense"),
            ':-entry' = number("entry"),
            ':-rho' = number("rho"),
            ':-weights' = numbersField(job, "weights", 1),
            ':-c' = number("c"),
            ':-e' = number("e"),
            ':-kappa' = number("kappa"),
            ':-seconds' = number("seconds"),
            ':-megabytes' = number("megabytes"));
    end proc;
