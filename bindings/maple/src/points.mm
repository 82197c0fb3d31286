# Reads real, complex and rational points from a finished job.

    # A float with the digits to which both ends round. Doubles have more digits than are true, and too small a range.
    # A number that cannot be told from zero is the float 0., and only a proved zero is the integer 0.
    trueDigits := proc(ends, most)
        local places;
        if ends = [0, 0] then
            return 0;
        end if;
        for places from most by -1 to 1 do
            if evalf(ends[1], places) = evalf(ends[2], places) then
                return evalf(ends[1], places);
            end if;
        end do;
        `if`(ends[1] * ends[2] > 0, evalf((ends[1] + ends[2]) / 2, 1), Float(0));
    end proc;

    # They have two digits less than the precision holds, so that both ends mostly round alike.
    realNumbers := proc(job, field, i)
        map(trueDigits, rangesField(job, field, i), max(17, iquo(30103 * numberField(job, "precision"), 100000) - 2));
    end proc;

    complexNumbers := proc(job, field, i)
        map(parts -> Complex(op(parts)), groups(realNumbers(job, field, i), 2));
    end proc;

    # The fields of every result that lists points. It prints as the command's table.
    listingFields := proc(job, vars)
        savedFields(job, vars), printField(textField(job, "table", 1));
    end proc;

    # Those of one whose points are real.
    boxFields := proc(job, vars, count)
        local i;
        ':-coordinates' = [seq(realNumbers(job, "box", i), i = 1 .. count)],
        ':-boxes' = [seq(labelled(vars, rangesField(job, "box", i)), i = 1 .. count)],
        listingFields(job, vars);
    end proc;

    # numbersOf(job, field, i) reads the entries. A point has FAIL for what was not asked for, or is not known.
    kernelFields := proc(job, numbersOf)
        local count, size, bases, lambdas, i;
        count := numberField(job, "points");
        size := numberField(job, "kernel_length");
        bases := [seq(`if`(size = FAIL, [], groups(numbersOf(job, "kernel", i), size)), i = 1 .. count)];
        lambdas := [seq(`if`(size = FAIL, [], numbersOf(job, "multipliers", i)), i = 1 .. count)];
        ':-kernel' = map(items -> `if`(items = [], FAIL, items), bases),
        ':-multipliers' = map(items -> `if`(items = [], FAIL, items), lambdas);
    end proc;

    extentFields := proc(job)
        ':-finite' = truthField(job, "finite", 1),
        ':-completeness' = textField(job, "completeness", 1),
        ':-stopped' = textField(job, "stopped", 1),
        ':-multiplicities' = numbersField(job, "multiplicities", 1);
    end proc;

    readRealPoints := proc(job, vars)
        local count, i;
        count := numberField(job, "points");
        Record(
            extentFields(job),
            ':-objective' = [seq(op(rangesField(job, "objective", i)), i = 1 .. count)],
            kernelFields(job, realNumbers),
            boxFields(job, vars, count));
    end proc;

    readComplexPoints := proc(job, vars)
        local i;
        Record(
            extentFields(job),
            ':-points' = [seq(labelled(vars, complexNumbers(job, "box", i)), i = 1 .. numberField(job, "points"))],
            ':-is_real' = map(flag -> evalb(flag = 1), numbersField(job, "is_real", 1)),
            kernelFields(job, complexNumbers),
            listingFields(job, vars));
    end proc;

    readRationalPoints := proc(job, vars)
        local i;
        Record(
            extentFields(job),
            ':-points' = [seq(labelled(vars, numbersField(job, "point", i)), i = 1 .. numberField(job, "points"))],
            kernelFields(job, numbersField),
            listingFields(job, vars));
    end proc;
