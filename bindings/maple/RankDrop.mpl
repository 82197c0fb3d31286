# The RankDrop package: exact solutions of determinantal polynomial systems, through the library's C ABI.
#
# Maple takes an interrupt only between statements, and may then skip `finally`. So a job runs on the library's
# threads and is polled, it expires once the polls stop, and the next call frees the handles that were left.

RankDrop := module()
    description "Exact solutions of determinantal polynomial systems.";
    option package;
    export Solve, CriticalPoints, RealPoints, ComplexPoints, Bounds, ToRUR;
    local builtLibrary, abi, handles,
        link, checked, own, release, textField, numbersField, polynomialField,
        commaList, matrixEntries, equationEntries, addPolynomial, optionText, applyOptions,
        waitFor, runTask, readFinite, summary, readSolution,
        sourceEntries, rangesField, extentFields, readRealPoints, trueDigits, complexPoint, readComplexPoints, readBounds;

    # Read when the package is built, and saved with it.
    builtLibrary := [getenv("RANKDROP_LIBRARY")];
    abi := 0;
    handles := [];

    # A saved external procedure would keep its path, so linking waits for the first use.
    link := proc()
        local paths, path, linked;
        if abi <> 0 then
            return NULL;
        end if;
        paths := remove(p -> p = "", [getenv("RANKDROP_LIBRARY"), op(builtLibrary)]);
        if paths = [] then
            error "set the environment variable RANKDROP_LIBRARY to the library's full path";
        end if;
        path := paths[1];
        linked := table();
        linked["abi_version"] := define_external('rankdrop_abi_version',
            'RETURN'::integer[8], 'LIB' = path);
        if linked["abi_version"]() <> 1 then
            error "%1 does not have ABI version 1", path;
        end if;
        linked["message"] := define_external('rankdrop_message',
            'code'::integer[8], 'buffer'::ARRAY('datatype' = integer[1], 'order' = 'C_order'), 'capacity'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["problem_new"] := define_external('rankdrop_problem_new',
            'variables'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["add_big_terms"] := define_external('rankdrop_add_big_terms',
            'problem'::integer[8], 'part'::string[], 'row'::integer[8], 'coefficients'::string[], 'base'::integer[8],
            'exponents'::ARRAY('datatype' = integer[8], 'order' = 'C_order'), 'exponent_count'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["options_new"] := define_external('rankdrop_options_new',
            'RETURN'::integer[8], 'LIB' = path);
        linked["set"] := define_external('rankdrop_set',
            'handle'::integer[8], 'key'::string[], 'text'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["start"] := define_external('rankdrop_start',
            'task'::string[], 'problem'::integer[8], 'result'::integer[8], 'settings'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["wait"] := define_external('rankdrop_wait',
            'job'::integer[8], 'seconds'::float[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["get_text"] := define_external('rankdrop_get_text',
            'job'::integer[8], 'field'::string[], 'position'::integer[8], 'base'::integer[8],
            'buffer'::ARRAY('datatype' = integer[1], 'order' = 'C_order'), 'capacity'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["free"] := define_external('rankdrop_free',
            'handle'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        abi := eval(linked);
        NULL;
    end proc;

    checked := proc(code)
        local buffer;
        if code < 0 then
            buffer := Array(1 .. 1024, 'datatype' = integer[1], 'order' = 'C_order');
            abi["message"](code, buffer, 1024);
            error "rankdrop: %1", StringTools:-FromByteArray(buffer);
        end if;
        code;
    end proc;

    own := proc(code)
        handles := [checked(code), op(handles)];
        code;
    end proc;

    release := proc()
        while handles <> [] do
            abi["free"](handles[1]);
            handles := subsop(1 = NULL, handles);
        end do;
        NULL;
    end proc;

    # Fields are indexed from 1 here.
    textField := proc(job, field, i)
        local capacity, buffer;
        # The stage may change between a call for its size and a call for its text.
        capacity := 256;
        buffer := Array(1 .. capacity, 'datatype' = integer[1], 'order' = 'C_order');
        if not member(field, {"stage", "progress"}) then
            capacity := checked(abi["get_text"](job, field, i - 1, 10, buffer, 0));
            buffer := Array(1 .. capacity, 'datatype' = integer[1], 'order' = 'C_order');
        end if;
        checked(abi["get_text"](job, field, i - 1, 10, buffer, capacity));
        StringTools:-FromByteArray(buffer);
    end proc;

    # The library writes a double that has overflowed as inf, which to Maple is a name.
    numbersField := proc(job, field, i)
        parse(cat("[", StringTools:-SubstituteAll(textField(job, field, i), "inf", "Float(infinity)"), "]"));
    end proc;

    polynomialField := proc(job, field, i, scale)
        local c, k;
        c := numbersField(job, field, i);
        add(c[k] / scale * _Z^(k - 1), k = 1 .. nops(c));
    end proc;

    commaList := proc(texts)
        local k;
        if texts = [] then
            return "";
        end if;
        cat(texts[1], seq(cat(",", texts[k]), k = 2 .. nops(texts)));
    end proc;

    # An entry is a list of a part and a row in the ABI, a place for messages, and a polynomial.
    matrixEntries := proc(F)
        local rows, m, n, i, j;
        if type(F, 'Matrix') then
            m, n := LinearAlgebra:-Dimension(F);
            rows := [seq([seq(F[i, j], j = 1 .. n)], i = 1 .. m)];
        elif type(F, 'list'('list')) then
            rows := F;
        elif type(F, 'list') then
            rows := [F];
        else
            error "matrix: expected a Matrix or a list of rows";
        end if;
        if rows = [] or member([], rows) then
            error "matrix: it has a row with no entries";
        end if;
        [seq(seq(["matrix", i - 1, sprintf("matrix row %d, column %d", i, j), rows[i][j]],
            j = 1 .. nops(rows[i])), i = 1 .. nops(rows))];
    end proc;

    equationEntries := proc(g)
        local sides, i;
        sides := map(e -> `if`(type(e, 'equation'), lhs(e) - rhs(e), e), [op(g)]);
        [seq(["equations", 0, sprintf("equation %d", i), sides[i]], i = 1 .. nops(sides))];
    end proc;

    addPolynomial := proc(problem, item, vars)
        local part, row, place, f, stray, numbers, monomials, powers, cells, c, m, x, k;
        part, row, place, f := op(item);
        if hastype(f, 'float') then
            error "%1: floating-point coefficients are not exact; use convert(..., rational, exact)", place;
        end if;
        stray := remove(type, indets(f, 'name'), 'constant') minus {op(vars)};
        if stray <> {} then
            error "%1: %2 is not among the variables; add it, or substitute a number", place, stray[1];
        end if;
        if not type(f, 'polynom'('rational', vars)) then
            error "%1: expected a polynomial over Q; give any other value a new variable and an equation", place;
        end if;
        f := expand(f);
        numbers := [];
        powers := [];
        if f <> 0 then
            numbers := [coeffs(f, vars, 'monomials')];
            powers := [seq(seq(degree(m, x), x in vars), m in [monomials])];
        end if;
        # The spare cell keeps the Array from being empty.
        cells := Array(1 .. nops(powers) + 1, 'datatype' = integer[8], 'order' = 'C_order');
        for k to nops(powers) do
            cells[k] := powers[k];
        end do;
        checked(abi["add_big_terms"](problem, part, row,
            commaList([seq(sprintf("%d/%d", numer(c), denom(c)), c in numbers)]), 10, cells, nops(powers)));
    end proc;

    optionText := proc(given)
        if type(given, 'list') then
            commaList(map(optionText, given));
        elif type(given, 'numeric') and frac(given) = 0 then
            sprintf("%d", trunc(given));
        elif type(given, 'numeric') then
            sprintf("%.9e", evalf(given));
        else
            convert(given, 'string');
        end if;
    end proc;

    # Returns whether to be quiet. Options that are not the package's own go to the library unread.
    applyOptions := proc(problem, settings, keywords)
        local isQuiet, keyword, key;
        isQuiet := false;
        for keyword in keywords do
            if not type(keyword, 'equation') or not type(lhs(keyword), 'symbol') then
                error "expected an option such as 'threads' = 2, with its name in quotes, but received %1", keyword;
            end if;
            key := convert(lhs(keyword), 'string');
            if key = "quiet" then
                isQuiet := evalb(rhs(keyword) = true);
            elif member(key, {"characteristic", "weights"}) then
                checked(abi["set"](problem, key, optionText(rhs(keyword))));
            else
                checked(abi["set"](settings, key, optionText(rhs(keyword))));
            end if;
        end do;
        isQuiet;
    end proc;

    # Reports after 2 seconds, and then at intervals that grow to a minute.
    waitFor := proc(job, isQuiet)
        local polls, due;
        polls := 0;
        due := 40;
        while checked(abi["wait"](job, 0.05)) = 0 do
            polls := polls + 1;
            if polls = due and not isQuiet then
                printf("rankdrop: %s, %d%%\n", textField(job, "stage", 1),
                    round(100 * numbersField(job, "progress", 1)[1]));
                due := due + min(due, 1200);
            end if;
        end do;
        NULL;
    end proc;

    # Returns reader(job, vars) for the finished job. The library sees the variables under neutral names.
    runTask := proc(task, reader, main, g, vars, keywords)
        local problem, settings, isQuiet, item, job, outcome, k;
        if vars = [] or nops({op(vars)}) <> nops(vars) then
            error "variables: list at least one, and each only once";
        end if;
        link();
        release();
        try
            problem := own(abi["problem_new"](commaList([seq(sprintf("x%d", k), k = 1 .. nops(vars))])));
            settings := own(abi["options_new"]());
            checked(abi["set"](settings, "expiry", "0.75"));
            isQuiet := applyOptions(problem, settings, keywords);
            for item in [op(main), op(equationEntries(g))] do
                addPolynomial(problem, item, vars);
            end do;
            job := own(abi["start"](task, problem, 0, settings));
            waitFor(job, isQuiet);
            outcome := reader(job, vars);
        finally
            release();
        end try;
        eval(outcome, 1);
    end proc;

    readFinite := proc(job)
        local flags;
        flags := numbersField(job, "finite", 1);
        `if`(flags = [], FAIL, evalb(flags = [1]));
    end proc;

    summary := proc(count, prime, vars, reason, isFinite)
        sprintf("%d isolated point%s over %s in %a (completeness: %s, finite: %s)%s", count, `if`(count = 1, "", "s"),
            `if`(prime = 0, "Q", sprintf("GF(%d)", prime)), vars, reason,
            `if`(isFinite = FAIL, "unknown", convert(isFinite, 'string')),
            `if`(isFinite = false, ". There are also curves or larger sets of complex solutions.", ""));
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
            ':-variables' = vars,
            ':-characteristic' = prime,
            ':-points' = count,
            ':-form' = textField(job, "form", 1),
            ':-linear_form' = add(lambda[i] * vars[i], i = 1 .. nops(vars)),
            ':-eliminant' = w,
            ':-coordinates' = [seq(polynomialField(job, "numerator", i, number("scale", i)), i = 1 .. nops(vars))],
            ':-denominator' = divisor,
            ':-multiplicities' = [seq(orders[i] = polynomialField(job, "factor", i, 1), i = 1 .. nops(orders))],
            ':-completeness' = reason,
            ':-finite' = readFinite(job),
            ':-bound' = number("bound", 1),
            ':-start' = textField(job, "start", 1),
            ':-method' = textField(job, "method", 1),
            ':-seed' = number("seed", 1),
            ':-paths_followed' = number("paths_followed", 1),
            ':-paths_diverged' = number("paths_diverged", 1),
            ':-paths_not_isolated' = number("paths_not_isolated", 1),
            # The text is put in by substitution, so that the record refers to nothing outside itself.
            ':-ModulePrint' = subs('_text' = summary(count, prime, vars, reason, readFinite(job)),
                proc() _text; end proc));
    end proc;

    sourceEntries := proc(F)
        if type(F, {'Matrix', 'list'}) then
            matrixEntries(F);
        else
            [["objective", 0, "objective", F]];
        end if;
    end proc;

    rangesField := proc(job, field, i)
        local ends, k;
        ends := numbersField(job, field, i);
        [seq([ends[2 * k - 1], ends[2 * k]], k = 1 .. nops(ends) / 2)];
    end proc;

    # These fields come first, so that a record of points prints them first.
    extentFields := proc(job)
        ':-finite' = readFinite(job),
        ':-completeness' = textField(job, "completeness", 1),
        ':-stopped' = textField(job, "stopped", 1);
    end proc;

    readRealPoints := proc(job, vars)
        local orders, i;
        orders := numbersField(job, "multiplicities", 1);
        Record(
            extentFields(job),
            ':-boxes' = [seq(zip(`=`, vars, rangesField(job, "box", i)), i = 1 .. nops(orders))],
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
        [seq(vars[k] = Complex(parts[2 * k - 1], parts[2 * k]), k = 1 .. nops(vars))];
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

    readBounds := proc(job, vars)
        local number;
        number := field -> op(1, [op(numbersField(job, field, 1)), FAIL]);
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

    Solve := proc(F, g::{list, set}, vars::list(name))
        description
            "Solve(F, g, vars, options) finds the isolated points where the equations g hold and the matrix F",
            "does not have full rank. F is a Matrix or a list of rows. The result s is a record: each root _Z of",
            "s:-eliminant gives one point, whose coordinate i is s:-coordinates[i] / s:-denominator.",
            "s:-finite is false if there are also curves of solutions, and FAIL if that is not known.",
            "Options include 'characteristic', 'weights', 'form', 'linear_form', 'threads', 'time_limit', 'quiet'.";
        runTask("solve", readSolution, matrixEntries(F), g, vars, [args[4 .. nargs]]);
    end proc;

    CriticalPoints := proc(objective, g::{list, set}, vars::list(name))
        description
            "CriticalPoints(objective, g, vars, options) finds the isolated critical points of the objective on",
            "the zero set of g, and its singular points. Options and result are as for Solve.";
        runTask("solve", readSolution, [["objective", 0, "objective", objective]], g, vars, [args[4 .. nargs]]);
    end proc;

    RealPoints := proc(F, g::{list, set}, vars::list(name))
        description
            "RealPoints(F, g, vars, options) finds the real isolated points in disjoint boxes, each side at most",
            "2^(-precision) wide for the option 'precision' (64 by default). A single polynomial in place of F is",
            "an objective. The result is a record of finite, completeness, stopped, boxes, multiplicities and",
            "objective. With 'partial' = true, 'time_limit' gives the points certified so far.";
        runTask("real", readRealPoints, sourceEntries(F), g, vars, [args[4 .. nargs]]);
    end proc;

    ComplexPoints := proc(F, g::{list, set}, vars::list(name))
        description
            "ComplexPoints(F, g, vars, options) finds all isolated points as floating-point numbers. Input is as for",
            "RealPoints. The result is a record of finite, completeness, stopped, points, multiplicities and is_real.";
        runTask("complex", readComplexPoints, sourceEntries(F), g, vars, [args[4 .. nargs]]);
    end proc;

    Bounds := proc(F, g::{list, set}, vars::list(name))
        description
            "Bounds(F, g, vars, options) gives a record of root bounds and the likely cost of Solve, without solving.",
            "Input is as for RealPoints.";
        runTask("bounds", readBounds, sourceEntries(F), g, vars, [args[4 .. nargs]]);
    end proc;

    ToRUR := proc(s)
        description
            "ToRUR(s, v) writes a result as Groebner[RationalUnivariateRepresentation] does: f(v) = 0, {x = u/d, ...}.",
            "With 'output' = 'polynomials' it gives f, d, [x = u, ...]. The name v defaults to _Z.";
        local v, asPolynomials, extra, vars, f, d, u, i;
        v := _Z;
        asPolynomials := false;
        for extra in [args[2 .. nargs]] do
            if type(extra, 'name') then
                v := extra;
            elif extra = (':-output' = ':-polynomials') then
                asPolynomials := true;
            else
                error "expected a name or 'output' = 'polynomials', but received %1", extra;
            end if;
        end do;
        vars := s:-variables;
        if member(v, vars) then
            error "%1 is one of the variables; choose another name for the parameter", v;
        end if;
        f, d, u := op(subs(_Z = v, [s:-eliminant, s:-denominator, s:-coordinates]));
        if asPolynomials then
            return f, d, [seq(vars[i] = u[i], i = 1 .. nops(vars))];
        end if;
        f = 0, {seq(vars[i] = u[i] / d, i = 1 .. nops(vars))};
    end proc;
end module:
