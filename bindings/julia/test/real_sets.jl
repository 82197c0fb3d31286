# Optima and sample points.

const HALF_DISC = [:(x <= 0), "x^2 + y^2 <= 1"]

@testset "an attained optimum" begin
    found = RankDrop.minimize(:(x + y), [], HALF_DISC; variables = XY, exact = true)
    low, high = found.value
    @test (found.status, found.all, found.polynomial, found.stopped) == (:minimum, true, [-2, 0, 1], nothing)
    @test high < 0 && high^2 < 2 < low^2 && round_trip(found) == found
    printed = "FeasiblePoint((-0.70710678118654752, -0.70710678118654752), active = [2])"
    @test endswith(repr(MIME("text/plain"), found), printed) && startswith(repr(found), "The minimum is -1.41421356")
    highest = RankDrop.maximize(:(x + y); inequalities = HALF_DISC, variables = XY)
    @test (highest.status, highest.polynomial, only(highest.points).active) == (:maximum, nothing, [1, 2])
    @test highest != found
end

@testset "other statuses" begin
    found = [RankDrop.maximize(:x, [], h; variables = [:x]) for h in (:(x < 2), :(x > 2), :(x^2 < 0))]
    @test [f.status for f in found] == [:supremum, :unbounded, :infeasible] && all(f -> isempty(f.points), found)
    @test found[1].value[1] <= 2 <= found[1].value[2] && found[2].value === nothing
    late = RankDrop.minimize(:(x + y), [], HALF_DISC; variables = XY, partial = true, time_limit = 0)
    @test (late.status, late.stopped, late.value) == (:undecided, :time_limit, (nothing, nothing))
end

@testset "samples meet both branches of a hyperbola" begin
    file = IOBuffer("""{"variables": ["x", "y"], "equations": ["x y = 1"]}""")
    for found in (RankDrop.sample(file), RankDrop.sample(; matrix = [:x 1; 1 :y], variables = XY))
        @test [point.box[1][1] > 0 for point in found[[1, end]]] == [false, true]
        @test all(point -> abs(prod(first, point.box) - 1) < 1e-12, found)
        @test round_trip(found) == found && round_trip(found) isa RankDrop.Samples
    end
end
