# The RankDrop package: exact solutions of determinantal polynomial systems, through the library's C ABI.
#
# Maple takes an interrupt only between statements, and may then skip `finally`. So a job runs on the library's
# threads and is polled, it expires once the polls stop, and the next call frees the handles that were left.

RankDrop := module()
    description "Exact solutions of determinantal polynomial systems.";
    option package;
    export Solve, CriticalPoints, RealPoints, ComplexPoints, RationalPoints, Minimize, Maximize, Sample,
        Orbits, RealOrbits, Family, Bounds, Problem, Save, Load, Plot, ToRUR;
    local builtLibrary, abi, handles,
        link, failureText, checked, own, releaseLast, release, guarded, textField, numbersField, numberField,
        polynomialField, truthField, groups, rangesField,
        commaList, fractionText, listOfRows, matrixEntries, constraintEntries, systemEntries, objectiveEntries,
        anyEntries, addTerms, addEntry, libraryNames, fixValues, newProblem,
        optionText, applyOptions, waitFor, launch, takeOption, splitArguments, runProblem, runTask,
        summary, printField, labelled, readSolution, readBounds,
        trueDigits, realNumbers, complexNumbers, listingFields, boxFields, kernelFields, extentFields,
        readRealPoints, readComplexPoints, readRationalPoints,
        feasibleFields, readOptimum, readSamples, readOrbitType, readOrbits, readRealOrbits,
        readFamily, valueText, newRows, readRow, runRows,
        isSaved, opened, ownVariables, savedFields, readProblem, saveResult, loadFile, readPlot;

    # Read when the package is built, and saved with it.
    builtLibrary := [getenv("RANKDROP_LIBRARY")];
    abi := 0;
    handles := [];

