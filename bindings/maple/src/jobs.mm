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
            elif member(key, {"characteristic", "weights", "rank"}) then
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

    # Returns the finished job.
    launch := proc(task, problem, keywords)
        local settings, isQuiet, job;
        settings := own(abi["options_new"]());
        checked(abi["set"](settings, "expiry", "0.75"));
        isQuiet := applyOptions(problem, settings, keywords);
        job := own(abi["start"](task, problem, 0, settings));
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
    splitArguments := proc(given)
        local count, g, vars, added, keywords, relations;
        count := `if`(nops(given) >= 3 and type(given[3], 'list'), 3, 2);
        if nops(given) < count or not type(given[count], 'list'('name')) then
            error "variables: expected a list of names after the problem";
        end if;
        vars := given[count];
        if vars = [] or nops({op(vars)}) <> nops(vars) then
            error "variables: list at least one, and each only once";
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
        local source, g, vars, keywords, declared;
        source, g, vars, keywords := splitArguments(given);
        declared, keywords := takeOption(':-parameters', keywords);
        if not type(declared, 'list'('list'({'name', 'name' = 'rational'}))) then
            error "parameters: expected a list of names, or of equations with exact values such as r = 1/2";
        end if;
        reader(launch(task, newProblem(entriesOf, source, g, vars, map(op, declared)), keywords), vars);
    end proc;

    # The same, or for a family one result for each row. It frees all handles.
    runTask := proc(task, reader, entriesOf, given)
        local outcome;
        link();
        release();
        try
            if nops(given) >= 2 and type(given[1], 'record'(':-json')) then
                outcome := runRows(task, reader, given[1], given[2], [op(3 .. nops(given), given)]);
            else
                outcome := runProblem(task, reader, entriesOf, given);
            end if;
        finally
            release();
        end try;
        eval(outcome, 1);
    end proc;
