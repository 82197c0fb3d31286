# Real, complex and rational points and root bounds, and how they are read from a finished job.

const Interval = NTuple{2,Rational{BigInt}}

# Older files lack the fields that have defaults.

"""
    RankDrop.RealPoint

A real isolated point, which is indexed and iterated as its `coordinates`, a `Vector{Float64}`.

# Fields
- `box`: the exact low and high end for each variable. It holds no other isolated point.
- `multiplicity`
- `objective`: ends that enclose the objective's value, or `nothing`.
- `kernel`: with `kernel = true`, a matrix whose columns are a basis of the v with F v = 0, or with v' F = 0 if F is wide.
- `multipliers`: with `kernel = true`, the l with grad f = sum l_i grad g_i, unless the gradients of g are dependent.
- `kernel_box`, `multiplier_box`: exact ends for each of their entries.
"""
Base.@kwdef struct RealPoint <: Plain
    box::Vector{Interval}
    multiplicity::Int
    objective::Union{Interval,Nothing}
    kernel_box::Union{Matrix,Nothing} = nothing
    multiplier_box::Union{Vector,Nothing} = nothing
    _names::Vector{String} = String[]
    _digits::Int = DIGITS
end

RealPoint(box, multiplicity, objective) = RealPoint(; box, multiplicity, objective)

details(point::RealPoint) = ", multiplicity = $(point.multiplicity)" * objective_text(point)
objective_text(point) = point.objective === nothing ? "" : ", objective = " * real_text(point.objective, point._digits)

"""
    RankDrop.ComplexPoint

An isolated point, which is indexed and iterated as its `coordinates`, a `Vector{ComplexF64}`. Its `box` has, for each
variable, the exact ends of the real and of the imaginary part, at full precision. `is_real` is proved. The other fields
are as for a [`RealPoint`](@ref).

Each coordinate is accurate relative to its modulus, within the range of `Float64`, so a part of it that is far smaller
may be 0.0. The printed point has true digits only, and an interval for a part that is not known to be zero or not.
"""
Base.@kwdef struct ComplexPoint <: Plain
    coordinates::Vector{ComplexF64}
    multiplicity::Int
    is_real::Bool
    # Ends for each real and imaginary part in turn.
    _box::Vector{Interval} = Interval[]
    kernel_box::Union{Matrix,Nothing} = nothing
    multiplier_box::Union{Vector,Nothing} = nothing
    _names::Vector{String} = String[]
    _digits::Int = DIGITS
end

ComplexPoint(coordinates, multiplicity, is_real) = ComplexPoint(; coordinates, multiplicity, is_real)

details(point::ComplexPoint) = ", multiplicity = $(point.multiplicity), is_real = $(point.is_real)"

"""
    RankDrop.RationalPoint

An isolated point with `coordinates` in the base field, and its `multiplicity`. They are `Rational{BigInt}`, or `BigInt`
from 0 modulo a prime, unless the input was polynomials of AbstractAlgebra, Nemo or Oscar. `kernel` and `multipliers`
are as for a [`RealPoint`](@ref), but hold `Rational{BigInt}` or `BigInt`.
"""
struct RationalPoint
    coordinates::Vector
    multiplicity::Int
    # The arguments of `field_elements`.
    _source::Tuple
    kernel::Union{Matrix,Nothing}
    multipliers::Union{Vector,Nothing}
    _names::Vector{String}
end

function RationalPoint(; source, multiplicity, kernel = nothing, multipliers = nothing, _names = String[])
    return RationalPoint(field_elements(source...), multiplicity, source, kernel, multipliers, _names)
end

Base.:(==)(p::RationalPoint, q::RationalPoint) = (p._source[2:3], p.multiplicity) == (q._source[2:3], q.multiplicity)
Base.hash(p::RationalPoint, h::UInt) = hash((p._source[2:3], p.multiplicity), h)

details(point::RationalPoint) = ", multiplicity = $(point.multiplicity)"

"""
    RankDrop.Points

A vector of isolated points. `Matrix` makes a row of each. Its `variables`, `completeness` and `finite` are as for a
[`Solution`](@ref). `stopped` is `:time_limit` or `:cancelled` if this is a partial result, and otherwise `nothing`.
"""
Base.@kwdef struct Points{P} <: Listing{P}
    points::Vector{P}
    completeness::Symbol
    finite::Finite = nothing
    stopped::Union{Symbol,Nothing} = nothing
    variables::Vector{String} = String[]
    _json::String = ""
