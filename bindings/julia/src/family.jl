# A problem with parameters, prepared once for many rows of values.

"""
    RankDrop.Family(F, g = []; variables, parameters, options...)

A problem with parameters, prepared once for many rows of values. It may be used from several tasks and threads.
Arguments are as for [`real_points`](@ref). In a ring, the variables are by default the other generators.

`real_points(family, values; options...)` takes one row and gives one result, or takes a matrix or a vector of rows and
gives a vector. So do `complex_points`, `rational_points`, `solve`, `minimize` and `maximize`. A row has one value per
parameter, in their order or by name in a named tuple or a `Dict`. Floats stand for their exact values, and strings for
exact decimals. A row that fails throws, or with `return_exceptions = true` has its exception in place of its result.

[`save`](@ref) and [`load`](@ref) keep it in a file, as do `write(io, family)` and `read(io, RankDrop.Family)`.

# Fields
- `variables`, `parameters`: their names.
- `paths`: how many paths a row follows, or `nothing` if each is solved as an ordinary problem.
"""
mutable struct Family
    variables::Vector{String}
    parameters::Vector{String}
    paths::Union{Int,Nothing}
    _json::String
    # Without entries.
    _problem::Problem
    _handle::Int64

    global function load_family(json, constructors)
        handle = check(rankdrop_from_json("family", json))
        variables, paths = texts_field(handle, "variable"), first_or_nothing(integers_field(handle, "paths"))
        problem = Problem(variables, integer_field(handle, "characteristic"), Entry[], constructors)
        family = new(variables, texts_field(handle, "parameter"), paths, json, problem, handle)
        return finalizer(family -> rankdrop_free(family._handle), family)
    end
end

read_family(job, problem) = load_family(text_field(job, "json"), problem.constructors)

Family(arguments...; options...) = run_on(read_family, "family", any_entries, arguments...; options...)

Base.write(io::IO, family::Family) = write(io, family._json, '\n')
Base.read(io::IO, ::Type{Family}) = load_family(String(rstrip(read(io, String))), nothing)

# It never changes, and a second owner would free its handle.
Base.deepcopy_internal(family::Family, ::IdDict) = family

function Base.show(io::IO, family::Family)
    paths, parameters = family.paths, isempty(family.parameters) ? "none" : join(family.parameters, ", ")
    way = paths === nothing ? "rows are solved afresh" : "$paths path$(paths == 1 ? "" : "s") per row"
    print(io, "Family in ", join(family.variables, ", "), " with parameters ", parameters, " (", way, ")")
end

function run_on(read, task, entries_of, family::Family, values; return_exceptions::Bool = false, keywords...)
    options = without_additions("a Family", (); keywords...)
    is_array = is_array_of_rows(values)
    rows = read_rows(values, family.parameters)
    function result(batch, i)
        # A solution keeps its problem, to find its points again.
        problem = task == "solve" ? instance(family, rows[i]) : family._problem
        try
            return with_result(job -> read(job, problem), batch, "row", i)
        catch exception
            exception isa Union{ArgumentError,Failure} || rethrow()
            failure = is_array ? located("row $i", exception) : exception
            return return_exceptions ? failure : throw(failure)
        end
    end
    results = GC.@preserve family with_rows(family._handle, rows, length(family.parameters)) do table
        return launch(batch -> [result(batch, i) for i in eachindex(rows)], task, table; options...)
    end
    return is_array ? results : only(results)
end

function instance(family::Family, row)
    problem = family._problem
    entries = [Entry("family", 0, "family", family._json), Entry("row", 0, "row", row_text(row))]
    return Problem(problem.variables, problem.characteristic, entries, problem.constructors)
end
