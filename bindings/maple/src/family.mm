# Families and their rows. A family's record holds its saved text and no handle, so each call loads it.

    readFamily := proc(job, vars)
        local count;
        count := numberField(job, "paths");
        Record(
            savedFields(job, vars),
            ':-parameter_count' = numberField(job, "parameter_count"),
            ':-paths' = count,
            printField(sprintf("Family in %a (parameters: %d, %s)", vars, numberField(job, "parameter_count"),
                `if`(count = FAIL, "rows are solved afresh", sprintf("paths per row: %a", count)))));
    end proc;

    # What is no finite number is left for the library to refuse, so that it fails its own row only.
    valueText := proc(given)
        local exactly;
        exactly := `if`(type(given, 'float'), convert(given, 'rational', 'exact'), given);
        if type(exactly, 'rational') then
            fractionText(exactly);
        else
            StringTools:-SubstituteAll(sprintf("%a", given), ",", ";");
        end if;
    end proc;

    newRows := proc(family, rows)
        local areDoubles, doubles, cells, loaded, handle, row, k;
        areDoubles := andmap(r -> nops(r) = family:-parameter_count and type(r, 'list'('hfloat')), rows);
        doubles := `if`(areDoubles, map(op, rows), []);
        # The spare cell keeps the Array from being empty.
        cells := Array(1 .. nops(doubles) + 1, 'datatype' = float[8], 'order' = 'C_order');
        for k to nops(doubles) do
            cells[k] := doubles[k];
        end do;
        loaded := opened(family);
        handle := own(abi["rows_new"](loaded, cells, nops(doubles)));
        for row in `if`(doubles = [], rows, []) do
            checked(abi["add_text"](handle, "row", 0, commaList(map(valueText, row))));
        end do;
        handle;
    end proc;

    readRow := proc(reader, batch, i, vars, keepsErrors)
        local code, outcome;
        code := abi["get_result"](batch, "row", i - 1);
        if code < 0 and keepsErrors then
            return sprintf("row %d: %s", i, failureText(code));
        elif code < 0 then
            error "rankdrop: row %1: %2", i, failureText(code);
        end if;
        outcome := reader(own(code), vars);
        releaseLast();
        eval(outcome, 1);
    end proc;

    runRows := proc(task, reader, family, given, keywords)
        local isArray, rows, flags, others, batch, outcomes, i;
        isArray := type(given, {'Matrix', 'list'('list')});
        if not (isArray or type(given, {'list', 'Vector'})) then
            error "values: expected a list of numbers, a list of such rows, or a Matrix";
        end if;
        rows := `if`(isArray, listOfRows(given), [convert(given, 'list')]);
        flags, others := takeOption(':-return_exceptions', keywords);
        batch := launch(task, newRows(family, rows), 0, others);
        outcomes := [seq(readRow(reader, batch, i, family:-variables, evalb(flags = [true])), i = 1 .. nops(rows))];
        `if`(isArray, outcomes, outcomes[1]);
    end proc;