$include "src/library.mm"
$include "src/input.mm"
$include "src/jobs.mm"
$include "src/results.mm"
$include "src/points.mm"
$include "src/real_sets.mm"
$include "src/orbits.mm"
$include "src/family.mm"
$include "src/files.mm"

    Solve := proc()
        description
            "Solve(F, g, vars, options) finds the isolated points where the equations g hold and the matrix F",
            "does not have full rank. F is a Matrix, a list of rows, a list or set of equations, a Problem, or the",
            "name of a file. g may be left out, and may hold inequalities. The result s is a record: each root",
            "_Z of s:-eliminant gives one point, whose coordinate i is s:-coordinates[i] / s:-denominator.",
            "s:-finite is false if there are also curves of solutions, and FAIL if that is not known.",
            "Options include 'rank', 'characteristic', 'form', 'linear_form', 'threads', 'time_limit', 'checkpoint'.";
        runTask("solve", readSolution, systemEntries, [args]);
    end proc;

    CriticalPoints := proc()
        description
            "CriticalPoints(objective, g, vars, options) finds the isolated critical points of the objective on",
            "the zero set of g, and its singular points. Options and result are as for Solve.";
        runTask("solve", readSolution, objectiveEntries, [args]);
    end proc;

    RealPoints := proc()
        description
            "RealPoints(F, g, vars, options) finds the real isolated points in disjoint boxes, each side at most",
            "2^(-precision) wide for the option 'precision' (64 by default). A single polynomial in place of F is",
            "an objective, and a result of Solve is not solved again. The result is a record of coordinates, boxes,",
            "multiplicities, objective, finite, completeness and stopped. 'kernel' = true adds kernel and multipliers.",
            "With 'partial' = true, 'time_limit' gives the points certified so far.";
        runTask("real", readRealPoints, anyEntries, [args]);
    end proc;

    ComplexPoints := proc()
        description
            "ComplexPoints(F, g, vars, options) finds all isolated points as floating-point numbers. Input is as for",
            "RealPoints. The result is a record of finite, completeness, stopped, points, multiplicities and is_real.";
        runTask("complex", readComplexPoints, anyEntries, [args]);
    end proc;

    RationalPoints := proc()
        description
            "RationalPoints(F, g, vars, options) finds the isolated points with coordinates in Q or the prime field.",
            "Input is as for RealPoints. The result is a record of finite, completeness, points and multiplicities.";
        runTask("rational", readRationalPoints, anyEntries, [args]);
    end proc;

    Minimize := proc()
        description
            "Minimize(f, g, vars, options) finds the global minimum of f over the real points that satisfy the equations",
            "and inequalities g. The result is a record of status, value, coordinates, boxes, active, all and reason.",
            "With 'exact' = true, the optimum is also the only root of its polynomial in value.";
        runTask("minimize", readOptimum, objectiveEntries, [args]);
    end proc;

    Maximize := proc()
        description "Maximize(f, g, vars, options) finds the global maximum, as Minimize does the minimum.";
        runTask("maximize", readOptimum, objectiveEntries, [args]);
    end proc;

    Sample := proc()
        description
            "Sample(g, vars, options) finds a point on each connected component of the real set where the equations and",
            "inequalities g hold. Sample(F, g, vars, options) also asks that the matrix F drop rank.",
            "The result is a record of coordinates, boxes, active and stopped.";
        runTask("sample", readSamples, systemEntries, [args]);
    end proc;

    Orbits := proc()
        description
            "Orbits(F, g, vars, options) finds the isolated points of a symmetric problem, with each orbit once.",
            "Input is as for RealPoints. The result is a record of orbits, points, finite and types. Each type is a",
            "record of parts, orbits, size, finite and a solution, which is as for Solve.";
        runTask("orbits", readOrbits, anyEntries, [args]);
    end proc;

    RealOrbits := proc()
        description
            "RealOrbits(F, g, vars, options) finds the point with increasing coordinates of each real orbit. Input is as",
            "for Orbits. The result is a record of finite, coordinates, boxes, objective, parts and sizes.";
        runTask("real_orbits", readRealOrbits, anyEntries, [args]);
    end proc;

    Family := proc()
        description
            "Family(F, g, vars, 'parameters' = [u, v], options) prepares a problem for many values of its parameters.",
            "Input is as for RealPoints. RealPoints(family, values, options) then takes one row and gives one result, or",
            "takes a Matrix or a list of rows and gives a list. So do Solve, ComplexPoints, RationalPoints, Minimize and",
            "Maximize. Floats in a row stand for their exact values.";
        runTask("family", readFamily, anyEntries, [args]);
    end proc;

    Bounds := proc()
        description
            "Bounds(F, g, vars, options) gives a record of root bounds and the likely cost of Solve, without solving.",
            "Input is as for RealPoints.";
        runTask("bounds", readBounds, anyEntries, [args]);
    end proc;

    Problem := proc()
        description
            "Problem(F, g, vars, options) gives a problem to Save, or to pass to any command in place of F, g and vars.",
            "Input is as for RealPoints. The options are 'characteristic', 'rank', 'weights' and 'parameters'.";
        runTask("problem", readProblem, anyEntries, [args]);
    end proc;

    Save := proc(result, path::string)
        description
            "Save(result, path) writes a result, a Family or a Problem to the file that the rankdrop command and every",
            "host read. It is written whole or not at all.";
        guarded(saveResult, result, path);
        NULL;
    end proc;

    Load := proc(path::string)
        description
            "Load(path) reads the problem, result or family in a file that the command or any host has saved.",
            "In Load(path, vars), the names vars stand for the file's variables in their order.";
        if nargs > 2 or (nargs = 2 and not type(args[2], 'list'('name'))) then
            error "variables: expected one list of names after the path";
        end if;
        guarded(loadFile, path, `if`(nargs = 2, args[nargs], []));
    end proc;

    Plot := proc()
        description
            "Plot(F, g, vars, 'points' = result, 'file' = path, options) draws a problem in two variables as SVG: its",
            "curves, its feasible region, and the points of a result. 'window' = [x0, x1, y0, y1] has the ends of the",
            "axes. Input is as for RealPoints. The result is a record whose field svg is the text.";
        local paths, others;
        paths, others := takeOption(':-file', [args]);
        if not type(paths, 'list'('string')) then
            error "file: expected a path as a string";
        end if;
        runTask("plot", (job, vars) -> readPlot(job, paths), anyEntries, others);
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
