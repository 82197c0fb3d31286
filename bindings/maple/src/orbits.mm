# Reads the orbits of a symmetric problem from a finished job.

    readOrbitType := proc(job, i)
        local count, found, nested;
        count := numbersField(job, "type_orbits", i)[1];
        found := FAIL;
        if count > 0 then
            nested := own(abi["get_result"](job, "solution", i - 1));
            found := readSolution(nested, ownVariables(nested, []));
            releaseLast();
        end if;
        Record(
            ':-parts' = numbersField(job, "parts", i),
            ':-orbits' = count,
            ':-size' = numbersField(job, "size", i)[1],
            ':-finite' = truthField(job, "type_finite", i),
            ':-solution' = eval(found, 1));
    end proc;

    readOrbits := proc(job, vars)
        local i;
        Record(
            ':-orbits' = numberField(job, "orbits"),
            ':-points' = numberField(job, "points"),
            ':-finite' = truthField(job, "finite", 1),
            ':-types' = [seq(readOrbitType(job, i), i = 1 .. numberField(job, "types"))],
            savedFields(job, vars),
            printField(textField(job, "summary", 1)));
    end proc;

    readRealOrbits := proc(job, vars)
        local count, i;
        count := numberField(job, "orbits");
        Record(
            ':-finite' = truthField(job, "finite", 1),
            ':-objective' = [seq(op(rangesField(job, "objective", i)), i = 1 .. count)],
            ':-parts' = [seq(numbersField(job, "parts", i), i = 1 .. count)],
            ':-sizes' = [seq(numbersField(job, "size", i)[1], i = 1 .. count)],
            boxFields(job, vars, count));
    end proc;
