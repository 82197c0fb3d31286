# The public functions: each reads a problem, runs a task by name and reads its result.

"""
    RankDrop.solve(F, g = []; variables, characteristic, weights, quiet, options...) -> Solution

Find the isolated points where the equations `g` vanish and the matrix `F` does not have full rank.
A p × q matrix with p ≤ q and s equations need q - p + s + 1 variables.

`F` is a matrix or a vector of rows; a flat vector is one row, that is, a square system. Polynomials are strings,
quoted expressions, exact numbers, [`Terms`](@ref), or those of AbstractAlgebra, Nemo, Oscar or MultivariatePolynomials.

# Keywords
- `variables`: the unknowns in order. It may be left out for polynomials of one AbstractAlgebra ring.
- `characteristic`: 0 or a prime below 2^63. The default is the ring's, or else 0.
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
function solve(F, g = (); variables = nothing, characteristic = nothing, options...)
    return solve_problem(read_problem(matrix_entries(F), g, variables, characteristic); options...)
end

"""
    critical_points(objective, g = []; variables, options...) -> Solution

Find the isolated critical points of `objective` on the zero set of the equations `g`. Singular points of that set are
solutions too. Polynomials and keywords are as for [`RankDrop.solve`](@ref).

# Examples
```jldoctest
julia> critical_points(:(3x + 4y), [:(x^2 + y^2 == 1)]; variables = [:x, :y]).eliminant == [-16, 0, 25]
true
```
"""
function critical_points(objective, g = (); variables = nothing, characteristic = nothing, options...)
    return solve_problem(read_problem(objective_entries(objective), g, variables, characteristic); options...)
end

solve_problem(problem; options...) = run_task(job -> read_solution(job, problem), "solve", problem; options...)

"""
    real_points(s::Solution; precision = 64, options...) -> Points
    real_points(F, g = []; variables, precision = 64, options...) -> Points

Find the real isolated points of a problem over Q, in disjoint boxes whose sides are at most 2^-precision wide. A single
polynomial in place of `F` is an objective: then the points are its critical points, by increasing value. No
parametrization is needed, so the second form is far quicker than [`RankDrop.solve`](@ref).

The first point need not be a minimum: that may lie on a curve of critical points if `finite` is not `true`, and need
not exist if the set is not compact.

With `partial = true`, `time_limit` or Ctrl-C gives the points certified so far, and `stopped` says which.

# Examples
```jldoctest
julia> points = real_points("3x + 4y", ["x^2 + y^2 = 1"]; variables = ["x", "y"]);

julia> Tuple(round(Int, point.objective[1]) for point in points)
(-5, 5)
```
"""
real_points(arguments...; options...) = run_on(read_real_points, "real", arguments...; options...)

"""
    complex_points(s::Solution; options...) -> Points
    complex_points(F, g = []; variables, options...) -> Points

Find all isolated points of a problem over Q, rounded to `ComplexF64`. Arguments are as for [`real_points`](@ref).
"""
complex_points(arguments...; options...) = run_on(read_complex_points, "complex", arguments...; options...)

"""
    RankDrop.bounds(F, g = []; variables, options...) -> NamedTuple

Compute root bounds without solving. Arguments are as for [`real_points`](@ref). The result has each start's number of
paths (`column`, `weighted`, `dense`, `entry`), the paper's `rho`, `c`, `e` and `kappa` with their `weights`, and the
likely `seconds` and `megabytes` of a solve. A value past a limit is `nothing`.
"""
bounds(arguments...; options...) = run_on(read_bounds, "bounds", arguments...; options...)

function run_on(read, task, F, g = (); variables = nothing, characteristic = nothing, options...)
    is_matrix = which(matrix_rows, Tuple{typeof(F)}) != which(matrix_rows, Tuple{Nothing})
    problem = read_problem(is_matrix ? matrix_entries(F) : objective_entries(F), g, variables, characteristic)
    return run_task(read, task, problem; options...)
end

# A result that may be incomplete is replayed, so that these are its points.
function run_on(read, task, s::Solution; options...)
    replay = s.completeness == :unknown ? (method = s.method, start = s.start, seed = s.seed) : NamedTuple()
    return run_task(read, task, s._problem; replay..., options...)
end
