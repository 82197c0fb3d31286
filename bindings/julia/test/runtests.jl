using RankDrop
using RankDrop: Failure, Terms, solve
using Serialization
using Test

include("problems.jl")

const XY = ["x", "y"]

function thrown(work)
    try
        work()
    catch exception
        return exception
    end
end

function refuses(pattern, arguments...; variables = XY, options...)
    exception = thrown(() -> solve(arguments...; variables, options...))
    return exception isa ArgumentError && occursin(pattern, exception.msg)
end

function round_trip(value)
    io = IOBuffer()
    serialize(io, value)
    return deserialize(seekstart(io))
end

# The only point of a solution, over Q.
function only_point(s)
    T = -s.eliminant[1] // only(s.eliminant[2:end])
    return [evalpoly(T, [c; 0]) / evalpoly(T, s.denominator) for c in s.coordinates]
end

@testset "RankDrop" begin
    include("solving.jl")
    include("points.jl")
    include("coordinates.jl")
    include("files.jl")
    include("shapes.jl")
    include("real_sets.jl")
    include("orbits.jl")
    include("families.jl")
    include("extent.jl")
    include("errors.jl")
    include("extensions.jl")
    include("packages.jl")
    include("long_solves.jl")
    include("units.jl")
    include("examples.jl")
end
