# Runs one of the library's tasks, with its options.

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
            elif problem <> 0 and member(key, {"characteristic", "weights", "rank"}) then
                checked(abi["set"](problem, key, optionText(rhs(keyword))));
            else
                checked(abi["set"](settings, key, optionText(rhs(keyword))));
            end if;
        end do;
        isQuiet;
    end proc;

    # Reports after 2 seconds, and then at intervals that grow to a minute.
    waitFor := proc(job, isQuiet)
        local polls, due, best;
        polls := 0;
        due := 40;
        while checked(abi["wait"](job, 0.05)) = 0 do
            polls := polls + 1;
            if polls = due and not isQuiet then
                best := textField(job, "best", 1);
                printf("rankdrop: %s, %d%%%s\n", textField(job, "stage", 1),
                    round(100 * numberField(job, "progress")), `if`(best = "", "", cat(", best so far ", best)));
                due := due + min(due, 1200);
            end if;
        end do;
        NULL;
    end proc;

    # Returns the finished job. A handle that the task does not take is 0.
    launch := proc(task, problem, result, keywords)
        local settings, isQuiet, job;
        settings := own(abi["options_new"]());
        checked(abi["set"](settings, "expiry", "0.75"));
        isQuiet := applyOptions(problem, settings, keywords);
        job := own(abi["start"](task, problem, result, settings));
        waitFor(job, isQuiet);
        job;
    end proc;

    # Returns the values that one of the package's own options was given, and the other options.
    takeOption := proc(key, keywords)
        local taken, others;
        taken, others := selectremove(e -> type(e, 'equation') and lhs(e) = key, keywords);
        map(rhs, taken), others;
    end proc;

    # Returns the source, the constraints with those of the option 'inequalities', the variables and the other options.
    # A file or a record has variables of its own, so none need be listed.
    splitArguments := proc(given)
        local count, g, vars, added, keywords, relations;
        count := `if`(nops(given) >= 3 and type(given[3], 'list'), 3, 2);
        if given <> [] and isSaved(given[1]) and not (nops(given) >= 2 and type(given[count], 'list')) then
            count, vars := 1, [];
        elif nops(given) < count or not type(given[count], 'list'('name')) then
            error "variables: expected a list of names after the problem";
        elif given[count] = [] or nops({op(given[count])}) <> nops(given[count]) then
            error "variables: list at least one, and each only once";
        else
            vars := given[count];
        end if;
        g := `if`(count = 3, given[2], []);
        if not type(g, {'list', 'set'}) then
            error "expected a list or set of equations and inequalities, but received %1", g;
        end if;
        added, keywords := takeOption(':-inequalities', [op(count + 1 .. nops(given), given)]);
        for relations in added do
            if not type(relations, {'list'('relation'), 'set'('relation')}) then
                error "inequalities: expected a list such as [0 <= x, x <> 1], but received %1", relations;
            end if;
            g := [op(g), op(relations)];
        end do;
        given[1], [op(g)], vars, keywords;
    end proc;

    # Returns reader(job, vars) for the finished job. entriesOf(source, g) takes the problem apart.
    runProblem := proc(task, reader, entriesOf, given)
        local source, g, vars, keywords, declared, shown, problem, result;
        source, g, vars, keywords := splitArguments(given);
        declared, keywords := takeOption(':-parameters', keywords);
        if not type(declared, 'list'('list'({'name', 'name' = 'rational'}))) then
            error "parameters: expected a list of names, or of equations with exact values such as r = 1/2";
        end if;
        declared := map(op, declared);
        shown, keywords := takeOption(`if`(task = "plot", ':-points', ':-solution'), keywords);
        result := `if`(shown = [], 0, opened(shown[-1]));
        if not isSaved(source) then
            problem := newProblem(entriesOf(source, g), vars, declared);
        elif g <> [] or not type(declared, 'list'('equation')) then
            error "a file or a record has its own equations, inequalities and parameters";
        else
            problem := opened(source);
            vars := ownVariables(problem, `if`(vars = [] and type(source, 'record'), source:-variables, vars));
            if textField(problem, "kind", 1) = "problem" then
                fixValues(problem, declared, map(p -> convert(lhs(p), 'string'), declared));
            elif textField(problem, "kind", 1) = "solution" and member(task, {"real", "complex", "rational"}) and
                declared = [] and result = 0 then
                problem, result := 0, problem;
            else
                error "expected a problem, or for RealPoints, ComplexPoints and RationalPoints a result of Solve";
            end if;
        end if;
        if task = "problem" then
            applyOptions(problem, problem, keywords);
            return reader(problem, vars);
        end if;
        reader(launch(task, problem, result, keywords), vars);
    end proc;

    # The same, or for a family one result for each row.
    runTask := proc(task, reader, entriesOf, given)
        if nops(given) >= 2 and type(given[1], 'record'(':-parameter_count')) then
            guarded(runRows, task, reader, given[1], given[2], [op(3 .. nops(given), given)]);
        else
            guarded(runProblem, task, reader, entriesOf, given);
        end if;
    end proc;
