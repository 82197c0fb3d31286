# What a result says of the solutions that it lacks: curves, and the points of a stopped run.

shown(result) = repr(MIME("text/plain"), result)

@testset "finite" begin
    # The line x = 0 and the point (1, 2); then two points.
    for (system, finite) in ((["x*(x - 1)", "x*(y - 2)"], false), (["x*(x - 1)", "y - 2"], true))
        for task in (solve, real_points, complex_points)
            result = task(system; variables = XY)
            @test result.finite === finite && round_trip(result).finite === finite
            @test occursin("finite: $finite", repr(result)) && occursin("finite: $finite", split(shown(result), '\n')[1])
            @test occursin("curves", shown(result)) == !finite
        end
    end
end

@testset "results of the first release open whole, and are saved again" begin
    saved = deserialize(joinpath(ROOT, "tests", "release-1", "data", "julia.jls"))
    for results in (saved, round_trip(saved))
        @test all(result -> result.finite === nothing && occursin("finite: unknown", shown(result)), results)
        @test results.real.stopped === nothing && length(results.complex) == 2
        @test results.rational.eliminant == [-18, 0, 1] && length(real_points(results.circle)) == 2
    end
end

@testset "a time limit gives a partial result on request" for task in (real_points, complex_points)
    points = round_trip(long_points(task; time_limit = 0.1, partial = true))
    @test (points.stopped, points.completeness, points.finite) == (:time_limit, :unknown, nothing)
    @test occursin("Partial: stopped at the time limit", shown(points)) && occursin("partial", repr(points))
    @test thrown(() -> long_points(task; time_limit = 0.1, partial = false)).kind == :time_limit
    @test task(["x^2 - 1"]; variables = ["x"], partial = true).stopped === nothing
end
