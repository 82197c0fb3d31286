@testset "real points" begin
    # x + y is critical on x^2 + y^2 = 4 at ±(sqrt 2, sqrt 2).
    s = critical_points("x + y", ["x^2 + y^2 = 4"]; variables = XY)
    direct = real_points("x + y", ["x^2 + y^2 = 4"]; variables = XY, precision = 200, method = :symbolic)
    for points in (real_points(s; precision = 200), direct)
        @test length(points) == 2 && points[1].objective[2] < 0
        @test all(low^2 < 2 < high^2 && high - low <= 1 // big(2)^200 for (low, high) in points[2].box)
        @test points[2].objective[1]^2 < 8 < points[2].objective[2]^2
    end
    double = only(real_points(["(x - 1)^2 * (x^2 + 1)"]; variables = ["x"]))
    @test double.multiplicity == 2 && double.objective === nothing && double.box[1][1] <= 1 <= double.box[1][2]
    @test thrown(() -> real_points(["x"]; variables = ["x"], characteristic = 7)) isa ArgumentError
end

@testset "complex points" begin
    points = complex_points(solve(["x^3 - 8"]; variables = ["x"]))
    @test [only(p.coordinates) for p in points] ≈ [-1 - sqrt(3) * im, -1 + sqrt(3) * im, 2]
    @test [p.is_real for p in points] == [false, false, true]
    @test complex_points(["x^2 - y", "x^2 - y + x"]; variables = XY, method = :numeric).completeness == :unknown
end

@testset "bounds and starts" begin
    file = load("examples/paper")
    found = RankDrop.bounds(file["matrix"], file["equations"]; variables = file["variables"], weights = [1, 1, 2])
    @test (found.column, found.dense, found.entry, found.rho, found.weights) == (9, 24, 9, 55, [1, 1, 2])
    @test found.c == 18 && found.megabytes > 0
    @test solve_file("examples/paper"; start = :dense).paths.followed == 24
end

# The digits are those of the square root of 2 and of 1/3.
@testset "points print true digits" begin
    for (system, printed) in (
        ["10^82 x^2 - 2", "y - 10^44 x"] => "1.414213562373095e-41, 1414.213562373095",
        ["3*10^400 x - 1", "x y + 1"] => "3.3333333333333333e-401, -3e400",
        ["x + y^2 - 2", "y^2 - 2"] => "0, 1.414213562373095",
        ["3000 x - 1", "y - 1000"] => "0.00033333333333333333, 1000",
    )
        @test repr(real_points(system; variables = XY)[end]) == "RealPoint(($printed), multiplicity = 1)"
    end
    point = only(round_trip(complex_points(["3*10^400 x - 1", "x y + 1"]; variables = XY)))
    @test occursin(r"^ComplexPoint\(\(3\.3{14,16}e-401, -3e400\)", repr(point))
    box = RankDrop.Interval[(1999 // 1000, 2001 // 1000), (-1 // 3000, 1 // 700), (1, 3)]
    point = RankDrop.RealPoint(box, 2, RankDrop.Interval((0, 0)))
    @test repr(point) == "RealPoint((2.00, [-0.0004, 0.002], [1, 3]), multiplicity = 2, objective = 0)"
    point = complex_points(["(x - 10^-300)^2 + 4"]; variables = ["x"])[1]
    @test occursin(r"^ComplexPoint\(\((1e-300|\[.*\]) - 2im\)", repr(point))
end
