# Takes what the user typed apart, and hands it to the library.

    commaList := proc(texts)
        local k;
        if texts = [] then
            return "";
        end if;
        cat(texts[1], seq(cat(",", texts[k]), k = 2 .. nops(texts)));
    end proc;

    fractionText := proc(c)
        sprintf("%d/%d", numer(c), denom(c));
    end proc;

    listOfRows := proc(F)
        local m, n, i, j;
        if not type(F, 'Matrix') then
            return F;
        end if;
        m, n := LinearAlgebra:-Dimension(F);
        [seq([seq(F[i, j], j = 1 .. n)], i = 1 .. m)];
    end proc;

    # An entry is a list of a part and a row in the ABI, a place for messages, and a polynomial.
    matrixEntries := proc(F)
        local rows, i, j;
        if type(F, {'Matrix', 'list'('list')}) then
            rows := listOfRows(F);
        elif type(F, 'list') then
            rows := [F];
        else
            error "matrix: expected a Matrix, a list of rows or of equations, or the name of a file";
        end if;
        if rows = [] or member([], rows) then
            error "matrix: it has a row with no entries";
        end if;
        [seq(seq(["matrix", i - 1, sprintf("matrix row %d, column %d", i, j), rows[i][j]],
            j = 1 .. nops(rows[i])), i = 1 .. nops(rows))];
    end proc;

    # Maple keeps a > b as b < a.
    constraintEntries := proc(g)
        local equalities, others, sides, part, i;
        others, equalities := selectremove(type, g, {`<`, `<=`, `<>`});
        sides := map(e -> `if`(type(e, 'equation'), lhs(e) - rhs(e), e), equalities);
        part := h -> `if`(type(h, `<`), "positive", `if`(type(h, `<=`), "non_negative", "non_zero"));
        [seq(["equations", 0, sprintf("equation %d", i), sides[i]], i = 1 .. nops(sides)),
            seq([part(others[i]), 0, sprintf("inequality %d", i), rhs(others[i]) - lhs(others[i])],
                i = 1 .. nops(others))];
    end proc;

    # A relation or a set is a system of equations, and so is a flat list that is empty or holds a relation.
    systemEntries := proc(F, g)
        if type(F, 'relation') then
            constraintEntries([F, op(g)]);
        elif type(F, 'set') or (type(F, 'list') and (F = [] or ormap(type, F, 'relation'))) then
            constraintEntries([op(F), op(g)]);
        else
            [op(matrixEntries(F)), op(constraintEntries(g))];
        end if;
    end proc;

    objectiveEntries := proc(f, g)
        [["objective", 0, "objective", f], op(constraintEntries(g))];
    end proc;

    anyEntries := proc(F, g)
        if type(F, {'Matrix', 'list', 'set', 'relation'}) then
            systemEntries(F, g);
        else
            objectiveEntries(F, g);
        end if;
    end proc;

    addTerms := proc(problem, part, row, given, vars)
        local f, numbers, monomials, powers, cells, m, x, k;
        f := expand(given);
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
            commaList(map(fractionText, numbers)), 10, cells, nops(powers)));
    end proc;

    addEntry := proc(problem, item, vars)
        local part, row, place, f, stray, reciprocal;
        part, row, place, f := op(item);
        if hastype(f, 'float') then
            error "%1: floating-point coefficients are not exact; use convert(..., rational, exact)", place;
        end if;
        stray := remove(type, indets(f, 'name'), 'constant') minus {op(vars)};
        if stray <> {} then
            error "%1: %2 is not among the variables; add it, or substitute a number", place, stray[1];
        end if;
        if not type(f, 'ratpoly'('rational', vars)) then
            error "%1: expected a polynomial or a quotient over Q; give any other value a new variable and an equation",
                place;
        end if;
        if type(f, 'polynom'('rational', vars)) then
            return addTerms(problem, part, row, f, vars);
        end if;
        addTerms(problem, part, row, numer(f), vars);
        addTerms(problem, "denominator", 0, denom(f), vars);
        # Clearing may lose a divisor, as it loses x in 1/(1 + 1/x).
        for reciprocal in indets(f, 'anything'^'negint') do
            addTerms(problem, "non_zero", 0, numer(op(1, reciprocal)), vars);
        end do;
    end proc;

    # Files and pictures have the user's names, unless one of those is no name to the library.
    libraryNames := proc(symbols)
        local texts, k;
        texts := map(convert, symbols, 'string');
        if nops({op(texts)}) = nops(texts) and
            andmap(text -> StringTools:-RegMatch("^[A-Za-z][A-Za-z0-9_]*([[][0-9]+(,[0-9]+)*[]])?$", text), texts) then
            return texts;
        end if;
        [seq(sprintf("x%d", k), k = 1 .. nops(symbols))];
    end proc;

    # Each parameter is a name, or an equation that fixes its value. The library knows them by the texts.
    fixValues := proc(problem, given, texts)
        local k;
        for k to nops(given) do
            if type(given[k], 'equation') then
                checked(abi["set"](problem, "value", cat(texts[k], "=", fractionText(rhs(given[k])))));
            end if;
        end do;
        NULL;
    end proc;

    newProblem := proc(items, vars, given)
        local problem, symbols, texts, parameterTexts, item;
        symbols := [op(vars), op(map(p -> `if`(type(p, 'equation'), lhs(p), p), given))];
        if nops({op(symbols)}) <> nops(symbols) then
            error "parameters: list each only once, and none of the variables";
        end if;
        texts := libraryNames(symbols);
        parameterTexts := [op(nops(vars) + 1 .. nops(texts), texts)];
        problem := own(abi["problem_new"](commaList(texts[1 .. nops(vars)])));
        checked(abi["set"](problem, "parameters", commaList(parameterTexts)));
        for item in items do
            addEntry(problem, item, symbols);
        end do;
        fixValues(problem, given, parameterTexts);
        problem;
    end proc;
