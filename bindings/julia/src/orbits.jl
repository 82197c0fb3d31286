# The orbits of a symmetric problem, and how they are read from a finished job.

"""
    RankDrop.OrbitType

The orbits whose distinct values occur equally often.

# Fields
- `parts`: how often each occurs, such as `[2, 1, 1]` for the points (a, a, b, c).
- `orbits`, `size`: the number of orbits of isolated points, and of points in each.
- `finite`: whether the type has finitely many orbits, or `nothing` if that is not known.
- `solution`: a [`Solution`](@ref) with one point for each orbit, or `nothing` if there is none. Its variable `e2_1`
  is the second elementary symmetric function of the values that occur once.
"""
Base.@kwdef struct OrbitType <: Plain
    parts::Vector{Int}
    orbits::Int
    size::BigInt
    finite::Finite
    solution::Union{Solution,Nothing}
end

function Base.show(io::IO, t::OrbitType)
    print(io, "OrbitType($(t.parts), orbits = $(t.orbits), size = $(t.size), finite = $(repr(t.finite)))")
end

"""
    RankDrop.Orbits

The isolated points of a symmetric problem. `orbits` and `points` are their numbers, and `finite` tells whether they are
all the solutions. `types` has an [`OrbitType`](@ref) for each type that has an isolated orbit or may be infinite.
"""
Base.@kwdef struct Orbits <: Plain
    orbits::Int
    points::BigInt
    finite::Bool
    types::Vector{OrbitType}
    _summary::String
    variables::Vector{String} = String[]
    _json::String = ""
end

Base.show(io::IO, found::Orbits) = print(io, first_line(found._summary))
Base.show(io::IO, ::MIME"text/plain", found::Orbits) = show_listing(io, found._summary, found.types)

"""
    RankDrop.RealOrbit

The point of a real orbit that has increasing coordinates. `box` and `objective` are as for a [`RealPoint`](@ref), and
`parts` and `size` as for an [`OrbitType`](@ref).
"""
Base.@kwdef struct RealOrbit <: Plain
    box::Vector{Interval}
    objective::Union{Interval,Nothing}
    parts::Vector{Int}
    size::BigInt
    _names::Vector{String} = String[]
    _digits::Int = DIGITS
end

details(orbit::RealOrbit) = ", size = $(orbit.size)" * objective_text(orbit)

"""
    RankDrop.RealOrbits

A vector of [`RealOrbit`](@ref)s. `complex` counts all [`Orbits`](@ref) without solutions, and `finite` is theirs.
"""
Base.@kwdef struct RealOrbits <: Listing{RealOrbit}
    points::Vector{RealOrbit}
    finite::Bool
    complex::Orbits
    _summary::String
    variables::Vector{String} = String[]
    _json::String = ""
end

function read_type_solution(job, constructors)
    problem = Problem(texts_field(job, "variable"), integer_field(job, "characteristic"), Entry[], constructors)
    return read_solution(job, problem)
end

function read_orbits(job, problem; has_solutions = true)
    types = map(1:integer_field(job, "types")) do i
        count, solution = integer_field(job, "type_orbits", i), nothing
        if has_solutions && count > 0
            solution = with_result(inner -> read_type_solution(inner, problem.constructors), job, "solution", i)
        end
        parts, finite = integers_field(job, "parts", i), read_finite(job, "type_finite", i)
        return OrbitType(parts, count, integer_field(job, "size", i), finite, solution)
    end
    totals = (integer_field(job, name) for name in ("orbits", "points"))
    json = has_solutions ? text_field(job, "json") : ""
    return Orbits(totals..., read_finite(job), types, text_field(job, "summary"), texts_field(job, "variable"), json)
end

function read_real_orbits(job, problem)
    listing = read_listing(job)
    style = read_style(job, listing)
    real = map(1:integer_field(job, "orbits")) do i
        box, objective = intervals_field(job, "box", i), first_or_nothing(intervals_field(job, "objective", i))
        return RealOrbit(box, objective, integers_field(job, "parts", i), integer_field(job, "size", i), style...)
    end
    counts = with_result(inner -> read_orbits(inner, problem; has_solutions = false), job, "complex")
    return RealOrbits(real, counts.finite, counts, text_field(job, "summary"), listing...)
end
