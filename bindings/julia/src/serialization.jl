# Results in Julia's `Serialization`.
#
# By default it writes a struct's fields in order, without names or count, so that adding a field would spoil every
# saved file. A result is therefore written as a `Saved`, whose fields have names. The first release wrote the default.

struct Saved
    type::Type
    fields::Dict{Symbol,Any}
end

named_fields(x) = Dict{Symbol,Any}(name => getfield(x, name) for name in fieldnames(typeof(x)))

saved_fields(result) = named_fields(result)

function saved_fields(s::Solution)
    fields, problem = named_fields(s), s._problem
    constructors = portable(problem.constructors)
    fields[:_problem] = Problem(problem.variables, problem.characteristic, problem.entries, constructors)
    constructors === nothing || foreach(name -> delete!(fields, name), keys(s._vectors))
    return fields
end

function saved_fields(point::RationalPoint)
    constructors, prime, numbers = point._source
    fields = filter(field -> !(first(field) in (:coordinates, :_source)), named_fields(point))
    return push!(fields, :source => (portable(constructors), prime, numbers))
end

restore(type::Type, fields) = type(; fields...)

function saved_fields(family::Family)
    return Dict{Symbol,Any}(:json => family._json, :constructors => portable(family._problem.constructors))
end

restore(::Type{Family}, fields) = load_family(fields[:json], fields[:constructors])

function restore(::Type{Solution}, fields)
    polynomials = haskey(fields, :eliminant) ? NamedTuple() : in_package(fields[:_vectors], fields[:_problem])
    return Solution(; (name => value for (name, value) in fields if hasfield(Solution, name))..., polynomials...)
end

const Result = Union{Solution,RationalPoint,Plain,Listing,Family}

function Serialization.serialize(stream::AbstractSerializer, result::Result)
    return serialize(stream, Saved(typeof(result), saved_fields(result)))
end

Serialization.deserialize(stream::AbstractSerializer, ::Type{Saved}) = restore(deserialize(stream), deserialize(stream))

first_release_fields(::Type{<:Points}) = (:points, :completeness)
first_release_fields(::Type{RealPoint}) = (:box, :multiplicity, :objective)
first_release_fields(::Type{ComplexPoint}) = (:coordinates, :multiplicity, :is_real)
first_release_fields(::Type{Solution}) = (
    :variables, :characteristic, :form, :linear_form, :eliminant, :coordinates, :denominator, :multiplicities,
    :completeness, :bound, :start, :method, :seed, :paths, :_counts, :_problem,
)

function read_first_release(stream, type)
    return restore(type, Dict{Symbol,Any}(name => deserialize(stream) for name in first_release_fields(type)))
end

Serialization.deserialize(stream::AbstractSerializer, ::Type{Solution}) = read_first_release(stream, Solution)
Serialization.deserialize(stream::AbstractSerializer, ::Type{RealPoint}) = read_first_release(stream, RealPoint)
Serialization.deserialize(stream::AbstractSerializer, ::Type{ComplexPoint}) = read_first_release(stream, ComplexPoint)
Serialization.deserialize(stream::AbstractSerializer, type::Type{Points{P}}) where {P} =
    read_first_release(stream, type)
