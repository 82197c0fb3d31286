# Optima and sample points, and how they are read from a finished job.

"""
    RankDrop.FeasiblePoint

A point that satisfies all equations and inequalities exactly. Its `box` and `coordinates` are as for a
[`RealPoint`](@ref).
`active` lists the inequalities that hold with equality, with each link of a chain as one and without those that are `!=`.
"""
Base.@kwdef struct FeasiblePoint <: Plain
    box::Vector{Interval}
    active::Vector{Int}
    _names::Vector{String} = String[]
    _digits::Int = DIGITS
end

details(point::FeasiblePoint) = isempty(point.active) ? "" : ", active = $(point.active)"

"""
    RankDrop.Optimum

The global optimum of an objective on a real set.

# Fields
- `status`: `:minimum` or `:maximum`; `:infimum` or `:supremum` if it is not attained; `:unbounded`, `:infeasible` or
  `:undecided`.
- `value`: exact ends `(low, high)` that enclose it, or `nothing` if it is unbounded or infeasible. If it is undecided,
  either end may be `nothing`. `Float64(optimum)` is their middle.
- `points`: [`FeasiblePoint`](@ref)s that attain it, or the best so far if it is undecided.
- `all`: whether it is proved that no other point attains it.
- `polynomial`: with `exact = true`, the coefficients, from the constant term up, of a square-free polynomial whose only
  root in `value` is the optimum.
- `reason`: why the status is proved, or why it is not.
- `stopped`: `:time_limit` or `:cancelled` if this is a partial result, and otherwise `nothing`.
"""
Base.@kwdef struct Optimum <: Plain
    status::Symbol
    value::Union{Tuple{Any,Any},Nothing}
    points::Vector{FeasiblePoint}
    all::Bool
    polynomial::Union{Vector{BigInt},Nothing}
    reason::String
    stopped::Union{Symbol,Nothing}
    _summary::String
    variables::Vector{String} = String[]
    _json::String = ""
end

"""
    RankDrop.Samples

A vector of [`FeasiblePoint`](@ref)s that meets each connected component of a real set, unless `stopped` is `:time_limit`
or `:cancelled`.
"""
Base.@kwdef struct Samples <: Listing{FeasiblePoint}
    points::Vector{FeasiblePoint}
    stopped::Union{Symbol,Nothing}
    _summary::String
    variables::Vector{String} = String[]
    _json::String = ""
end

Base.show(io::IO, optimum::Optimum) = print(io, first_line(optimum._summary))
Base.show(io::IO, ::MIME"text/plain", optimum::Optimum) = show_listing(io, optimum._summary, optimum.points)

# The fields of an optimum and of samples.
function read_feasible_points(job)
    listing = read_listing(job)
    style = read_style(job, listing)
    active(i) = integers_field(job, "active", i) .+ 1
    point(i) = FeasiblePoint(; box = intervals_field(job, "box", i), active = active(i), style...)
    points = FeasiblePoint[point(i) for i in 1:integer_field(job, "points")]
    return (; points, stopped = read_stopped(job), _summary = text_field(job, "summary"), listing...)
end

function read_optimum(job, _)
    status, polynomial = Symbol(text_field(job, "status")), integers_field(job, "polynomial")
    ends = map(name -> first_or_nothing(fractions_field(job, name)), ("lower", "upper"))
    return Optimum(;
        status,
        value = status in (:unbounded, :infeasible) ? nothing : ends,
        all = integer_field(job, "all") == 1,
        polynomial = isempty(polynomial) ? nothing : polynomial,
        reason = text_field(job, "reason"),
        read_feasible_points(job)...,
    )
end

read_samples(job, _) = Samples(; read_feasible_points(job)...)
