# The public functions: each reads a problem, runs a task by name and reads its result.

"""
    RankDrop.solve(F, g = []; variables, rank, inequalities, options...) -> Solution

Find the isolated points where the equations `g` vanish and the matrix `F` does not have full rank.

`F` is a matrix or a vector of rows. A flat vector is an ordinary system, and a [`ProblemFile`](@ref) or an `IO` holds a
whole problem. Polynomials are strings, quoted expressions, exact numbers, [`Terms`](@ref), or those of AbstractAlgebra, Nemo, Oscar or
MultivariatePolynomials. Each may be a quotient.

# Keywords
- `variables`: the unknowns in order. The default is the ring's generators, or else the names, with x2 before x10.
- `rank`: the most that `F` may have. The default is one less than full.
- `inequalities`: strings, quoted expressions, or values of [`non_zero`](@ref) and its like. Here only `!=` is allowed.
- `characteristic`: 0 or a prime below 2^63. The default is the ring's, or else 0.
- `parameters`: a named tuple or a `Dict` of further names with their exact values. A [`Family`](@ref) takes many.
- `weights`: one positive integer per variable. They never change the answer.
- `quiet`: if `true`, show no progress.
- The options of the `rankdrop` command, such as `form`, `linear_form`, `method`, `start`, `threads`, `seed`,
  `time_limit` (seconds) and `memory_limit` (megabytes).

Bad input throws `ArgumentError`, and a limit [`Failure`](@ref). Ctrl-C stops the work.

# Examples
```jldoctest
julia> s = RankDrop.solve(["x" "y"; "y" "4*x"], ["x^2 + y^2 - 5"]; variables = ["x", "y"], linear_form = [1, 1])
4 isolated points over Q in x, y (completeness: bound, finite: true)

julia> s.eliminant == [9, 0, -10, 0, 1]
true
```
"""
solve(F = nothing, g = (); options...) = run_on(read_solution, "solve", system_entries, F, g; options...)

"""
    critical_points(objective, g = []; variables, options...) -> Solution

Find the isolated critical points of `objective` on the zero set of the equations `g`. Singular points of that set are
solutions too. Polynomials and keywords are as for [`RankDrop.solve`](@ref). If the equations are redundant, `rank` is
the set's codimension.

# Examples
```jldoctest
julia> critical_points(:(3x + 4y), [:(x^2 + y^2 == 1)]; variables = [:x, :y]).eliminant == [-16, 0, 25]
true
```
"""
critical_points(f, g = (); options...) = run_on(read_solution, "solve", objective_entries, f, g; options...)

"""
    real_points(s::Solution; precision = 64, options...) -> Points
    real_points(F, g = []; variables, precision = 64, options...) -> Points

Find the real isolated points of a problem over Q, in disjoint boxes whose sides are at most 2^-precision wide. A single
polynomial in place of `F` is an objective: then the points are its critical points, by increasing value. No
parametrization is needed, so the second form is far quicker than [`RankDrop.solve`](@ref).

The first point need not be a minimum: that may lie on a curve of critical points if `finite` is not `true`, and need
not exist if the set is not compact. [`RankDrop.minimize`](@ref) finds it in every case.

Only points that satisfy the `inequalities` are listed. With `kernel = true`, each point also has its `kernel`, and a
critical point its `multipliers`. A solution from a file is not solved again, and neither is a problem that has the keyword
`solution`, which is checked by substitution.
With `partial = true`, `time_limit` or Ctrl-C gives the points certified so far, and `stopped` says which.

# Examples
```jldoctest
julia> real_points("3x + 4y", ["x^2 + y^2 = 1"])
2 real points in x, y (completeness: bound, finite: true)
  RealPoint((-0.6, -0.8), multiplicity = 1, objective = -5)
  RealPoint((0.6, 0.8), multiplicity = 1, objective = 5)
```
"""
real_points(arguments...; options...) = run_on(read_real_points, "real", any_entries, arguments...; options...)

"""
    complex_points(s::Solution; options...) -> Points
    complex_points(F, g = []; variables, options...) -> Points

Find all isolated points of a problem over Q, in boxes. Arguments are as for [`real_points`](@ref).
"""
complex_points(arguments...; options...) = run_on(read_complex_points, "complex", any_entries, arguments...; options...)

"""
    rational_points(s::Solution; options...) -> Points
    rational_points(F, g = []; variables, options...) -> Points

Find the isolated points with coordinates in Q or the prime field, which may be of any size. Arguments are as for
[`real_points`](@ref).

# Examples
```jldoctest
julia> only(rational_points([:((x^2 - 2) * (3x - 1)), :(x * y == 1)]; variables = [:x, :y]))
RationalPoint((1//3, 3), multiplicity = 1)
```
"""
rational_points(arguments...; options...) =
    run_on(read_rational_points, "rational", any_entries, arguments...; options...)

"""
    RankDrop.minimize(f, g = [], inequalities = []; variables, exact = false, options...) -> Optimum

Find the global minimum of a polynomial or a quotient `f`, over the real points that satisfy the equations `g` and the
inequalities. That set may be singular, unbounded or not closed. The result's `status` tells whether there is a minimum.

With `exact = true` the optimum is also given as a root of a polynomial. With `partial = true`, `time_limit` or Ctrl-C
gives an undecided result with the best point so far. Other keywords are as for [`real_points`](@ref).

# Examples
```jldoctest
julia> found = RankDrop.minimize(:(x + 2 / x), [], [:(x > 0)]; variables = [:x], exact = true);

julia> found.status, Tuple(found.polynomial)
(:minimum, (-8, 0, 1))
```
"""
minimize(arguments...; options...) = optimize("minimize", arguments...; options...)

