# Optima and sample points, and how they are read from a finished job.

"""
    RankDrop.FeasiblePoint

A point that satisfies all equations and inequalities exactly. Its `box` has the low and high end for each variable.
`active` lists the inequalities that hold with equality, with each link of a chain as one and without those that are `!=`.
"""
struct FeasiblePoint <: Plain
    box::Vector{Interval}
    active::Vector{Int}
end

function Base.show(io::IO, point::FeasiblePoint)
    print(io, "FeasiblePoint((", join(map(real_text, point.box), ", "), ")")
    print(io, isempty(point.active) ? "" : ", active = $(point.active)", ")")
end

"""
    RankDrop.Optimum

The global optimum of an objective on a real set.

# Fields
- `status`: `:minimum` or `:maximum`; `:infimum` or `:supremum` if it is not attained; `:unbounded`, `:infeasible` or
  `:undecided`.
- `value`: exact ends `(low, high)` that enclose it, or `nothing` if it is unbounded or infeasible. If it is undecided,
  either end may be `nothing`.
- `points`: [`FeasiblePoint`](@ref)s that attain it, or the best so far if it is undecided.
- `all`: whether it is proved that no other point attains it.
- `polynomial`: with `exact = true`, the coefficients, from the constant term up, of a square-free polynomial whose only
  root in `value` is the optimum.
- `reason`: why the status is proved, or why it is not.
- `stopped`: `:time_limit` or `:cancelled` if this is a partial result, and otherwise `nothing`.
"""
struct Optimum <: Plain
    status::Symbol
    value::Union{Tuple{Any,Any},Nothing}
    points::Vector{FeasiblePoint}
    all::Bool
    polynomial::Union{Vector{BigInt},Nothing}
    reason::String
    stopped::Union{Symbol,Nothing}
    _summary::String
end

"""
    RankDrop.Samples

A vector of [`FeasiblePoint`](@ref)s that meets each connected component of a real set, unless `stopped` is `:time_limit`
or `:cancelled`.
"""
struct Samples <: Listing{FeasiblePoint}
    points::Vector{FeasiblePoint}
    stopped::Union{Symbol,Nothing}
    _summary::String
end

Base.show(io::IO, optimum::Optimum) = print(io, first_line(optimum._summary))
Base.show(io::IO, ::MIME"text/plain", optimum::Optimum) = show_listing(io, optimum._summary, optimum.points)

function read_feasible_points(job)
    point(i) = FeasiblePoint(intervals_field(job, "box", i), integers_field(job, "active", i) .+ 1)
    return FeasiblePoint[point(i) for i in 1:integer_field(job, "points")]
end

function read_optimum(job, _)
    status, polynomial = Symbol(text_field(job, "status")), integers_field(job, "polynomial")
    ends = map(name -> first_or_nothing(fractions_field(job, name)), ("lower", "upper"))
    return Optimum(
        status,
        status in (:unbounded, :infeasible) ? nothing : ends,
        read_feasible_points(job),
        integer_field(job, "all") == 1,
        isempty(polynomial) ? nothing : polynomial,
        text_field(job, "reason"),
        read_stopped(job),
        text_field(job, "summary"),
    )
end

read_samples(job, _) = Samples(read_feasible_points(job), read_stopped(job), text_field(job, "summary"))
