# What all points share: their coordinates as numbers, as the rows of a matrix, and in print.

const Point = Union{RealPoint,ComplexPoint,RationalPoint,FeasiblePoint,RealOrbit}
const BoxedPoint = Union{RealPoint,FeasiblePoint,RealOrbit}

middle((low, high)::Interval) = (low + high) // 2
middle((re, im)::NTuple{2,Interval}) = complex(middle(re), middle(im))

nearest(x::Rational) = Float64(x)
nearest(z::Complex) = complex(nearest(real(z)), nearest(imag(z)))

doubles(::Nothing) = nothing
doubles(enclosures) = map(nearest ∘ middle, enclosures)

const DERIVED = Dict(:coordinates => :box, :kernel => :kernel_box, :multipliers => :multiplier_box)

function Base.getproperty(point::Point, name::Symbol)
    hasfield(typeof(point), name) && return getfield(point, name)
    if name == :box && point isa ComplexPoint
        return isempty(point._box) ? nothing : in_pairs(point._box)
    end
    return haskey(DERIVED, name) ? doubles(getfield(point, DERIVED[name])) : getfield(point, name)
end

function Base.propertynames(point::Point, private::Bool = false)
    own = fieldnames(typeof(point))
    derived = [name for (name, source) in DERIVED if source in own]
    return Tuple(union(filter(name -> private || is_compared(name), collect(own)), derived, :_box in own ? [:box] : []))
end

Base.length(point::Point) = length(point isa BoxedPoint ? point.box : point.coordinates)
Base.firstindex(::Point) = 1
Base.lastindex(point::Point) = length(point)
Base.iterate(point::Point, i = 1) = i > length(point) ? nothing : (point[i], i + 1)
Base.getindex(point::Point, i) = point.coordinates[i]
Base.getindex(point::BoxedPoint, i::Integer) = nearest(middle(point.box[i]))

function Base.getindex(point::Point, name::Union{Symbol,AbstractString})
    i = findfirst(==(string(name)), point._names)
    return i === nothing ? throw(KeyError(name)) : point[i]
end

texts(point::BoxedPoint) = [real_text(side, point._digits) for side in point.box]
texts(point::ComplexPoint) = point.box === nothing ? point.coordinates : complex_text.(point.box, point._digits)
texts(point::RationalPoint) = Any[isinteger(x) ? numerator(x) : x for x in last(point._source)]

function Base.show(io::IO, point::Point)
    print(io, nameof(typeof(point)), "((", join(texts(point), ", "), ")", details(point), ")")
end

# In the number type T. Any other than those of `coordinates` gets all the digits of the box.
function row(::Type{T}, point) where {T}
    is_own = T in (Float64, ComplexF64) || point isa RationalPoint || point.box === nothing
    return is_own ? point.coordinates : map(middle, point.box)
end

const Rows = Union{Listing,Optimum,Vector{<:Point}}

points_of(result) = result isa Vector ? result : result.points

function Base.Matrix{T}(result::Rows) where {T}
    points = points_of(result)
    width = isempty(points) ? (result isa Vector ? 0 : length(result.variables)) : length(points[1])
    rows = [row(T, point) for point in points]
    return T[rows[i][j] for i in eachindex(rows), j in 1:width]
end

function Base.Matrix(result::Rows)
    points = points_of(result)
    T = eltype(points) == ComplexPoint ? ComplexF64 : eltype(points) == RationalPoint ? Rational{BigInt} : Float64
    return Matrix{isempty(points) ? T : eltype(points[1].coordinates)}(result)
end

function Base.Float64(optimum::Optimum)
    optimum.status == :undecided || optimum.value === nothing || return nearest(middle(optimum.value))
    refuse("there is no value, since the status is :$(optimum.status)")
end
