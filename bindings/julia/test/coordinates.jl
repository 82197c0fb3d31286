# Points as numbers and matrices, and their kernels.

@testset "every kind of real point makes a row of doubles" begin
    circle, both = ["x^2 + y^2 = 4"], [-1 -1; 1 1] * sqrt(2)
    family = RankDrop.Family(["x^2 = a", "y = x"]; parameters = [:a])
    for (result, rows) in (
        real_points("x + y", circle) => both,
        real_points(family, [2]) => both,
        real_orbits("x + y", circle) => both,
        RankDrop.minimize("x + y", circle) => both[1:1, :],
        RankDrop.maximize("x + y", circle).points => both[2:2, :],
        RankDrop.sample([circle; "x = y"], "x > 0") => both[2:2, :],
        real_points(family, [-1]) => zeros(0, 2),
    )
        @test Matrix(round_trip(result)) isa Matrix{Float64} && Matrix(result) == rows
    end
    @test Matrix(complex_points(["x^2 + 4", "y = 1"])) == [-2im 1; 2im 1]
    @test Matrix(rational_points([:(3x10 == 1), :(x2 == 2)])) == [2 1 // 3]
    @test Float64(RankDrop.minimize("x + y", circle)) == -sqrt(8)
    @test_throws ArgumentError Float64(RankDrop.minimize("x"))
end

@testset "a point is a sequence with names" begin
    point = round_trip(real_points(["y^2 = 2", "x = -10^400"])[2])
    x, y = point
    @test point.coordinates == [x, y] == [-Inf, sqrt(2)] && point[:y] == point[end] == y
    @test :coordinates in propertynames(point) && thrown(() -> point[:z]) isa KeyError
    saved = deserialize(joinpath(ROOT, "tests", "release-1", "data", "julia.jls"))
    @test Matrix(saved.real) == [-3 -4; 3 4] && saved.complex[1].box === nothing
end

@testset "points honour their precision" begin
    points = complex_points(["x^2 + 2"]; precision = 250)
    low, high = points[2].box[1][2]
    @test low^2 < 2 < high^2 && abs(Matrix{Complex{BigFloat}}(points)[2] - sqrt(big(2)) * im) < 2.0^-250
    @test occursin("1." * string(isqrt(2 * big(10)^136))[2:end], repr(points[2]))
end

@testset "kernel vectors and multipliers" begin
    pencil = ["2 - t" 1; 4 "2 - t"]
    for task in (real_points, complex_points, rational_points)
        @test [vec(p.kernel) for p in round_trip(task(pencil; kernel = true))] == [[-0.5, 1], [0.5, 1]]
        @test [p.multipliers for p in task("3x + 4y", "x^2 + y^2 = 25"; kernel = true)] == [[-0.5], [0.5]]
        @test task(pencil)[1].kernel === nothing
    end
    for point in complex_points(["-t" -2; 1 "-t"]; kernel = true)
        @test [0 -2; 1 0] * point.kernel ≈ point[:t] * point.kernel && maximum(abs, point.kernel) == 1
    end
end
