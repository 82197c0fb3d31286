# Real, complex and rational points and root bounds, and how they are read from a finished job.

const Interval = NTuple{2,Rational{BigInt}}

"""
    RankDrop.RealPoint

A real isolated point. Its `box` has the exact low and high end for each variable, and holds no other isolated point.
`objective` encloses the objective's value, or is `nothing`. It also has a `multiplicity`.
"""
struct RealPoint
    box::Vector{Interval}
    multiplicity::Int
    objective::Union{Interval,Nothing}
end

function Base.show(io::IO, point::RealPoint)
    print(io, "RealPoint((", join(map(real_text, point.box), ", "), "), multiplicity = ", point.multiplicity)
    print(io, point.objective === nothing ? "" : ", objective = " * real_text(point.objective), ")")
end

"""
    RankDrop.ComplexPoint

An isolated point, with `coordinates` rounded to `ComplexF64`, a `multiplicity`, and `is_real`, which is proved.

Each coordinate is accurate relative to its modulus, within the range of `Float64`, so a part of it that is far smaller
may be 0.0. The printed point has true digits only, and an interval for a part that is not known to be zero or not.
"""
struct ComplexPoint
    coordinates::Vector{ComplexF64}
    multiplicity::Int
    is_real::Bool
    # Ends for each real and imaginary part in turn. Older files have none.
    _box::Vector{Interval}
end

ComplexPoint(coordinates, multiplicity, is_real) = ComplexPoint(coordinates, multiplicity, is_real, Interval[])

function Base.show(io::IO, point::ComplexPoint)
    texts = isempty(point._box) ? point.coordinates : map(complex_text, point._box[1:2:end], point._box[2:2:end])
    print(io, "ComplexPoint((", join(texts, ", "), "), multiplicity = ", point.multiplicity)
    print(io, ", is_real = ", point.is_real, ")")
end

"""
    RankDrop.RationalPoint

An isolated point with `coordinates` in the base field, and its `multiplicity`. They are `Rational{BigInt}`, or `BigInt`
from 0 modulo a prime, unless the input was polynomials of AbstractAlgebra, Nemo or Oscar.
"""
struct RationalPoint
    coordinates::Vector
    multiplicity::Int
    # The arguments of `field_elements`.
    _source::Tuple
end

RationalPoint(source::Tuple, multiplicity) = RationalPoint(field_elements(source...), multiplicity, source)

Base.:(==)(p::RationalPoint, q::RationalPoint) = (p._source[2:3], p.multiplicity) == (q._source[2:3], q.multiplicity)
Base.hash(p::RationalPoint, h::UInt) = hash((p._source[2:3], p.multiplicity), h)

function Base.show(io::IO, point::RationalPoint)
    texts = (isinteger(x) ? numerator(x) : x for x in last(point._source))
    print(io, "RationalPoint((", join(texts, ", "), "), multiplicity = ", point.multiplicity, ")")
end

"""
    RankDrop.Points

A vector of isolated points. Its `completeness` and `finite` are as for a [`Solution`](@ref). `stopped` is `:time_limit`
or `:cancelled` if this is a partial result, and otherwise `nothing`.
"""
struct Points{P} <: AbstractVector{P}
    points::Vector{P}
    completeness::Symbol
    finite::Finite
    stopped::Union{Symbol,Nothing}
end

Points(points::Vector, completeness::Symbol) = Points(points, completeness, nothing, nothing)

Base.size(points::Points) = size(points.points)
Base.getindex(points::Points, i::Int) = points.points[i]

function Base.summary(io::IO, points::Points)
    print(io, length(points), " isolated point", length(points) == 1 ? " " : "s ", extent(points))
end

function Base.show(io::IO, points::Points)
    summary(io, points)
    print(io, points.stopped === nothing ? ": " : ", partial: ")
    show(io, points.points)
end

function Base.show(io::IO, ::MIME"text/plain", points::Points)
    summary(io, points)
    show_caveats(io, points.finite, points.stopped)
    isempty(points) && return
    println(io)
    show(io, MIME("text/plain"), points.points)
end

function intervals_field(job, field, index)
    ends = fractions_field(job, field, index)
    return Interval[(ends[k], ends[k+1]) for k in 1:2:length(ends)]
end

first_or_nothing(values) = isempty(values) ? nothing : values[1]

function read_points(read_point, P, job)
    points = P[read_point(i, multiplicity) for (i, multiplicity) in enumerate(integers_field(job, "multiplicities"))]
    return Points(points, Symbol(text_field(job, "completeness")), read_finite(job), read_stopped(job))
end

function read_real_points(job, _)
    read_points(RealPoint, job) do i, multiplicity
        objective = first_or_nothing(intervals_field(job, "objective", i))
        return RealPoint(intervals_field(job, "box", i), multiplicity, objective)
    end
end

function read_complex_points(job, _)
    is_real = integers_field(job, "is_real")
    read_points(ComplexPoint, job) do i, multiplicity
        parts = doubles_field(job, "coordinates", i)
        coordinates = complex.(parts[1:2:end], parts[2:2:end])
        return ComplexPoint(coordinates, multiplicity, is_real[i] == 1, intervals_field(job, "box", i))
    end
end

function read_rational_points(job, problem)
    prime = integer_field(job, "characteristic")
    read_points(RationalPoint, job) do i, multiplicity
        return RationalPoint((problem.constructors, prime, fractions_field(job, "point", i)), multiplicity)
    end
end

function read_bounds(job, _)
    counts = (Symbol(name) => first_or_nothing(integers_field(job, name)) for name in BOUND_NAMES)
    fractions = (Symbol(name) => fractions_field(job, name)[1] for name in ("c", "e", "kappa"))
    estimates = (Symbol(name) => first_or_nothing(doubles_field(job, name)) for name in ("seconds", "megabytes"))
    return (; counts..., weights = Int.(integers_field(job, "weights")), fractions..., estimates...)
end

const BOUND_NAMES = ("column", "weighted", "dense", "entry", "rho")
