# Reads the project's problem files, whose JSON is also Julia syntax.

const ROOT = normpath(@__DIR__, "..", "..", "..")

json_value(atom) = atom

function json_value(e::Expr)
    e.head == :vect && return map(json_value, e.args)
    e.head == :braces && return Dict(pair.args[2] => json_value(pair.args[3]) for pair in e.args)
    return e
end

load(name) = json_value(Meta.parse(strip(read(joinpath(ROOT, "$name.json"), String))))

function solve_file(name, convert = identity; options...)
    file = load(name)
    g = [convert(f) for f in get(file, "equations", [])]
    keywords = (variables = file["variables"], characteristic = get(file, "characteristic", 0), options...)
    haskey(file, "objective") && return critical_points(convert(file["objective"]), g; keywords...)
    return RankDrop.solve([[convert(f) for f in row] for row in file["matrix"]], g; keywords...)
end

# Work that lasts far longer than any test waits, however many cores there are.
solve_long(; options...) = solve_file("benches/problems/large-critical"; method = :symbolic, threads = 1, options...)

function long_points(task; options...)
    file = load("benches/problems/large-critical")
    keywords = (variables = file["variables"], method = :symbolic, threads = 1, options...)
    return task(file["objective"], file["equations"]; keywords...)
end
