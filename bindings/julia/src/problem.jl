# Turns what the user typed into variables, a characteristic and placed polynomials.

# Saved results fix these fields. So the text of a file is an entry, and so are the properties that have no field.
struct Problem
    variables::Vector{String}
    characteristic::BigInt
    entries::Vector{Entry}
    # Those of a `ForeignPolynomial`, or `nothing` if the result is to hold vectors.
    constructors::Union{Function,Nothing}
end

const PROPERTIES = ("characteristic", "rank", "parameters", "value")

property_entries(; values...) = Entry[Entry("$name", 0, "$name", x) for (name, x) in values if x !== nothing]

# The problem, with a result that a task takes its points from.
function with_result_text(problem::Problem, json)
    entries = [problem.entries; Entry("result", 0, "result", json)]
    return Problem(problem.variables, problem.characteristic, entries, problem.constructors)
end

# Puts x2 before x10.
natural_key(name) = replace(name, r"[0-9]+" => digits -> lpad(digits, 20, '0')), name

# Those of a ring in their order, or else of the polynomials. None are implied by text, which the library reads.
function variable_names(::Nothing, parameters, foreign)
    rings = unique(f.names for f in foreign if f.names_a_ring)
    length(rings) > 1 && refuse("variables: name them in order, as in variables = [:x, :y], or use one polynomial ring")
    names = isempty(rings) ? sort!(unique(String[name for f in foreign for name in f.names]); by = natural_key) : rings[1]
    return setdiff(names, parameters)
end

function variable_names(variables, parameters, foreign)
    names = names_in(variables, "variables")
    return isempty(names) ? refuse("variables: there must be at least one") : names
end

function names_in(given, place)
    given isa List || refuse("$place: expected a vector, not a $(typeof(given))")
    names = String[string(name) for name in given]
    for name in names
        ',' in replace(name, r"\[.*?\]|\(.*?\)|\{.*?\}" => "") && refuse("$place: `$name` is not a name")
    end
    return names
end

# Rational input may be reduced modulo a prime, but residues stay in their field.
function common_characteristic(requested, foreign)
    requested isa Union{Integer,Nothing} || refuse("characteristic: expected an integer, not a $(typeof(requested))")
    found = unique!(BigInt[f.characteristic for f in foreign if f.characteristic != 0])
    requested === nothing || union!(found, [requested])
    length(found) <= 1 || refuse("characteristic: the input mixes $(join(found, " and ")); use one field")
    return isempty(found) ? big(0) : found[1]
end

const Named = Union{AbstractDict,NamedTuple}

# Their names, and the entries that fix their values.
read_parameters(names) = names_in(names, "parameters"), Entry[]

function read_parameters(values::Named)
    fixed(name, value) = map_entry(x -> "$name=" * value_text(x), Entry("value", 0, "the value of `$name`", value))
    return names_in(collect(keys(values)), "parameters"), Entry[fixed(pair...) for pair in pairs(values)]
end

value_text(text::AbstractString) = text
value_text(number) = expression_text(exact_number(number))

# Gives the problem, and the options that are left.
function read_problem(
    main;
    inequalities = (),
    rank = nothing,
    variables = nothing,
    parameters = (),
    characteristic = nothing,
    options...,
)
    entries = Entry[map_entry(polynomial, entry) for entry in with_denominators([main; inequality_entries(inequalities)])]
    foreign = ForeignPolynomial[entry.value for entry in entries if entry.value isa ForeignPolynomial]
    symbols, fixed = read_parameters(parameters)
    names = variable_names(variables, symbols, foreign)
    placed = Entry[map_entry(f -> in_variables(f, isempty(names) ? names : [names; symbols]), entry) for entry in entries]
    problem = Problem(
        names,
        common_characteristic(characteristic, foreign),
        [placed; property_entries(; rank, parameters = isempty(symbols) ? nothing : symbols); fixed],
        isempty(foreign) ? nothing : foreign[1].constructors,
    )
    return problem, options
end

# Gives the options that are left.
function without_additions(owner, g; inequalities = (), variables = nothing, options...)
    for (name, values) in ("equations" => g, "inequalities" => inequalities, "variables" => variables)
        isempty(listed(values)) || refuse("$name: $owner has its own")
    end
    return options
end

# `entries_of(source, g)` takes apart a source that is made of polynomials.
read_source(entries_of, source, g; options...) = read_problem(entries_of(source, g); options...)

read_source(entries_of, file::IO, g; options...) = read_file(read(file, String), g; options...)

function read_file(contents, g; characteristic = nothing, rank = nothing, parameters = (), options...)
    symbols, fixed = read_parameters(parameters)
    length(fixed) == length(symbols) || refuse("parameters: a file has its own; a named tuple gives their values")
    '\0' in contents && refuse("file: it holds a NUL character; if it is UTF-16, open it with RankDrop.load")
    text = Entry("file", 0, "file", contents)
    problem = Problem(String[], 0, [text; property_entries(; characteristic, rank); fixed], nothing)
    return problem, without_additions("a file", g; options...)
end
