# Reads isolated points and their bounds from a finished job.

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

    # Only a file can have another number of variables than the caller has listed.
    labelled := proc(vars, values)
        if nops(values) <> nops(vars) then
            error "variables: the file has %1, and %2 are listed", nops(values), nops(vars);
        end if;
        zip(`=`, vars, values);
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
        lambda := labelled(vars, numbersField(job, "linear_form", 1));
        orders := numbersField(job, "multiplicities", 1);
        reason := textField(job, "completeness", 1);
        Record(
            ':-variables' = vars,
            ':-characteristic' = prime,
            ':-points' = count,
            ':-form' = textField(job, "form", 1),
            ':-linear_form' = add(rhs(lambda[i]) * vars[i], i = 1 .. nops(vars)),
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

    # These fields come first, so that a record of points prints them first.
    extentFields := proc(job)
        ':-finite' = truthField(job, "finite", 1),
        ':-completeness' = textField(job, "completeness", 1),
        ':-stopped' = textField(job, "stopped", 1);
    end proc;

    readRealPoints := proc(job, vars)
        local orders, i;
        orders := numbersField(job, "multiplicities", 1);
        Record(
            extentFields(job),
            ':-boxes' = [seq(labelled(vars, rangesField(job, "box", i)), i = 1 .. nops(orders))],
            ':-multiplicities' = orders,
            ':-objective' = [seq(op(rangesField(job, "objective", i)), i = 1 .. nops(orders))]);
    end proc;

    # A float with the digits to which both ends round. Doubles have more digits than are true, and too small a range.
    # A part that cannot be told from zero is the float 0., and only a proved zero is the integer 0.
    trueDigits := proc(ends)
        local places;
        if ends = [0, 0] then
            return 0;
        end if;
        for places from 17 by -1 to 1 do
            if evalf(ends[1], places) = evalf(ends[2], places) then
                return evalf(ends[1], places);
            end if;
        end do;
        `if`(ends[1] * ends[2] > 0, evalf((ends[1] + ends[2]) / 2, 1), Float(0));
    end proc;

    complexPoint := proc(job, vars, i)
        local parts, k;
        parts := map(trueDigits, rangesField(job, "box", i));
        labelled(vars, [seq(Complex(parts[2 * k - 1], parts[2 * k]), k = 1 .. nops(parts) / 2)]);
    end proc;

    readComplexPoints := proc(job, vars)
        local orders, i;
        orders := numbersField(job, "multiplicities", 1);
        Record(
            extentFields(job),
            ':-points' = [seq(complexPoint(job, vars, i), i = 1 .. nops(orders))],
            ':-multiplicities' = orders,
            ':-is_real' = map(flag -> evalb(flag = 1), numbersField(job, "is_real", 1)));
    end proc;

    readRationalPoints := proc(job, vars)
        local orders, i;
        orders := numbersField(job, "multiplicities", 1);
        Record(
            extentFields(job),
            ':-points' = [seq(labelled(vars, numbersField(job, "point", i)), i = 1 .. nops(orders))],
            ':-multiplicities' = orders);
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