"""
    RankDrop.maximize(f, g = [], inequalities = []; variables, options...) -> Optimum

Find the global maximum, as [`RankDrop.minimize`](@ref) does the minimum.
"""
maximize(arguments...; options...) = optimize("maximize", arguments...; options...)

function optimize(task, f, g = (), h = (); inequalities = (), options...)
    inequalities = [listed(h); listed(inequalities)]
    return run_on(read_optimum, task, objective_entries, f, g; inequalities, options...)
end

"""
    RankDrop.sample(g = [], inequalities = []; matrix, variables, options...) -> Samples

Find at least one point on each connected component of a real set, and so none only if it is empty. The set is where the
equations `g` and the inequalities hold, and where `matrix`, if there is one, has at most `rank`. Keywords are as for
[`RankDrop.minimize`](@ref).

# Examples
```jldoctest
julia> RankDrop.sample([:(x^2 + y^2 == 1)], [:(x + y >= 2)]; variables = [:x, :y])
The set is empty: no real point satisfies the constraints.
```
"""
function sample(g = (), h = (); matrix = nothing, inequalities = (), options...)
    source = g isa Union{IO,ProblemFile} && matrix === nothing ? (g,) : (matrix, g)
    inequalities = [listed(h); listed(inequalities)]
    return run_on(read_samples, "sample", system_entries, source...; inequalities, options...)
end

"""
    RankDrop.orbits(F, g = []; variables, options...) -> Orbits

Find the isolated points of a problem that is symmetric in its variables, with each orbit once. Arguments are as for
[`real_points`](@ref), over Q or a prime above the number of variables. If the problem is not symmetric, the error names a
polynomial and a swap that changes it.

# Examples
```jldoctest
julia> found = RankDrop.orbits(:(x * y * z), [:(x^2 + y^2 + z^2 == 3)]; variables = [:x, :y, :z]);

julia> found.points, found.types[2]
(14, OrbitType([2, 1], orbits = 4, size = 3, finite = true))
```
"""
orbits(arguments...; options...) = run_on(read_orbits, "orbits", any_entries, arguments...; options...)

"""
    real_orbits(F, g = []; variables, options...) -> RealOrbits

Find the point with increasing coordinates of each real orbit that satisfies the `inequalities`, by increasing objective
if there is one. Arguments are as for [`RankDrop.orbits`](@ref), over Q.
"""
real_orbits(arguments...; options...) = run_on(read_real_orbits, "real_orbits", any_entries, arguments...; options...)

"""
    RankDrop.bounds(F, g = []; variables, options...) -> NamedTuple

Compute root bounds without solving. Arguments are as for [`real_points`](@ref). The result has each start's number of
paths (`column`, `weighted`, `dense`, `entry`), the paper's `rho`, `c`, `e` and `kappa` with their `weights`, and the
likely `seconds` and `megabytes` of a solve. A value past a limit is `nothing`.
"""
bounds(arguments...; options...) = run_on(read_bounds, "bounds", any_entries, arguments...; options...)

"""
    RankDrop.problem(F, g = []; variables, rank, inequalities, parameters, ...) -> ProblemFile

State a problem, to [`save`](@ref) it for the command or to pass it to several tasks. Arguments are as for
[`real_points`](@ref).
"""
function problem(source = nothing, g = (); equations = (), weights = nothing, keywords...)
    stated, options = read_source(any_entries, source, [listed(g); listed(equations)]; keywords...)
    for name in intersect(keys(options), keys(keywords))
        refuse("`$name` is no part of a problem; pass it to the task")
    end
    return with_draft(draft -> read_problem_file(draft, stated), stated, weights)
end

"""
    RankDrop.plot(F, g = []; points, window, file, options...) -> Plot

Draw a problem in two variables over Q: its curves, its feasible region, and the `points` of one of its results. `window`
is `(x_low, x_high, y_low, y_high)`, and `file` is where to write the SVG. Other arguments are as for
[`real_points`](@ref).
"""
function plot(source = nothing, g = (); equations = (), points = nothing, file = nothing, keywords...)
    stated, options = read_source(any_entries, source, [listed(g); listed(equations)]; keywords...)
    run_task("plot", points === nothing ? stated : with_result_text(stated, json_text(points)); options...) do job
        file === nothing || check(rankdrop_save(job, "svg", file))
        return Plot(text_field(job, "svg"))
    end
end

any_entries(F, g) = is_system(F) ? system_entries(F, g) : objective_entries(F, g)

function run_on(read, task, entries_of, source = nothing, g = (); equations = (), solution = nothing, keywords...)
    problem, options = read_source(entries_of, source, [listed(g); listed(equations)]; keywords...)
    if solution !== nothing
        task in OF_A_SOLUTION || refuse("solution: it gives only real, complex and rational points")
        solution isa Solution && !(source isa Solution) || refuse("solution: expected a result of solve, beside its problem")
        problem = with_result_text(problem, json_text(solution))
    end
    return run_task(job -> read(job, problem), task, problem; options...)
end
