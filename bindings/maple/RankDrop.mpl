# The RankDrop package: exact solutions of determinantal polynomial systems, through the library's C ABI.
#
# Maple takes an interrupt only between statements, and may then skip `finally`. So a job runs on the library's
# threads and is polled, it expires once the polls stop, and the next call frees the handles that were left.

RankDrop := module()
    description "Exact solutions of determinantal polynomial systems.";
    option package;
    export Solve, CriticalPoints, RealPoints, ComplexPoints, RationalPoints, Minimize, Maximize, Sample,
        Orbits, RealOrbits, Family, Bounds, ToRUR;
    local builtLibrary, abi, handles,
        link, failureText, checked, own, releaseLast, release, textField, numbersField, numberField, polynomialField,
        truthField, rangesField,
        commaList, fractionText, listOfRows, matrixEntries, constraintEntries, systemEntries, objectiveEntries,
        anyEntries, addTerms, addEntry, newProblem,
        optionText, applyOptions, waitFor, launch, takeOption, splitArguments, runProblem, runTask,
        summary, printField, labelled, readSolution, extentFields, readRealPoints, trueDigits,
        complexPoint, readComplexPoints, readRationalPoints, readBounds,
        feasibleFields, readOptimum, readSamples, readOrbitType, readOrbits, readRealOrbits,
        readFamily, valueText, newRows, readRow, runRows;

    # Read when the package is built, and saved with it.
    builtLibrary := [getenv("RANKDROP_LIBRARY")];
    abi := 0;
    handles := [];

$include "src/library.mm"
$include "src/input.mm"
$include "src/jobs.mm"
$include "src/results.mm"
$include "src/real_sets.mm"
$include "src/orbits.mm"
$include "src/family.mm"

    Solve := proc()
        description
            "Solve(F, g, vars, options) finds the isolated points where the equations g hold and the matrix F",
            "does not have full rank. F is a Matrix, a list of rows, a list or set of equations, or the name of a file.",
            "g may be left out, and may hold inequalities. The result s is a record: each root _Z of",
            "s:-eliminant gives one point, whose coordinate i is s:-coordinates[i] / s:-denominator.",
            "s:-finite is false if there are also curves of solutions, and FAIL if that is not known.",
            "Options include 'rank', 'characteristic', 'form', 'linear_form', 'threads', 'time_limit', 'quiet'.";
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
            "an objective. The result is a record of finite, completeness, stopped, boxes, multiplicities and",
            "objective. With 'partial' = true, 'time_limit' gives the points certified so far.";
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
            "and inequalities g. The result is a record of status, value, boxes, active, all, reason and stopped.",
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
            "The result is a record of boxes, active and stopped.";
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
            "for Orbits. The result is a record of finite, boxes, objective, parts and sizes.";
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