end

Points(points::Vector{P}, completeness::Symbol) where {P} = Points{P}(; points, completeness)

function Base.summary(io::IO, points::Points{P}) where {P}
    kind = P == RealPoint ? "real" : P == ComplexPoint ? "complex" : "rational"
    print(io, length(points), " $kind point", length(points) == 1 ? " " : "s ")
    isempty(points.variables) || print(io, "in ", join(points.variables, ", "), " ")
    print(io, extent(points))
end

function Base.show(io::IO, points::Points)
    summary(io, points)
    print(io, points.stopped === nothing ? ": " : ", partial: ")
    show(io, points.points)
end

function Base.show(io::IO, ::MIME"text/plain", points::Points)
    show_listing(io, summary(points) * sprint(show_caveats, points.finite, points.stopped), points)
end

in_pairs(items) = NTuple{2,eltype(items)}[(items[k], items[k+1]) for k in 1:2:length(items)]

intervals_field(job, field, index) = in_pairs(fractions_field(job, field, index))

first_or_nothing(values) = isempty(values) ? nothing : values[1]

# `entries(field, i)` reads a point's kernel or multipliers, and `read_point` takes those too.
function read_points(read_point, P, job, listing, entries)
    size = first_or_nothing(integers_field(job, "kernel_length"))
    function point(i, multiplicity)
        size === nothing && return read_point(i, multiplicity, nothing, nothing)
        kernel, multipliers = entries("kernel", i), entries("multipliers", i)
        basis = isempty(kernel) ? nothing : reshape(kernel, Int(size), :)
        return read_point(i, multiplicity, basis, isempty(multipliers) ? nothing : multipliers)
    end
    points = P[point(i, multiplicity) for (i, multiplicity) in enumerate(integers_field(job, "multiplicities"))]
    completeness = Symbol(text_field(job, "completeness"))
    return Points{P}(; points, completeness, finite = read_finite(job), stopped = read_stopped(job), listing...)
end

function read_real_points(job, _)
    listing = read_listing(job)
    style, entries = read_style(job, listing), (field, i) -> intervals_field(job, field, i)
    read_points(RealPoint, job, listing, entries) do i, multiplicity, kernel_box, multiplier_box
        objective = first_or_nothing(entries("objective", i))
        return RealPoint(; box = entries("box", i), multiplicity, objective, kernel_box, multiplier_box, style...)
    end
end

function read_complex_points(job, _)
    listing, flags = read_listing(job), integers_field(job, "is_real")
    style, entries = read_style(job, listing), (field, i) -> in_pairs(intervals_field(job, field, i))
    read_points(ComplexPoint, job, listing, entries) do i, multiplicity, kernel_box, multiplier_box
        coordinates = [complex(parts...) for parts in in_pairs(doubles_field(job, "coordinates", i))]
        is_real, _box = flags[i] == 1, intervals_field(job, "box", i)
        return ComplexPoint(; coordinates, multiplicity, is_real, _box, kernel_box, multiplier_box, style...)
    end
end

function read_rational_points(job, problem)
    listing, prime = read_listing(job), integer_field(job, "characteristic")
    entries(field, i) = field_elements(nothing, prime, fractions_field(job, field, i))
    read_points(RationalPoint, job, listing, entries) do i, multiplicity, kernel, multipliers
        source = (problem.constructors, prime, fractions_field(job, "point", i))
        return RationalPoint(; source, multiplicity, kernel, multipliers, _names = listing.variables)
    end
end

function read_bounds(job, _)
    counts = (Symbol(name) => first_or_nothing(integers_field(job, name)) for name in BOUND_NAMES)
    fractions = (Symbol(name) => fractions_field(job, name)[1] for name in ("c", "e", "kappa"))
    estimates = (Symbol(name) => first_or_nothing(doubles_field(job, name)) for name in ("seconds", "megabytes"))
    return (; counts..., weights = Int.(integers_field(job, "weights")), fractions..., estimates...)
end

const BOUND_NAMES = ("column", "weighted", "dense", "entry", "rho")
