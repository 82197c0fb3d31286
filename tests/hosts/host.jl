# The Julia side of test_exchange.py. Usage: host.jl FOLDER FILE...

using RankDrop

linear = (:(3x + 4y), [:(x^2 + y^2 == 25)])
symmetric = (:(x * y), [:(x^2 + y^2 == 2)])

for (kind, result) in (
    "problem" => RankDrop.problem(linear...),
    "solution" => critical_points(linear...),
    "real" => real_points(linear...; kernel = true),
    "complex" => complex_points(linear...; kernel = true),
    "rational" => rational_points(linear...; kernel = true),
    "optimum" => RankDrop.minimize(linear...),
    "samples" => RankDrop.sample([linear[2]; :(4x == 3y)]),
    "orbits" => RankDrop.orbits(symmetric...),
    "real_orbits" => real_orbits(symmetric...),
    "family" => RankDrop.Family(linear[1], [:(x^2 + y^2 == r)]; parameters = [:r]),
)
    RankDrop.save(joinpath(ARGS[1], "$kind.json"), result)
end

numbers(result) = Float64.(real.(permutedims(Matrix(result))))
numbers(result::Union{RankDrop.ProblemFile,RankDrop.Solution}) = numbers(real_points(result))
numbers(family::RankDrop.Family) = numbers(real_points(family, [25]))
numbers(found::RankDrop.Orbits) = (found.orbits, found.points)

for file in ARGS[2:end]
    println(join(numbers(RankDrop.load(file)), ' '))
end
