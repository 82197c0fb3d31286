# The command's files, and pictures. A result holds no handle: the library reads its text again when it needs one.

"""
    RankDrop.ProblemFile

A problem as the command's files hold it. It is made by [`problem`](@ref) and [`load`](@ref), and taken by every task.
`variables` and `parameters` are their names. Its results hold vectors, whatever package its polynomials came from.
"""
Base.@kwdef struct ProblemFile <: Plain
    variables::Vector{String}
    parameters::Vector{String}
    characteristic::Int64
    _json::String
end

public_fields(file::ProblemFile) = Any[file._json]

function Base.show(io::IO, file::ProblemFile)
    print(io, "Problem over ", field_name(file.characteristic), " in ", join(file.variables, ", "))
    isempty(file.parameters) || print(io, " with parameters ", join(file.parameters, ", "))
end

function read_problem_file(draft, _)
    parameters, characteristic = texts_field(draft, "parameter"), integer_field(draft, "characteristic")
    return ProblemFile(; parameters, characteristic, read_listing(draft)...)
end

read_source(entries_of, file::ProblemFile, g; options...) = read_file(file._json, g; options...)

function read_source(entries_of, result::Union{Listing,Optimum,Orbits}, g; options...)
    refuse("expected a problem or the result of solve, not $(nameof(typeof(result)))")
end

function json_text(result::Union{Listing,Optimum,Orbits,Family,ProblemFile})
    isempty(result._json) || return result._json
    refuse("this result is part of another, or from an older release, and has no file; compute it again")
end

json_text(other) = refuse("expected a whole result of RankDrop, not a $(typeof(other))")

"""
    RankDrop.save(path, result)

Write a result, a family or a [`ProblemFile`](@ref) to the file that the `rankdrop` command and every host read. It is
written whole or not at all.
"""
function save(path::AbstractString, result)
    with_handle(handle -> check(rankdrop_save(handle, "json", path)), rankdrop_from_json("any", json_text(result)))
    return nothing
end

const READERS = Dict(
    "problem" => read_problem_file,
    "solution" => read_solution,
    "real" => read_real_points,
    "complex" => read_complex_points,
    "rational" => read_rational_points,
    "optimum" => read_optimum,
    "samples" => read_samples,
    "orbits" => read_orbits,
    "real_orbits" => read_real_orbits,
    "family" => read_family,
)

"""
    RankDrop.load(path)

Read the problem, result or family in a file that the command or any host has saved.
"""
function load(path::AbstractString)
    with_handle(rankdrop_load(path)) do loaded
        return READERS[text_field(loaded, "kind")](loaded, Problem(String[], 0, Entry[], nothing))
    end
end

"""
    RankDrop.Plot

A picture, which shows in a notebook. `svg` is its text.
"""
struct Plot
    svg::String
end

Base.show(io::IO, ::Plot) = print(io, "Plot (SVG)")
Base.show(io::IO, ::MIME"image/svg+xml", picture::Plot) = print(io, picture.svg)
