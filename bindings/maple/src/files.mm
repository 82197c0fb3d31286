# The command's files, and pictures. A record holds no handle: the library reads its text again when it needs one.

    isSaved := proc(source)
        type(source, {'string', 'record'});
    end proc;

    # The handle of a record, or of the file that a string names.
    opened := proc(source)
        if type(source, 'string') then
            own(abi["load"](source));
        elif type(source, 'record'(':-json')) then
            own(abi["from_json"]("any", source:-json));
        else
            error "expected a whole result of RankDrop, a Family or a Problem";
        end if;
    end proc;

    # The names that are listed, or if there are none, those of the file.
    ownVariables := proc(handle, listed)
        local count, k;
        count := numberField(handle, "variable_count");
        if listed = [] then
            return [seq(convert(textField(handle, "variable", k), 'name'), k = 1 .. count)];
        elif nops(listed) <> count or nops({op(listed)}) <> count then
            error "variables: the file has %1, and %2 are listed", count, listed;
        end if;
        listed;
    end proc;

    # The fields of every record that has a file.
    savedFields := proc(handle, vars)
        ':-kind' = textField(handle, "kind", 1), ':-variables' = vars, ':-json' = textField(handle, "json", 1);
    end proc;

    readProblem := proc(problem, vars)
        Record(savedFields(problem, vars), printField(sprintf("Problem in %a", vars)));
    end proc;

    saveResult := proc(result, path)
        if type(result, 'string') then
            error "the result comes first, and then the path";
        end if;
        checked(abi["save"](opened(result), "json", path));
    end proc;

    loadFile := proc(path, listed)
        local loaded, readers;
        readers := table(["problem" = readProblem, "solution" = readSolution, "real" = readRealPoints,
            "complex" = readComplexPoints, "rational" = readRationalPoints, "optimum" = readOptimum,
            "samples" = readSamples, "orbits" = readOrbits, "real_orbits" = readRealOrbits, "family" = readFamily]);
        loaded := opened(path);
        readers[textField(loaded, "kind", 1)](loaded, ownVariables(loaded, listed));
    end proc;

    readPlot := proc(job, paths)
        local path;
        for path in paths do
            checked(abi["save"](job, "svg", path));
        end do;
        Record(':-svg' = textField(job, "svg", 1), printField("Plot (SVG)"));
    end proc;
