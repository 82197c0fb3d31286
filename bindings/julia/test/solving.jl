# Results, against the paper, closed formulas and the cases that Singular solved.

# R_1 in section 6 of Labahn, Safey El Din, Schost and Vu, from the constant term up.
const PAPER_PRIME = 65521
const PAPER_ELIMINANT = [26489, 49870, 13474, 37694, 47501, 21370, 42474, 1022, 27502, 1]
const PAPER_COORDINATES = [
    [9600, 19357, 16460, 8948, 32212, 29265, 23045, 28497, 19690],
    [64778, 59636, 34993, 13559, 32994, 34031, 48429, 24119, 26426],
    [0, 1],
]

@testset "the paper's example" begin
    s = solve_file("examples/paper"; characteristic = PAPER_PRIME, form = :polynomial)
    @test (s.eliminant, s.coordinates, s.denominator) == (PAPER_ELIMINANT, PAPER_COORDINATES, [1])

    residue(c) = mod(numerator(c) * invmod(denominator(c), big(PAPER_PRIME)), PAPER_PRIME)
    s = solve_file("examples/paper"; form = "polynomial")
    @test s.eliminant isa Vector{BigInt}
    @test residue.(s.eliminant .// s.eliminant[end]) == PAPER_ELIMINANT
    @test [residue.(c) for c in s.coordinates] == PAPER_COORDINATES
    @test (length(s), s.linear_form, s.paths.followed - s.paths.diverged) == (9, [0, 0, 1], 9)
    @test solve_file("examples/paper", Meta.parse; form = :polynomial) == s
end

@testset "the rational form" begin
    s = solve(["x^2 - 2" "y - 3*x"]; variables = XY)
    @test (s.eliminant, s.coordinates, s.denominator) == ([-18, 0, 1], [[12], [36]], [0, 2])
    @test solve(["x^2 - 2"]; variables = ["x"], characteristic = 101).denominator == [0, 2]
    @test repr(s) == "2 isolated points over Q in x, y (completeness: bound, finite: true)"
    @test round_trip(s) == s
end

@testset "critical points" begin
    s = critical_points("x*y", "x^2 + 4*y^2 = 8"; variables = XY, linear_form = (1, 1))
    @test s.eliminant == [9, 0, -10, 0, 1]
    for name in ("ellipse-distance", "distance-to-cardioid", "unconstrained-objective")
        @test length(solve_file("tests/cases/$name", Meta.parse)) == load("tests/cases/$name")["expected"]["points"]
    end
end

@testset "a multiple point, and none" begin
    s = solve(["(x - 1)^3 * (x + 2)", "y - x"]; variables = XY)
    @test s.multiplicities == Dict(1 => [2, 1], 3 => [-1, 1])
    @test occursin("1 of multiplicity 3", repr(s))
    s = solve([1 0 :x; 0 1 :y]; variables = XY)
    @test isempty(s) && length(s) == 0 && s.eliminant == [1] && isempty(s.multiplicities)
end

@testset "10,000 digits" begin
    n = big(10)^9999 + 7
    for f in ("3*x + $n", :(3x + $n), Meta.parse("3x + $n"), Terms([1, n // 3], [[1, 0], [0, 0]]))
        @test only_point(solve([f, "y - x^2"]; variables = XY)) == [-n // 3, n^2 // 9]
    end
end

@testset "expressions keep their meaning" begin
    value(e) = only(only_point(solve([:(x[1] - $e)]; variables = [:(x[1])])))
    @test value(:(2^70 - (3 - 4) - -5)) == big(2)^70 + 6
    @test value(:(-2^2 + (-2)^2 * 3 / 4 / 5)) == -17 // 5
    @test value(:(1 / 2 // 3 + $(-2 // 3)^2 + 2^3^2)) == 3 // 2 + 4 // 9 + 512
    @test value(:(100_000_000_000_000_000_000 + 0xff)) == big(10)^20 + 255
    @test value(foldl((sum, k) -> :($sum - $k), 1:20_000; init = 0)) == -20_000 * 20_001 ÷ 2
    @test value(0) == 0
end

@testset "terms and options" begin
    @test only_point(solve([Terms([1, 2, -1 // 2], [(1,), (1,), (0,)])]; variables = ["x"])) == [1 // 6]
    options = (start = :weighted, seed = typemax(UInt64), threads = 1, time_limit = 601 // 2, memory_limit = 1e3)
    s = solve(["x^2 - y", "y - 2"]; variables = XY, weights = 1:2, linear_form = [3, 0], options...)
    @test (s.eliminant, s.start, s.seed, s.bound) == ([-18, 0, 1], :weighted, typemax(UInt64), 2)
end
