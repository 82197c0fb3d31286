# What a result says of the solutions that it lacks: curves, and the points of a stopped run.

shown(result) = repr(MIME("text/plain"), result)

@testset "results of the first release open whole, and are saved again" begin
    saved = deserialize(joinpath(ROOT, "tests", "release-1", "data", "julia.jls"))
    for results in (saved, round_trip(saved))
        @test all(result -> result.finite === nothing && occursin("finite: unknown", shown(result)), results)
        @test results.real.stopped === nothing && length(results.complex) == 2
        @test results.rational.eliminant == [-18, 0, 1] && length(real_points(results.circle)) == 2
    end
end
