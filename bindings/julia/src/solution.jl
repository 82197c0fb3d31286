# The result of a solve, and how it is read from a finished job.

"""
    RankDrop.Solution

The isolated points of a problem, as an exact parametrization. There is one point for each root T of `eliminant`, and
its coordinate i is `coordinates[i](T) / denominator(T)`. `length(s)` is the number of distinct points.

Polynomials are vectors that start at the constant term, unless the input was another package's polynomials.

# Fields
- `variables`, `characteristic`: the problem's.
- `eliminant`: square-free; primitive over Q, and monic over a prime field.
- `coordinates`: one polynomial per variable, in their order.
- `denominator`: the eliminant's derivative if `form` is `:rational`, and 1 if it is `:polynomial`.
- `linear_form`: the form whose value at each point is its T.
- `multiplicities`: maps each multiplicity to the eliminant's factor whose points have it.
- `finite`: `true` if these points are all the complex solutions, `false` if there are also curves or larger sets of
  them, and `nothing` if that is not known.
- `completeness`, `bound`, `start`, `method`, `seed`, `paths`: how the points were found.
"""
Base.@kwdef struct Solution
    variables::Vector{String}
    characteristic::Int64
    form::Symbol
    linear_form::Any
    eliminant::Any
    coordinates::Vector
    denominator::Any
    multiplicities::Dict{Int}
    completeness::Symbol
    bound::Int64
    start::Symbol
    method::Symbol
    seed::UInt64
    paths::NamedTuple
    # Multiplicities with their numbers of points, since other packages do not agree on how to ask for a degree.
    _counts::Vector{Pair{Int,Int}}
    _problem::Problem
    finite::Finite = nothing
    # The fields that hold another package's polynomials, as vectors.
    _vectors::NamedTuple = NamedTuple()
end

Base.length(s::Solution) = sum(last.(s._counts))
Base.isempty(s::Solution) = isempty(s._counts)

# Vectors are compared, since two results of another package need not share their T or their ring.
function field_values(s::Solution)
    names = setdiff(fieldnames(Solution), (:_problem, :finite, :_vectors))
    return Any[get(s._vectors, name, getfield(s, name)) for name in names]
end

Base.:(==)(s::Solution, t::Solution) = field_values(s) == field_values(t)
Base.hash(s::Solution, h::UInt) = hash(field_values(s), h)

field_name(prime) = prime == 0 ? "Q" : "GF($prime)"

function Base.show(io::IO, s::Solution)
    print(io, length(s), " isolated point", length(s) == 1 ? "" : "s")
    print(io, " over ", field_name(s.characteristic), " in ", join(s.variables, ", "))
    if any(>(1), keys(s.multiplicities))
        print(io, ": ", join(("$count of multiplicity $m" for (m, count) in s._counts), ", "))
    end
    print(io, " ", extent(s))
end

function Base.show(io::IO, ::MIME"text/plain", s::Solution)
    show(io, s)
    get(io, :compact, false) || show_caveats(io, s.finite)
end

function vectors_of(s::Solution)
    isempty(s._vectors) || return s._vectors
    return s.eliminant isa Vector ? s : refuse("this solution of the first release has no file; solve it again")
end

function json_text(s::Solution)
    vectors = vectors_of(s)
    list(items) = "[" * join(items, ',') * "]"
    quoted(items) = list("\"$item\"" for item in items)
    function scaled(f)
        scale = foldl(lcm, unique(map(denominator, f)); init = big(1))
        return """{"numerator":$(quoted(numerator(c) * (scale ÷ denominator(c)) for c in f)),"scale":"$scale"}"""
    end
    factors = ("""{"multiplicity":$m,"factor":$(quoted(vectors.multiplicities[m]))}""" for (m, _) in s._counts)
    return """{"format":1,"variables":$(quoted(s.variables)),"characteristic":$(s.characteristic),"points":$(length(s)),
        "form":"$(s.form)","linear_form":$(quoted(vectors.linear_form)),"eliminant":$(quoted(vectors.eliminant)),
        "coordinates":$(list(map(scaled, vectors.coordinates))),"multiplicities":$(list(factors)),
        "completeness":"$(s.completeness)","finite":$(something(s.finite, "null")),"bound":$(s.bound),
        "start":"$(s.start)","method":"$(s.method)","seed":$(s.seed),
        "paths":{$(join(("\"$fate\":$count" for (fate, count) in pairs(s.paths)), ','))}}"""
end

# A result that may be incomplete is replayed, so that these are its points. One from a file, or of a type of orbit, has
# no problem, and its points come from its parametrization.
function read_source(entries_of, s::Solution, g; options...)
    if isempty(s._problem.entries)
        return with_result_text(s._problem, json_text(s)), without_additions("a Solution", g; options...)
    end
    replay = s.completeness == :unknown ? (method = s.method, start = s.start, seed = s.seed) : NamedTuple()
    return s._problem, (; replay..., without_additions("a Solution", g; options...)...)
end

function read_solution(job, problem::Problem)
    prime, form = integer_field(job, "characteristic"), Symbol(text_field(job, "form"))
    variables = texts_field(job, "variable")
    eliminant = integers_field(job, "eliminant")
    factors = Pair{Int,Vector{BigInt}}[]
    for (i, multiplicity) in enumerate(integers_field(job, "multiplicities"))
        push!(factors, multiplicity => integers_field(job, "factor", i))
    end
    vectors = (
        linear_form = integers_field(job, "linear_form"),
        eliminant = eliminant,
        coordinates = [read_coordinate(job, i, prime) for i in eachindex(variables)],
        denominator = form == :rational && !isempty(factors) ? derivative(eliminant, prime) : BigInt[1],
        multiplicities = Dict{Int,Any}(factors),
    )
    is_plain = problem.constructors === nothing
    paths(fate) = Int64(integer_field(job, "paths_$fate"))
    return Solution(;
        variables,
        characteristic = prime,
        form,
        (is_plain ? vectors : in_package(vectors, problem))...,
        finite = read_finite(job),
        completeness = Symbol(text_field(job, "completeness")),
        bound = integer_field(job, "bound"),
        start = Symbol(text_field(job, "start")),
        method = Symbol(text_field(job, "method")),
        seed = integer_field(job, "seed"),
        paths = (followed = paths("followed"), diverged = paths("diverged"), not_isolated = paths("not_isolated")),
        _counts = Pair{Int,Int}[m => length(factor) - 1 for (m, factor) in factors],
        _problem = problem,
        _vectors = is_plain ? NamedTuple() : vectors,
    )
end

function read_coordinate(job, i, prime)
    numerator, scale = integers_field(job, "numerator", i), integer_field(job, "scale", i)
    return prime == 0 ? Rational{BigInt}[c // scale for c in numerator] : numerator
end

function derivative(f, prime)
    terms = BigInt[prime == 0 ? k * f[k+1] : mod(k * f[k+1], prime) for k in 1:length(f)-1]
    return resize!(terms, findlast(!iszero, terms))
end

# The same fields as polynomials of the package that the problem came from.
function in_package(vectors, problem::Problem)
    univariate, linear = problem.constructors(problem.variables, problem.characteristic)
    parameter = "T"
    while parameter in problem.variables
        parameter *= "_"
    end
    build(coefficients) = univariate(coefficients, Symbol(parameter))
    return (
        linear_form = linear(vectors.linear_form),
        eliminant = build(vectors.eliminant),
        coordinates = map(build, vectors.coordinates),
        denominator = build(vectors.denominator),
        multiplicities = Dict{Int,Any}(m => build(factor) for (m, factor) in vectors.multiplicities),
    )
end
